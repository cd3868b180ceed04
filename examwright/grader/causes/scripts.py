"""Trying causes on one student's answers to one question."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from examwright.generator.variants import Variant
from examwright.grader.causes.catalogue import catalogue
from examwright.grader.causes.cause import Cause, habit, pair
from examwright.grader.causes.reach import reach_of, with_shared_habit, worked_steps
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.formulas.functions.vectors import COMPOUND
from examwright.problem_bank.problem import Step
from examwright.problem_bank.solver import Solution
from examwright.problem_bank.spans import only
from examwright.problem_bank.values import Value, Values, to_figures
from examwright.reasons import Reason

WINDOW = 0.006  # a written number fits a cause within this share
LONE_WINDOW = 0.003  # or within this, if nothing else in the script supports it, as with a guess
_NEAR = 0.03  # within this share, rounding on the way might account for the rest
_EXACT = 0.0006
_FAR = 1e9
_MANY_PICKS = 40


@dataclass(frozen=True)
class Fit:
    cause: Cause
    boxes: tuple[str, ...]  # the steps whose wrong values it explains, in order
    misses: Mapping[str, float]  # how far off each closely fitting number is; 0 if by rounding
    values: Solution  # every step, as the student worked it

    @property
    def numbers(self) -> list[Any]:
        return [self.values[name] for name in self.misses]

    @property
    def is_exact(self) -> bool:
        """Whether it gives each wrong number to three figures or more, which a round guess lacks."""
        numbers = [each for each in self.numbers if isinstance(each, float)]
        return not any(self.misses.values()) and any(
            _by_hand(each) != to_figures(each, 2) for each in numbers
        )

    @cached_property
    def used(self) -> frozenset[str]:
        """The steps that the explained boxes still use, and those boxes' own."""
        steps, needed = self.values.problem.steps, set(self.boxes)
        for _ in range(2):  # a mistaken formula may use a later step
            for name in reversed(list(steps)):
                if name in needed:
                    formula = self.cause.formulas.get(name)
                    needed.update(self.values.reads(name) if formula is None else self._reads(name))
        return frozenset(needed & steps.keys())

    def _reads(self, name: str) -> tuple[str, ...]:
        with suppress(*FAILURES):
            return self.cause.formulas[name].names_read(self.values)
        return self.cause.formulas[name].names


class Script:
    """`written` holds the values in the student's boxes, by step. `suspects` are those that may be wrong."""

    def __init__(self, variant: Variant, written: Values, suspects: Collection[str]) -> None:
        self._variant, self._task, self._problem = variant, variant.task, variant.task.problem
        self._key, self._steps = variant.key, worked_steps(self._task)
        self._written = {name: value for name, value in written.items() if name in self._steps}
        self._own = Solution(self._problem, variant.givens)  # by the right formulas, from what they wrote
        self._following: set[str] = set()
        for step in self._steps.values():
            self._settle(step)
        self._wrong = {name for name in suspects if _is_something(self._written.get(name))} - self._following
        # The wrong numbers. A size or a count fits too many causes to be evidence for one.
        numbers = (name for name in self._wrong if self._problem.steps[name].rule.is_approximate)
        self.numbers: dict[str, Any] = {name: self._written[name] for name in numbers}
        self._reach = reach_of(self._task, frozenset(self._written), frozenset(self.numbers))
        self._tried: dict[tuple[str, Value], float] = {}

    def _settle(self, step: Step) -> None:
        name = step.name
        try:
            expected = None if step.rule.candidates and name in self._written else self._own[name]
            if name in self._written and expected is not None and self._holds(step, expected):
                self._following.add(name)
        except FAILURES:
            pass  # nothing follows from a formula that fails on their values
        if name in self._written and (name not in self._following or step.rule.is_reading):
            self._own[name] = self._written[name]

    def _holds(self, step: Step, expected: Value) -> bool:
        name = step.name
        return step.rule.fits(self._written[name], only(expected), self._task.tolerances[name], self._key)

    def repeated(self) -> list[Fit]:
        """The causes that each explain two wrong boxes or more."""
        return _disjoint([*self._in_two_numbers(), *self._misreadings()])

    def _misreadings(self) -> Iterator[Fit]:
        """A misread given also spoils picks, readings and table cells, whose formulas are not edited."""
        steps = self._problem.steps
        for fit in filter(None, map(self._fit, catalogue(self._task).misreadings_behind(self._wrong))):
            # A wrong option, or a pick among few, would suit many a misreading, and is no evidence.
            lists = [steps[name].rule.options or steps[name].rule.candidates for name in fit.boxes]
            if len(lists) > 1 and not all(0 < len(own) < _MANY_PICKS for own in lists):
                yield fit

    def _in_two_numbers(self) -> list[Fit]:
        if len(self.numbers) < 2:
            return []
        reach, near, seen = self._reach, list[Cause](), set[Reason]()
        # A cause that reaches one number alone counts only as part of a habit that comes near in two steps.
        for cause, may_recur in reach.habitual:
            if (may_recur or (seen and not seen.isdisjoint(cause.habits))) and self.distance(cause) <= _NEAR:
                near.append(cause)
                seen.update(cause.habits)
        near = with_shared_habit(near)
        habits = {reason for cause in near for reason in cause.habits}
        whole = (
            [cause for cause in catalogue(self._task).throughout if cause.reasons[0] in habits]
            if near
            else []
        )
        fits = self._with_habits(self._fits(dict.fromkeys([*whole, *reach.wide, *near])))
        return [fit for fit in fits if len({self.numbers[name] for name in fit.misses}) > 1]

    def among(self, causes: Sequence[Cause]) -> list[Fit]:
        """Which of these causes explain something, alone or two together."""
        fits = self._fits(causes)
        if len({name for fit in fits for name in fit.misses}) < len(self.numbers):
            for both in self._fits(pair(a, b) for a, b in combinations(causes, 2)):
                alone = {name for fit in fits if fit.cause in both.cause.parts for name in fit.misses}
                if both.misses.keys() - alone:
                    fits.append(both)
        return _disjoint(filter(self.is_credible, fits))

    def all_fits(self, *, with_rare: bool = True) -> list[Fit]:
        known = catalogue(self._task)
        reaching = [own for name, own in known.steps.items() if self._reach.path((name,))]
        causes = (cause for own in reaching for cause in (own.every if with_rare else own.usual))
        return self._with_habits(self._fits([*known.throughout, *causes]))

    def hints(self) -> list[Fit]:
        """The likeliest cause of each wrong number. One fit alone may be chance, so it earns nothing."""
        return _disjoint(self.all_fits(with_rare=False))

    def is_credible(self, fit: Fit) -> bool:
        """The less else in the script that is sound, the closer a fit must be, as guesses fit by chance."""
        support = 2 * len(fit.misses) - 2 + len(self._following)
        unexplained, miss = len(self.numbers) - len(fit.misses), max(fit.misses.values())
        if support < unexplained:
            return support + 1 == unexplained and not miss
        is_round = all(to_figures(each, 2) == each for each in self.numbers.values())
        return bool(support) or miss <= (0 if is_round else LONE_WINDOW)

    def _with_habits(self, fits: list[Fit]) -> list[Fit]:
        """Add the causes that are one habit in just those steps where it fits."""
        by_habit: dict[Reason, list[Fit]] = defaultdict(list)
        for fit in fits:
            for reason in fit.cause.habits:
                by_habit[reason].append(fit)
        habits = []
        for reason, own in by_habit.items():
            causes = {fit.cause.steps: fit.cause for fit in _disjoint(own)}
            if len(causes) > 1:
                habits.append(habit(tuple(causes.values()), reason))
        return fits + self._fits(habits)

    def _fits(self, causes: Iterable[Cause]) -> list[Fit]:
        near = (cause for cause in causes if self.distance(cause) <= _NEAR)
        return [fit for cause in near if (fit := self._fit(cause)) is not None]

    def distance(self, cause: Cause) -> float:
        """The least share by which the cause misses a wrong number. Nearly all of a search is spent here."""
        steps = cause.steps
        try:
            if len(steps) == 1 and (name := steps[0]) in self.numbers:
                return _miss(self.numbers[name], cause.formulas[name].value(self._own))
            if not (path := self._reach.path(steps)):
                return _FAR
            if len(steps) > 1:
                return self._distance_along(path, cause, Solution(self._problem, self._own))
            value = cause.formulas[name].value(self._own)
            if (name, value) not in self._tried:  # many edits give the same value
                values = Solution(self._problem, self._own)
                values[name] = value
                self._tried[name, value] = _FAR
                self._tried[name, value] = self._distance_along(path[1:], cause, values)
            return self._tried[name, value]
        except FAILURES:
            return _FAR

    def _distance_along(self, path: Sequence[Step], cause: Cause, values: Solution) -> float:
        least = _FAR
        for step in path:
            if step.name in self.numbers:
                least = min(least, _miss(self.numbers[step.name], _worked(step, cause, values)))
            else:
                values[step.name] = _worked(step, cause, values)
        return least

    def _fit(self, cause: Cause) -> Fit | None:
        """Worked without rounding, and if that leaves something, to three figures at each step."""
        exact = self._fit_one_way(cause, rounds=False)
        if exact is not None and not any(exact.misses.values()) and self._is_all_it_reaches(exact):
            return exact
        fits = filter(None, (exact, self._fit_one_way(cause, rounds=True)))
        return min(fits, key=lambda f: (-len(f.misses), -len(f.boxes), sum(f.misses.values())), default=None)

    def _is_all_it_reaches(self, fit: Fit) -> bool:
        """Whether it explains every wrong number that comes at or after the mistake."""
        sources = fit.cause.misread[:1] if fit.cause.misread else fit.cause.steps
        left = self.numbers.keys() - fit.misses.keys()
        return all(name not in sources and self._problem.ancestors[name].isdisjoint(sources) for name in left)

    def _fit_one_way(self, cause: Cause, *, rounds: bool) -> Fit | None:
        values, changed = Solution(self._problem, self._own), set[str]()
        boxes, misses = list[str](), dict[str, float]()
        if cause.misread is not None:
            given, taken = cause.misread
            values[given], changed = taken(values), {given}
        for name, step in self._steps.items():
            is_changed = name in cause.edits or not changed.isdisjoint(step.uses)
            if not (is_changed or rounds):
                continue
            if name in self._written and (step.rule.candidates or not is_changed):
                values[name] = self._written[name]
                continue
            try:
                value = _worked(step, cause, values)
            except FAILURES:
                if name in self._written:
                    continue
                return None
            if name not in self._written:
                values[name] = _by_hand(value) if rounds and step.rule.is_approximate else value
            elif self._holds(step, value) or self._is_rounded(name, value):
                values[name] = self._written[name] if rounds else value
                if name in self._wrong:
                    boxes.append(name)
                    misses |= self._evidence(name, value)
            elif name in self._following:
                return None  # the student had this box right, and the cause would have spoilt it
            elif name in self._wrong:
                continue
            else:
                values[name] = self._written[name]
            if is_changed:
                changed.add(name)
        if not (misses or cause.misread):
            return None
        boxes += self._explained_picks(cause, values)
        in_order = tuple(name for name in self._steps if name in boxes)
        return Fit(cause, in_order, misses, values) if boxes else None

    def _explained_picks(self, cause: Cause, values: Solution) -> list[str]:
        """Also tried on unrounded values, as a whole number of teeth needs 5/3 and not 1.67."""
        picks = [name for name in self._wrong if self._problem.steps[name].rule.candidates]
        if not picks:
            return []
        exact = Solution(self._problem, {name: values[name] for name in self._variant.givens})
        with suppress(*FAILURES):
            for step in self._task.steps:
                if step.rule.candidates and step.name in self._written:
                    exact[step.name] = self._written[step.name]
                elif step.name in cause.edits:
                    exact[step.name] = _worked(step, cause, exact)
        return [name for name in picks if _is_acceptable(name, values) or _is_acceptable(name, exact)]

    def _is_rounded(self, name: str, value: Any) -> bool:
        """A tolerance in degrees can be finer than three figures of a value that is far from the key."""
        return isinstance(value, float) and self.numbers.get(name) == _by_hand(value)

    def _evidence(self, name: str, value: Any) -> dict[str, float]:
        """The share by which a wrong number misses the cause's value, if it is close enough to count."""
        if name not in self.numbers:
            return {}
        miss = _miss(self.numbers[name], value)
        if miss <= _EXACT or self.numbers[name] == _by_hand(value):
            return {name: 0.0}
        return {name: miss} if miss <= WINDOW else {}


def _by_hand(value: Any) -> Any:
    """To three figures, with halves rounded up."""
    return to_figures(value * (1 + 1e-12), 3)


def _is_something(value: Any) -> bool:
    return bool(abs(value) if isinstance(value, COMPOUND) else value)


def _is_acceptable(pick: str, values: Solution) -> bool:
    with suppress(*FAILURES):
        return values.accepts(pick, values[pick])
    return False


def _miss(written: Any, value: Any) -> float:
    if not isinstance(written, float):
        return float(abs(written - value) / abs(written))
    ratio = written / value if value else 0.0
    return ratio - 1 if ratio >= 1 else 1 / ratio - 1 if ratio > 0 else _FAR


def _worked(step: Step, cause: Cause, values: Solution) -> Any:
    if step.name in cause.edits:
        return cause.formulas[step.name].value(values)
    if step.rule.candidates:  # a pick with no box: the one that the key would make from these values
        values.pop(step.name, None)
        return values[step.name]
    return step.rule.value(values)


def _disjoint(fits: Iterable[Fit]) -> list[Fit]:
    """The best fits that explain no box twice: most boxes first, then the closest and the likeliest."""

    def merit(fit: Fit) -> tuple[Any, ...]:
        miss = round(sum(fit.misses.values()), 3)
        return -len(fit.boxes), -len(fit.misses), len(fit.cause.parts), miss, fit.cause.rank

    chosen: list[Fit] = []
    for fit in sorted(fits, key=merit):
        if all(set(fit.boxes).isdisjoint(each.boxes) for each in chosen):
            chosen.append(fit)
    return chosen
