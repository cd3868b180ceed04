"""One line of arithmetic: formula = numbers put in = result."""

from collections.abc import Callable
from dataclasses import dataclass, field

from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.compiling import compiled
from examwright.problem_bank.formulas.scope import Scope
from examwright.problem_bank.formulas.tree import Node
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import Values
from examwright.templates.maths.coherence import angle_power, choose
from examwright.templates.maths.leaves import Cell, Found, leaf_unit, leaves
from examwright.templates.maths.notation import Notation
from examwright.templates.maths.printer import Printer
from examwright.templates.maths.quantities import number_maths, rounded, unit_suffix
from examwright.templates.maths.slots import MORE_FIGURES, Form, Slot, Slotting
from examwright.templates.maths.systems import DEGREE, NUMBER, PERCENT, is_angle, is_same_size

Line = tuple[str, ...]  # pieces of maths that are equal to each other

_CHOOSERS = ("ceil", "floor", "round", "min", "max", "clamp")


@dataclass
class Working:
    """What is written on the way to a step's own line."""

    lines: list[Line] = field(default_factory=list)
    converted: list[tuple[str, Unit]] = field(default_factory=list)  # quantities put in in other units
    has_reason: bool = False  # the last of the lines is why the next one holds
    result_unit: Unit | None = None  # of the last calculation, before it was put in the declared one

    def add(self, line: Line, *, is_reason: bool = False) -> None:
        if line not in self.lines:
            self.lines.append(line)
        self.has_reason = is_reason


def figures_to_convert(value: float, unit: Unit, other: Unit, figures: int) -> int:
    """How many figures a value needs, for it to convert to the one that is printed in the other unit."""
    wanted = rounded(other.from_si(unit.to_si(value)), figures)
    for count in MORE_FIGURES:
        if rounded(other.from_si(unit.to_si(rounded(value, count))), figures) == wanted:
            return count
    return MORE_FIGURES[-1]


class Calculation:
    """A formula with no branch or table left in it. A `root` at its top is worked as an equation."""

    def __init__(self, node: Node, scope: Scope, unit: Unit, notation: Notation) -> None:
        unknown = None if isinstance(node, Found) else tree.unknown_of(node)
        scope = scope if unknown is None else scope.with_name(unknown, unit)
        setting, coherent = choose(node, scope, unit)
        sign = _sign(node, scope, unit)
        slotting = Slotting(scope, setting, notation, unknown)
        slotted = slotting.slotted(node, sign)
        self._unit, self._decimal, self._sign = unit, notation.decimal, sign
        self._is_equation, self._is_leaf = unknown is not None, leaf_unit(node, scope) is not None
        self._coherent = None if sign is not NUMBER or is_same_size(coherent, unit) else coherent
        self._suffix = unit_suffix(unit, notation.decimal)
        self._converted = [] if self._is_leaf else slotting.converted
        is_constant = isinstance(node, tree.Number) and not (isinstance(node, Cell) and node.symbol)
        self.formula = "" if is_constant else Printer(notation).maths(_equation(node) or node)
        self._numbers = Form(slotted, slotting.slots, notation, _equation(slotted))
        self._stage = None if sign is not NUMBER else _stage(slotted, slotting.slots, notation)

    def pieces(self, values: Values, result: float, figures: int, working: Working) -> Line:
        """Raises NoValueError if `result` is not what the formula gives."""
        results = [number_maths(result, figures, self._decimal) + self._suffix]
        if self._coherent is not None:
            result = self._coherent.from_si(self._unit.to_si(result))
            if figures in MORE_FIGURES[:4]:
                figures = figures_to_convert(result, self._coherent, self._unit, figures)
            coherent = number_maths(result, figures, self._decimal) + unit_suffix(
                self._coherent, self._decimal
            )
            results = results if self._is_leaf else [coherent, *results]
        is_right = _gives(rounded(result, figures), figures, self._sign.factor)
        numbers, put_in = self._numbers.fill(values, is_right)
        working.converted += self._converted
        working.result_unit = self._coherent
        if self._is_equation:
            working.add((self.formula,))
            working.add((numbers,), is_reason=True)
            return tuple(results)
        middle = [] if self._is_leaf or _is_restated(numbers, results[0]) else [numbers]
        if self._stage is not None:
            middle.append(self._stage.fill(put_in, is_right)[0])
        return tuple(dict.fromkeys(filter(None, [self.formula, *middle, *results])))


def _gives(wanted: float, figures: int, factor: float) -> Callable[[float], bool]:
    return lambda result: rounded(result / factor, figures) == wanted


def _is_restated(numbers: str, result: str) -> bool:
    return result.startswith(numbers + r"\,")


def _sign(node: Node, scope: Scope, unit: Unit) -> Unit:
    """Whether the line can be worked in degrees, or in per cent."""
    if is_angle(unit):
        return DEGREE if is_same_size(unit, DEGREE) and angle_power(node, scope) == 1 else NUMBER
    is_percent = unit.parts == PERCENT.parts and any(
        own.parts == unit.parts for _, own in leaves(node, scope)
    )
    return PERCENT if is_percent else NUMBER


def _equation(node: Node) -> Node | None:
    if tree.unknown_of(node) is None or isinstance(node, Found):
        return None
    equation = tree.children(node)[0]
    is_whole = isinstance(equation, tree.Comparison)
    return equation if is_whole else tree.Comparison(("==",), (equation, tree.Number(0, "0")))


def _stage(node: Node, slots: dict[str, Slot], notation: Notation) -> Form | None:
    """A second middle line, which shows what is rounded or chosen between: ⌈28.24/5⌉ = ⌈5.648⌉."""
    scope = Scope({name: slot.sign for name, slot in slots.items()})
    staged = {name: Slot(compiled(tree.Name(name), Scope()), True, slot.sign) for name, slot in slots.items()}

    def worked(operand: Node) -> Node:
        if not tree.children(operand):
            return operand
        name = f"#{len(staged)}"
        staged[name] = Slot(compiled(operand, scope))
        return tree.Name(name)

    def shortened(part: Node) -> Node:
        is_chooser = isinstance(part, tree.Call) and part.function in _CHOOSERS
        return tree.with_children(part, worked if is_chooser else shortened)

    short = node if tree.unknown_of(node) else shortened(node)
    return None if short == node else Form(short, staged, notation)
