"""The lines of a worked key: formula = numbers put in = result, from each step's one formula."""

from collections.abc import Callable, Iterable
from typing import Any

from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.formulas.formula import Formula
from examwright.problem_bank.formulas.functions import REAL
from examwright.problem_bank.formulas.unit_systems import is_same_size
from examwright.problem_bank.problem import Chart, Problem
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import Values, same
from examwright.templates.maths.calculation import KeyLine, SideWorking, figures_to_convert
from examwright.templates.maths.conditions import Condition
from examwright.templates.maths.forks import plan_of
from examwright.templates.maths.notation import BREAK, Notation, text_maths
from examwright.templates.maths.plain import plain_text
from examwright.templates.maths.printer import Printer
from examwright.templates.maths.quantities import EXACT_FIGURES, rounded
from examwright.templates.maths.symbols import problem_symbols

_SO = r"\Rightarrow\ "
_MOST_LINES = 12  # of a `design` step's condition

Writer = Callable[[Values, SideWorking], KeyLine]


class KeyLines:
    """Made once for a problem, and used for every student.

    `steps` are those that the key prints, if not all: only their conversions are shown. `text` turns an
    author's words into maths.
    """

    def __init__(
        self,
        problem: Problem,
        decimal: str | None,
        steps: Iterable[str] | None = None,
        text: Callable[[str], str] = text_maths,
    ) -> None:
        measured = frozenset(name for name, step in problem.steps.items() if step.rule.is_approximate)
        self._problem, self._steps = problem, tuple(problem.steps if steps is None else steps)
        self._notation = Notation(problem, decimal, problem_symbols(problem), measured, text)
        self._writers: dict[str, Writer] = {}
        self._other_writers: dict[tuple[str, tree.Node], Writer] = {}
        self._solution: Values | None = None
        self._lines: dict[str, tuple[KeyLine, ...]] = {}
        self._shown: dict[str, list[Unit]] = {}

    def working(self, name: str, solution: Values) -> tuple[KeyLine, ...]:
        """For a step or a derived given. Its own line comes last, and ends in its value as declared.

        Before it come conversions of earlier steps, conditions and readings. A `manual` step has no lines.
        """
        self._work(solution)
        if name not in self._lines:
            self._lines[name] = self._written(name, solution)
        return self._lines[name]

    def line(self, name: str, formula: Formula, values: Values) -> KeyLine:
        """One line for a step by any formula, such as a mistaken one. `values` include its result."""
        if (name, formula.node) not in self._other_writers:
            self._other_writers[name, formula.node] = _Writers(
                name, self._problem, self._notation
            ).calculation(formula)
        symbol = self._notation.symbol(name)
        pieces = self._other_writers[name, formula.node](values, SideWorking())
        return pieces if pieces[0] == symbol else (symbol, *pieces)

    def in_symbols(self, name: str, formula: Formula) -> KeyLine:
        """A formula for a step, with nobody's numbers."""
        return _Writers(name, self._problem, self._notation).forms(formula.node)({}, SideWorking())

    def conversion(self, name: str, solution: Values) -> str:
        """A given converted to the other units that the working uses it in. Empty if there are none."""
        self._work(solution)
        return "=".join(self._converted(name, solution, unit)[1] for unit in self._shown.get(name, ()))

    def _work(self, solution: Values) -> None:
        """Write all the steps at once, as each conversion is shown only where it is first needed."""
        if solution is self._solution:
            return
        self._solution, self._lines, self._shown = solution, {}, {}
        for name in self._steps:
            try:
                self._lines[name] = self._written(name, solution)
            except (*FAILURES, KeyError):
                continue  # a step that is not asked need not have a value

    def _written(self, name: str, solution: Values) -> tuple[KeyLine, ...]:
        if name not in self._writers:
            self._writers[name] = self._writer(name)
        value, symbol, working = solution[name], self._notation.symbol(name), SideWorking()
        try:
            pieces = self._writers[name](solution, working)
        except FAILURES:  # the step was fixed at a value that its formula does not give
            return ((symbol, self._notation.value(name, value)),)
        if not pieces:
            return ()
        conversions = [line for used in working.converted if (line := self._first_use(*used, solution))]
        if working.result_unit is not None and name in self._problem.steps:
            self._shown.setdefault(name, []).append(working.result_unit)
        if pieces[0] == symbol:
            pieces = pieces[1:]
        lines = () if not working.lines or self._follows_its_equations(name) else working.lines
        return (*conversions, *lines, (_SO + symbol if working.has_reason else symbol, *pieces))

    def _follows_its_equations(self, name: str) -> bool:
        """Whether the step just before it was solved from the same ones, which are then not shown again."""
        formula = self._problem.steps[name].rule.formula if name in self._steps[1:] else None
        if formula is None or getattr(formula.node, "function", "") != tree.SOLUTION:
            return False
        return self._steps[self._steps.index(name) - 1] in tree.unknowns_of(formula.node)

    def _first_use(self, name: str, unit: Unit, solution: Values) -> KeyLine:
        shown = self._shown.setdefault(name, [])
        if any(is_same_size(unit, each) for each in shown):
            return ()
        shown.append(unit)
        if name not in self._problem.steps:
            return ()
        return (self._notation.symbol(name), *self._converted(name, solution, unit))

    def _converted(self, name: str, solution: Values, unit: Unit) -> KeyLine:
        value: Any = solution[name]
        declared = self._problem.quantities[name].unit
        other = unit.from_si(declared.to_si(value))
        figures = self._notation.figures(name, other)
        own = max(self._notation.figures(name, value), figures_to_convert(value, declared, unit, figures))
        return self._notation.amount(value, declared, own), self._notation.amount(other, unit, figures)

    def _writer(self, name: str) -> Writer:
        problem, writers = self._problem, _Writers(name, self._problem, self._notation)
        if name in problem.givens:
            formula = problem.givens[name].formula
            is_stated = formula is not None and formula.sort.form != REAL and not formula.names
            return writers.forms() if is_stated else writers.calculation(formula)
        if name in problem.charts:
            return writers.chart(problem.charts[name])
        return problem.steps[name].rule.key_lines(writers)


class _Writers:
    """The ways to show one step or given. A step's kind chooses among them."""

    def __init__(self, name: str, problem: Problem, notation: Notation) -> None:
        self._name, self._problem, self._notation = name, problem, notation

    def forms(self, *nodes: tree.Node) -> Writer:
        """Any form that says nothing new is left out."""
        forms: dict[str, str] = {}
        for maths in map(Printer(self._notation).maths, (tree.Name(self._name), *nodes) if nodes else ()):
            forms.setdefault(plain_text(maths).replace(" ", ""), maths)
        return lambda values, working: tuple(forms.values())

    def calculation(self, formula: Formula | None) -> Writer:
        name, notation, unit = self._name, self._notation, self._problem.quantities[self._name].unit
        if formula is None:
            return lambda values, working: (notation.value(name, values[name]),)
        plan = plan_of(formula.node, formula.scope, notation, is_named=True)
        is_counted = name in self._problem.steps and name not in notation.measured

        def write(values: Values, working: SideWorking) -> KeyLine:
            value, settled = values[name], plan.settled(values, working)
            if isinstance(value, str):
                if not same(value, formula(values)):
                    raise ValueError(value)
                return (notation.value(name, value),)
            figures = notation.figures(name, value)
            if is_counted and same(rounded(value, figures), value):
                figures = EXACT_FIGURES
            return settled.pieces(values, value, unit, figures, working)

        return write

    def chart(self, chart: Chart) -> Writer:
        name, notation = self._name, self._notation
        title = notation.phrase(chart.title, name) + r"{:}\ " + BREAK
        settings = (*chart.curves[0].values, chart.x.name)

        def write(values: Values, working: SideWorking) -> KeyLine:
            where = (f"{notation.symbol(each)}={notation.value(each, values[each])}" for each in settings)
            working.add((title + notation.comma.join(where),), is_reason=True)
            return (notation.value(name, values[name]),)

        return write

    def condition(self, accept: Formula) -> Writer:
        name = self._name
        condition = Condition(accept.node, plan_of(tree.Pi(), accept.scope, self._notation))

        def write(values: Values, working: SideWorking) -> KeyLine:
            if not condition.explain(values, working):
                raise ValueError(values[name])
            if len(working.lines) > _MOST_LINES:  # keep the comparisons, without their arithmetic
                working.lines[:] = [line for line in working.lines if len(line) < 3]
            working.has_reason, working.result_unit = False, None
            return (self._notation.value(name, values[name]),)

        return write
