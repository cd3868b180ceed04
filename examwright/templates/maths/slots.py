"""A formula with slots for its numbers: made once, and filled for each student."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.arithmetic import FAILURES, NoValueError
from examwright.problem_bank.formulas.compiling import Compiled, compiled
from examwright.problem_bank.formulas.functions import KEEP_THE_UNIT, TRIGONOMETRIC
from examwright.problem_bank.formulas.scope import Scope
from examwright.problem_bank.formulas.tree import Node
from examwright.problem_bank.formulas.unit_systems import (
    DEGREE,
    NUMBER,
    PERCENT,
    RADIAN,
    is_angle,
    is_same_size,
)
from examwright.problem_bank.units import PLAIN, Unit
from examwright.templates.maths.coherence import Setting, angle_power
from examwright.templates.maths.leaves import Found, leaf_unit
from examwright.templates.maths.notation import Notation
from examwright.templates.maths.printer import SLOT, Precedence, Printer
from examwright.templates.maths.quantities import FIGURES, number_maths, own_figures, rounded, unit_suffix

MORE_FIGURES = range(FIGURES, 14)


@dataclass(frozen=True)
class Slot:
    read: Compiled
    is_exact: bool = False
    sign: Unit = NUMBER  # ° and % are printed, so each stands for its factor


class FilledFormula(NamedTuple):
    maths: str
    put_in: dict[str, float]  # each slot's number, as it is printed
    figures: int


class SlottedFormula:
    """`node` has a name for each slot. `shown` are the parts of it that print, a line each, if not all."""

    def __init__(
        self, node: Node, slots: dict[str, Slot], notation: Notation, shown: Sequence[Node] = ()
    ) -> None:
        printer = Printer(notation, {name: index for index, name in enumerate(slots)})
        maths = "\n".join(map(printer.maths, shown or [node]))
        self._template = SLOT.sub("%s", maths.replace("%", "%%"))
        self._places = [(int(slot), int(precedence)) for slot, precedence in SLOT.findall(maths)]
        self._calculate = compiled(node, Scope({name: slot.sign for name, slot in slots.items()}))
        self._decimal = notation.decimal
        self._slots = [(name, own.read, own.is_exact, unit_suffix(own.sign)) for name, own in slots.items()]

    def fill(self, values: object, is_right: Callable[[float], bool]) -> FilledFormula:
        """Put the numbers in, with the fewest figures that give the right result on a calculator."""
        numbers = [(name, read(values), is_exact, sign) for name, read, is_exact, sign in self._slots]
        for figures in MORE_FIGURES:
            put_in, texts = {}, []
            for name, value, is_exact, sign in numbers:
                put_in[name], text = _printed(value, is_exact, sign, figures, self._decimal)
                texts.append(text)
            try:
                if is_right(self._calculate(put_in)):
                    shown = [texts[slot][precedence] for slot, precedence in self._places]
                    return FilledFormula(self._template % tuple(shown), put_in, figures)
            except FAILURES:
                continue  # rounding can make a difference zero, or put a sine above 1
        raise NoValueError("its numbers do not give its result")


@lru_cache(maxsize=65536)
def _printed(
    value: float, is_exact: bool, sign: str, figures: int, decimal: str | None
) -> tuple[float, Sequence[str]]:
    """The rounded number, and its text at each `Precedence`: in brackets where it needs them."""
    if is_exact:
        figures = max(figures, own_figures(value))
    text = number_maths(value, figures, decimal) + sign
    if text.startswith("-"):
        binding = Precedence.LOOSE
    elif text.startswith("("):
        binding = Precedence.ATOM
    elif "times" in text or isinstance(value, complex):
        binding = Precedence.PRODUCT
    else:
        binding = Precedence.POWER if sign else Precedence.ATOM
    return rounded(value, figures), (text,) * (binding + 1) + (f"({text})",) * (Precedence.ATOM - binding)


class Slotting:
    """Puts a slot in the place of each leaf of a formula, and notes which quantities it converts."""

    def __init__(self, scope: Scope, setting: Setting, notation: Notation, unknowns: Sequence[str]) -> None:
        self._scope, self._setting, self._notation, self._unknowns = scope, setting, notation, unknowns
        self._names: dict[tuple[Node, Unit], str] = {}
        self.slots: dict[str, Slot] = {}
        self.converted: list[tuple[str, Unit]] = []

    def slotted(self, node: Node, sign: Unit) -> Node:
        """`sign` is DEGREE or PERCENT where the numbers of that kind are to keep their sign."""
        declared = leaf_unit(node, self._scope)
        if declared is not None:
            return (
                node
                if isinstance(node, tree.Name) and node.name in self._unknowns
                else self._slot(node, declared, sign)
            )
        match node:
            case tree.Call("polar", (size, angle)):
                return tree.Call("polar", (self.slotted(size, sign), self._argument("sin", angle)))
            case tree.Call(function) if function not in KEEP_THE_UNIT:
                return tree.with_children(node, lambda child: self._argument(function, child))
            case tree.Operation("*" | "/", (kept, one)) if self._is_one(one):
                return self.slotted(kept, sign)
            case tree.Operation("*", (one, kept)) if self._is_one(one):
                return self.slotted(kept, sign)
        return tree.with_children(node, lambda child: self.slotted(child, sign))

    def _argument(self, function: str, node: Node) -> Node:
        """Degrees serve for the angle of a sine, and for a ratio of angles anywhere else."""
        is_trigonometric = function in TRIGONOMETRIC
        if angle_power(node, self._scope) == int(is_trigonometric):
            return self.slotted(node, DEGREE)
        slotted, names = self.slotted(node, NUMBER), tree.names(node)
        if (
            is_trigonometric and names and set(names).isdisjoint(self._unknowns)
        ):  # tell the reader to leave degree mode
            return tree.Operation("*", (slotted, tree.Number(1, "1", RADIAN)))
        return slotted

    def _is_one(self, node: Node) -> bool:
        """The `1[mm]` that only gives a formula its unit."""
        match node:
            case tree.Number(1, _, Unit() as unit) if type(node) is tree.Number and unit.dimension != PLAIN:
                return is_same_size(unit, self._setting(unit))
        return False

    def _slot(self, leaf: Node, declared: Unit, sign: Unit) -> Node:
        if sign is DEGREE:
            keeps_sign = is_angle(declared)
        else:
            keeps_sign = sign is PERCENT and declared.dimension == PLAIN and is_same_size(declared, PERCENT)
        unit = sign if keeps_sign else self._setting(declared)
        if (leaf, unit) not in self._names:
            name = self._names[leaf, unit] = f"#{len(self.slots)}"
            is_exact = not isinstance(leaf, Found) and self._notation.measured.isdisjoint(tree.names(leaf))
            self.slots[name] = Slot(self._reader(leaf, unit), is_exact, sign if keeps_sign else NUMBER)
        return tree.Name(self._names[leaf, unit])

    def _reader(self, leaf: Node, unit: Unit) -> Compiled:
        match leaf:
            case tree.InUnit(tree.Name() as named, wanted):
                return self._reader(named, wanted)
            case tree.Name(name) if is_same_size(self._scope.units[name], unit):
                return itemgetter(name)
            case tree.Name(name):
                self.converted.append((name, unit))
        return compiled(tree.InUnit(leaf, unit), self._scope)
