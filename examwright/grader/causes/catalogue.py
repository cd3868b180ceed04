"""The causes that are tried on a question. They are made from its formulas, when first needed."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache

from examwright.generator.exam import Task
from examwright.grader.causes import sentences
from examwright.grader.causes.cause import Cause, Edit, habit, is_worked, right_formula
from examwright.grader.causes.edits import Change, number
from examwright.grader.causes.step_causes import StepCauses, is_editable, misreadings
from examwright.problem_bank.authoring_checks import unchecked
from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.checking import Checker
from examwright.problem_bank.formulas.formula import Formula
from examwright.problem_bank.formulas.parsing import parse
from examwright.problem_bank.formulas.scope import Scope
from examwright.problem_bank.formulas.tree import FormulaError
from examwright.problem_bank.problem import Step
from examwright.reasons import Reason

_MOST_ROWS = 40  # of a table of properties, that a student may have read in place of their own


def _is_a_calculation(step: Step) -> bool:
    return is_editable(step) and step.rule.is_approximate


class Catalogue:
    def __init__(self, task: Task) -> None:
        self._task, self._problem = task, task.problem
        self.steps = {step.name: StepCauses(task, step) for step in task.steps if is_editable(step)}

    @cached_property
    def throughout(self) -> list[Cause]:
        """A given that is misread, or a calculator's mode, in every formula where it applies."""
        by_habit: dict[Reason, dict[str, Cause]] = defaultdict(dict)
        for name, own in self.steps.items():
            for cause in own.habitual:
                for reason in cause.habits:
                    if reason.code not in sentences.ONLY_IN_SOME:
                        by_habit[reason].setdefault(name, cause)  # the first is the one for every place
        return [habit(tuple(own.values()), reason) for reason, own in by_habit.items() if len(own) > 1]

    @cached_property
    def misreadings(self) -> dict[str, list[Cause]]:
        """By given, for those that a pick, a chart, a table, a count or a fluid's state uses."""
        problem, found = self._problem, defaultdict[str, list[Cause]](list)
        others = (step for step in self._task.steps if is_worked(step) and not _is_a_calculation(step))
        picked_by = (used for step in others for used in step.uses if used in problem.givens)
        for name in dict.fromkeys([*picked_by, *self._fluids_givens()]):
            changes = (c for c in misreadings(problem, tree.Name(name)) if c.code != "unit_unconverted")
            found[name] += (self._misread(name, change) for change in changes)
        for name in self._fluids_givens():
            unit, rows = problem.givens[name].unit, self._task.choices.get(name, ())
            values = (number(float(row), unit if unit.text else None) for row in rows[:_MOST_ROWS])
            found[name] += (self._misread(name, Change("other_row", new, tree.Name(name))) for new in values)
        return found

    def misreadings_behind(self, boxes: Collection[str]) -> list[Cause]:
        """Those of each given that bears on two or more of these boxes, by step."""
        bears_on = self._problem.bears_on
        return [
            cause
            for given, causes in (self.misreadings.items() if len(boxes) > 1 else ())
            if sum(bears_on(given, name) for name in boxes) > 1
            for cause in causes
        ]

    def _fluids_givens(self) -> Iterable[str]:
        formulas = (right_formula(self._problem, name) for name in self.steps)
        calls = (
            c
            for f in formulas
            for c in tree.walk(f.node)
            if isinstance(c, tree.Call) and c.function == "fluid"
        )
        names = (name for call in calls for _, key in call.keys for name in tree.names(key))
        return dict.fromkeys(name for name in names if name in self._problem.givens)

    def _misread(self, given: str, change: Change) -> Cause:
        unit = self._problem.givens[given].unit
        scope = Scope(units={given: unit})
        (said,) = sentences.habits(self._problem, None, change)
        formula = Formula(change.new, scope, Checker(scope).sort(tree.Name(given)), unit)
        return Cause(self._problem, {}, (said,), sentences.rank(said), misread=(given, formula))

    @cached_property
    def every(self) -> list[Cause]:
        return [*self.throughout, *(cause for own in self.steps.values() for cause in own.every)]

    def by_id(self, text: str) -> Cause | None:
        lines = [self._line(line) for line in text.split("\n")]
        parts = tuple(each for each in lines if each is not None)
        if len(parts) < len(lines):
            return None
        if len(parts) == 1:
            return parts[0]
        known = next((each for each in self.throughout if each.id == text), None)
        shared = [
            {
                reason
                for each in self.steps[part.steps[0]].habitual
                if each.id == part.id
                for reason in each.habits
            }
            for part in parts
        ]
        return known or habit(parts, min(set.intersection(*shared), key=repr, default=parts[0].reasons[0]))

    def _line(self, line: str) -> Cause | None:
        name, _, formula = line.partition(" = ")
        if name not in self.steps:
            return None
        known = [each for each in self.steps[name].every if each.id == line]
        if known:
            return min(known, key=lambda each: each.rank)
        with suppress(FormulaError):  # the problem was edited after the decision, which still stands
            right, node = right_formula(self._problem, name), parse(formula)
            units = {each.name: each.unit for each in self._problem.quantities.values()}
            with unchecked():
                Checker(replace(right.scope, units=units)).sort(node)
            reason = sentences.reason(self._problem, self._problem.steps[name], Change("other_formula", node))
            return Cause(self._problem, {name: (Edit(right.node, node),)}, (reason,))
        return None


@lru_cache(maxsize=256)
def catalogue(task: Task) -> Catalogue:
    """Kept by the problem's files too, as a server restores its exam again and again."""
    kept = _kept(task.problem.id, tuple(task.problem.files.items()), tuple(task.boxes))
    return kept.setdefault("catalogue", Catalogue(task))


@lru_cache(maxsize=256)
def _kept(*key: Hashable) -> dict[str, Catalogue]:
    return {}


@lru_cache(maxsize=1024)
def cause_by_id(task: Task, text: str) -> Cause | None:
    """None if the problem no longer has the steps or the givens that the cause names."""
    return catalogue(task).by_id(text)
