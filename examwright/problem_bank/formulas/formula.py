"""A checked formula, ready to work out."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

from examwright import limits
from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.arithmetic import FAILURES, NoValueError
from examwright.problem_bank.formulas.checking import OF_STEPS, Checker
from examwright.problem_bank.formulas.compiling import Compiled, compiled, fluid_state
from examwright.problem_bank.formulas.functions import COMPLEX, REAL, VECTORS
from examwright.problem_bank.formulas.functions.fluids import State
from examwright.problem_bank.formulas.functions.vectors import Vector, each_component
from examwright.problem_bank.formulas.habits import refuse_habits
from examwright.problem_bank.formulas.parsing import parse, too_deep
from examwright.problem_bank.formulas.scope import Scope
from examwright.problem_bank.formulas.sorts import DIFFERENCE, Sort, require_unit
from examwright.problem_bank.formulas.tree import FormulaError, Node
from examwright.problem_bank.units import TEMPERATURE, Unit
from examwright.problem_bank.values import Values

_ONLY_IN = {"diff": "an expression step", tree.SOLUTION: "[[equations]]"} | dict.fromkeys(OF_STEPS, "valid")


@dataclass(frozen=True)
class Formula:
    node: Node
    scope: Scope
    sort: Sort
    unit: Unit | None  # of the result; None for a word or a condition

    def __call__(self, values: Values) -> Any:
        """The value in the formula's unit. Raises one of `arithmetic.FAILURES` if it has none."""
        return self.value(values)

    @cached_property
    def value(self) -> Compiled:
        """The same as a plain function, which is quicker to call."""
        in_si = compiled(self.node, self.scope)
        if self.unit is None:
            return in_si
        factor, offset, is_real = self.unit.factor, self.unit.offset, self.sort.form == REAL

        def in_unit(values: Values) -> Any:
            result = in_si(values)
            if not math.isfinite(abs(result)):
                raise NoValueError("it is not a finite number")
            if is_real:
                return (result - offset) / factor
            return each_component(float, self._whole(result) / factor)

        return in_unit

    def _whole(self, result: Any) -> Any:
        """A complex formula may have a real branch, and a vector one a bare 0."""
        if self.sort.form == COMPLEX:
            return complex(result)
        return result or Vector([0.0] * (2 + VECTORS.index(self.sort.form)))

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tree.names(self.node)

    @cached_property
    def tables(self) -> frozenset[str]:
        return frozenset(each.table for each in tree.walk(self.node) if isinstance(each, tree.Column))

    @cached_property
    def has_branches(self) -> bool:
        return bool(self._conditions)

    def names_read(self, values: Values) -> tuple[str, ...]:
        """The names on the branches that these values take."""
        if len(self.branches) == 1:
            return self._names_if[self.holds(self.branches[0].condition, values)]
        return tree.names(self.node, lambda condition: self.holds(condition, values))

    @cached_property
    def _names_if(self) -> dict[bool, tuple[str, ...]]:
        return {True: tree.names(self.node, lambda _: True), False: tree.names(self.node, lambda _: False)}

    @cached_property
    def branches(self) -> tuple[tree.Branch, ...]:
        """The formula's `if`s, leaving out those inside `root` or `first`, which have no single outcome."""
        return tuple(each for each in _outside_searches(self.node) if isinstance(each, tree.Branch))

    def holds(self, condition: Node, values: Values) -> bool:
        """Whether the condition of one of its `branches` is met."""
        return bool(self._conditions[id(condition)](values))

    @cached_property
    def fluid_calls(self) -> list[tuple[Callable[[Any], State], str]]:
        """Those outside any search: how to find each one's state, and the property that it reads."""
        calls = (each for each in _outside_searches(self.node) if isinstance(each, tree.Call))
        return [
            (fluid_state(call, self.scope), wanted.text)
            for call in calls
            if call.function == "fluid" and isinstance(wanted := call.operands[1], tree.Word)
        ]

    def fluid_states(self, values: Values) -> Iterator[tuple[State, str]]:
        for state_of, wanted in self.fluid_calls:
            with suppress(*FAILURES):
                yield state_of(values), wanted

    @cached_property
    def _conditions(self) -> dict[int, Compiled]:
        return {id(branch.condition): compiled(branch.condition, self.scope) for branch in self.branches}

    def __reduce__(self) -> tuple[Any, ...]:
        # Compiled functions cannot cross to a worker process; it compiles its own.
        return Formula, (self.node, self.scope, self.sort, self.unit)


def _outside_searches(node: Node) -> list[Node]:
    if isinstance(node, tree.Call) and node.function in tree.SEARCHES:
        return []
    return [node, *(each for child in tree.children(node) for each in _outside_searches(child))]


def substituted(node: Node, meanings: Mapping[str, Node]) -> Node:
    """Replace names by their meanings, and check the size limits, as each replacement can double it."""
    node = tree.substitute(node, meanings)
    if any(islice(tree.walk(node), limits.FORMULA_TERMS, None)):
        raise FormulaError(f"has more than {limits.FORMULA_TERMS:,} terms", "Split it into steps.")
    if tree.depth(node) > limits.FORMULA_DEPTH:
        raise too_deep()
    return node


def expand(text: str, where: Mapping[str, Node], allow: tuple[str, ...] = ()) -> Node:
    """Parse a formula, with each shorthand of the step's `where` written out."""
    node = substituted(parse(text), where)
    for each in tree.walk(node):
        if isinstance(each, tree.Call) and each.function in _ONLY_IN and each.function not in allow:
            raise FormulaError(f"calls {each.function}", f"Use that only in {_ONLY_IN[each.function]}.")
    return node


def value_formula(
    node: Node, scope: Scope, unit: Unit, *, may_be_word: bool = False, forms: Sequence[str] = (REAL,)
) -> Formula:
    """`forms` are what it may give. A real number serves as a complex one."""
    sort = Checker(scope).sort(node)
    if sort.form == REAL and tuple(forms) == (COMPLEX,):
        sort = replace(sort, form=COMPLEX)
    if sort.form not in forms:
        kind = "vector" if sort.form in VECTORS else "complex" if sort.form == COMPLEX else "number"
        raise FormulaError(
            f"gives {sort.form}, where {' or '.join(forms)} is needed", f'Correct it, or set kind = "{kind}".'
        )
    if sort.form != REAL and unit.offset:
        raise FormulaError(f"gives {sort.form} in {unit.text}, which is not supported", "Use K.")
    if sort.words and may_be_word and not unit.text:
        return Formula(node, scope, sort, None)
    require_unit(sort, unit)
    refuse_habits(node, Checker(scope), unit)
    return Formula(node, scope, sort, unit)


def condition(node: Node, scope: Scope) -> Formula:
    sort = Checker(scope).truth(node)
    refuse_habits(node, Checker(scope), None)
    return Formula(node, scope, sort, None)


def with_result(
    scope: Scope, name: str, unit: Unit, words: tuple[str, ...], formula: Formula | None
) -> Scope:
    """The scope with a given or step added. Its formula tells whether a value in K is a difference."""
    scope = scope.with_name(name, unit, words)
    if formula is not None:
        sources = frozenset(formula.names).union(*(scope.sources.get(each, ()) for each in formula.names))
        scope = replace(
            scope, sources={**scope.sources, name: sources}, forms={**scope.forms, name: formula.sort.form}
        )
    if formula is None or formula.sort.levels != DIFFERENCE or unit.dimension != TEMPERATURE:
        return scope
    if any(each in scope.differences or formula.scope.units[each].offset for each in formula.names):
        return replace(scope, differences=scope.differences | {name})
    return scope
