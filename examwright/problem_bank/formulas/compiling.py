"""From a tree to a function of floats. Values go in in their declared units, and come out in SI."""

import math
from collections import ChainMap
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import itemgetter
from typing import Any

from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.arithmetic import FAILURES, OPERATORS, SIGNS, NoValueError
from examwright.problem_bank.formulas.functions import FUNCTIONS, OF_A_FORMULA, numerics
from examwright.problem_bank.formulas.functions.fluids import State, property_of
from examwright.problem_bank.formulas.lookups import TABLE_FUNCTIONS, in_row, in_si, table_reader
from examwright.problem_bank.formulas.scope import Scope
from examwright.problem_bank.formulas.tree import Node

Compiled = Callable[[Any], Any]


def compiled(node: Node, scope: Scope) -> Compiled:
    def each(*nodes: Node) -> list[Compiled]:
        return [compiled(child, scope) for child in nodes]

    match node:
        case tree.Imaginary(value, _, unit):
            return _constant(1j * value * (unit.factor if unit else 1))
        case tree.Number(value, _, unit):
            return _constant(value if unit is None else unit.to_si(value))
        case tree.Word(text):
            return _constant(text)
        case tree.Pi():
            return _constant(math.pi)
        case tree.Name(name):
            return _name(name, scope)
        case tree.InUnit(operand, wanted):
            return _apply(wanted.from_si, each(operand))
        case tree.Operation("and" | "or" as operator, operands):
            test = all if operator == "and" else any
            conditions = each(*operands)
            return lambda values: test(condition(values) for condition in conditions)
        case tree.Operation(operator, (left, tree.Name(name))):
            return _with_name(OPERATORS[operator], compiled(left, scope), name, scope)
        case tree.Operation(operator, operands):
            return _apply(OPERATORS[operator], each(*operands))
        case tree.Comparison(signs, operands):
            return _comparison(signs, each(*operands))
        case tree.Branch():
            condition, then, otherwise = each(*tree.children(node))
            return lambda values: then(values) if condition(values) else otherwise(values)
        case tree.Call("first", (tree.Column() as column, test_of_row)):
            return _first(column, test_of_row, scope)
        case tree.Call(function, (tree.Column(table), *_)):
            arguments = tree.children(node)[TABLE_FUNCTIONS[function][0] :]
            return _apply(table_reader(node, scope.tables[table]), each(*arguments))
        case tree.Call("root", (equation, tree.Name(name), *ends)):
            return _of_a_formula("root", _gap(equation), name, each(*ends), scope)
        case tree.Call("integrate", (formula, tree.Name(name), *ends)):
            return _of_a_formula("integrate", formula, name, each(*ends), scope)
        case tree.Call("solution", (tree.Name(wanted_name), *equations), guesses):
            return _solution(wanted_name, equations, dict(guesses), scope)
        case tree.Call("fluid", (_, tree.Word(name))):
            return _fluid(fluid_state(node, scope), name)
        case tree.Call("diff", (formula, tree.Name(name) as at)):
            return _of_a_formula("diff", formula, name, each(at), scope)
        case tree.Call("stable" | "count_picks" as function, steps):
            names = [step.name for step in steps if isinstance(step, tree.Name)]
            return lambda solution: getattr(solution, function)(*names)
        case tree.Call(function, operands):
            return _apply(FUNCTIONS[function].compute, each(*operands))
    raise TypeError(f"{node} was not checked")


def _constant(value: Any) -> Compiled:
    def give(values: Any) -> Any:
        return value

    vars(give)["constant"] = value  # so that a formula's constant parts can be told
    return give


def _name(name: str, scope: Scope) -> Compiled:
    factor, offset = _to_si(name, scope)
    if (factor, offset) == (1, 0):
        return itemgetter(name)
    return lambda values: values[name] * factor + offset


def _with_name(function: Callable[[Any, Any], Any], left: Compiled, name: str, scope: Scope) -> Compiled:
    """Most operations end in a name, which is read here without a call of its own."""
    factor, offset = _to_si(name, scope)
    if (factor, offset) == (1, 0):
        return lambda values: function(left(values), values[name])
    return lambda values: function(left(values), values[name] * factor + offset)


def _to_si(name: str, scope: Scope) -> tuple[float, float]:
    unit = scope.units.get(name)
    return (1, 0) if unit is None else (unit.factor, unit.offset)


def _apply(function: Callable[..., Any], operands: list[Compiled]) -> Compiled:
    """Marking spends its time here, so constants are worked out once, and the usual cases build no list."""
    fixed = [getattr(each, "constant", None) for each in operands]
    if None not in fixed:
        with suppress(*FAILURES):  # it must fail only if its branch is taken
            return _constant(function(*fixed))
    if len(operands) == 1:
        only = operands[0]
        return lambda values: function(only(values))
    if len(operands) != 2:
        return lambda values: function(*[operand(values) for operand in operands])
    (left, right), (first, second) = operands, fixed
    if first is not None:
        return lambda values: function(first, right(values))
    if second is not None:
        return lambda values: function(left(values), second)
    if function is OPERATORS["*"]:
        return lambda values: left(values) * right(values)
    if function is OPERATORS["/"]:
        return lambda values: left(values) / right(values)
    return lambda values: function(left(values), right(values))


def _comparison(signs: tuple[str, ...], operands: list[Compiled]) -> Compiled:
    links = [(SIGNS[sign], operand) for sign, operand in zip(signs, operands[1:], strict=True)]

    def compare(values: Any) -> bool:
        left = operands[0](values)
        for holds, operand in links:
            right = operand(values)
            if not holds(left, right):
                return False
            left = right
        return True

    return compare


def _first(column: tree.Column, condition: Node, scope: Scope) -> Compiled:
    table = scope.tables[column.table]
    rows = []
    for index, cell in enumerate(in_si(table.columns[column.column])):
        if cell is not None:
            with suppress(NoValueError):  # a row with a blank cell is not on offer
                rows.append((cell, compiled(in_row(condition, table, index), scope)))

    def find(values: Any) -> Any:
        for cell, fits in rows:
            if fits(values):
                return cell
        raise NoValueError(f"no row of the table {table.name} fits")

    return find


def fluid_state(call: tree.Call, scope: Scope) -> Callable[[Any], State]:
    fluid, inputs = compiled(call.operands[0], scope), [(k, compiled(v, scope)) for k, v in sorted(call.keys)]
    return lambda values: State(fluid(values), tuple((key, value(values)) for key, value in inputs))


def _fluid(state_of: Callable[[Any], State], wanted: str) -> Compiled:
    def read(values: Any) -> Any:
        state = state_of(values)
        issued = values.get(state.stored_name(wanted))
        return property_of(state, wanted) if issued is None else issued

    return read


def _solution(wanted: str, equations: list[Node], guesses: dict[str, Node], scope: Scope) -> Compiled:
    inner = replace(scope, units={name: unit for name, unit in scope.units.items() if name not in guesses})
    sides = [[compiled(side, inner) for side in tree.children(each)] for each in equations]
    starts, index = [compiled(each, scope) for each in guesses.values()], list(guesses).index(wanted)
    inputs = [name for each in equations for name in tree.names(each) if name not in guesses]

    def solve(values: Any) -> Any:
        known = {name: values[name] for name in inputs}

        def at(unknowns: Sequence[Any]) -> list[tuple[Any, Any]]:
            known.update(zip(guesses, unknowns, strict=True))
            return [(left(known), right(known)) for left, right in sides]

        first = [start(values) for start in starts]
        found = numerics.solution(at, first, [abs(each) or 1.0 for each in first])
        return found[index]

    return solve


def _gap(equation: Node) -> Node:
    return tree.Operation("-", equation.operands) if isinstance(equation, tree.Comparison) else equation


def _of_a_formula(function: str, formula: Node, name: str, others: list[Compiled], scope: Scope) -> Compiled:
    inner = compiled(formula, replace(scope, units={n: u for n, u in scope.units.items() if n != name}))
    return lambda values: OF_A_FORMULA[function](
        lambda x: inner(ChainMap({name: x}, values)), *[other(values) for other in others]
    )
