"""Which causes can reach a student's wrong numbers. It is the same for all with the same boxes wrong."""

from collections import defaultdict
from functools import cached_property, lru_cache

from examwright.generator.exam import Task
from examwright.grader.causes.catalogue import catalogue
from examwright.grader.causes.cause import Cause, is_worked
from examwright.problem_bank.problem import Step
from examwright.reasons import Reason


class Reach:
    """`written` are the steps that have a value in their box, and `numbers` are the wrong ones."""

    def __init__(self, task: Task, written: frozenset[str], numbers: frozenset[str]) -> None:
        self._task, self._written, self._numbers = task, written, numbers
        self._paths: dict[tuple[str, ...], list[Step]] = {}

    def path(self, edited: tuple[str, ...]) -> list[Step]:
        """The wrong numbers that these steps reach with no box on the way, and the steps between."""
        if edited not in self._paths:
            wanted, path = set[str](), []
            for step in reversed(_onward(self._task, self._written, edited)):
                if step.name in self._numbers or (step.name in wanted and step.name not in self._written):
                    wanted.update(step.uses)
                    path.append(step)
            self._paths[edited] = path[::-1]
        return self._paths[edited]

    @cached_property
    def _reached(self) -> dict[str, frozenset[str]]:
        """By step, for those that reach any."""
        found = {
            name: self._numbers.intersection(
                step.name for step in _onward(self._task, self._written, (name,))
            )
            for name in catalogue(self._task).steps
        }
        return {name: numbers for name, numbers in found.items() if numbers}

    @cached_property
    def wide(self) -> list[Cause]:
        """The causes that can explain two numbers, though no edit of theirs in one step comes near to one."""
        known, causes = catalogue(self._task), []
        for cause in known.throughout:
            numbers = [each for name in cause.steps for each in self._reached.get(name, ())]
            if 1 < len(set(numbers)) < len(numbers):  # two of its edits meet in one number
                causes.append(cause)
        return causes + [
            c for name, own in self._reached.items() if len(own) > 1 for c in known.steps[name].usual
        ]

    @cached_property
    def habitual(self) -> list[tuple[Cause, bool]]:
        return _habitual(self._task, tuple(self._reached))


reach_of = lru_cache(maxsize=4096)(Reach)


@lru_cache(maxsize=256)
def worked_steps(task: Task) -> dict[str, Step]:
    return {step.name: step for step in task.steps if is_worked(step)}


@lru_cache(maxsize=16_384)
def _onward(task: Task, written: frozenset[str], edited: tuple[str, ...]) -> list[Step]:
    """The edited steps, and those that their values reach with no box on the way."""
    changed, reached = set[str](), []
    for step in worked_steps(task).values():
        if step.name in edited or not changed.isdisjoint(step.uses):
            reached.append(step)
            if step.name not in written:
                changed.add(step.name)
    return reached


@lru_cache(maxsize=4096)
def _habitual(task: Task, steps: tuple[str, ...]) -> list[tuple[Cause, bool]]:
    """The causes that can be made in two of these steps, each with whether the other is still to come.

    Steps with the most causes are last, as there a cause is tried only if its habit has been seen.
    """
    partners = _partners(task)
    own = ([cause for cause, others in partners[name] if not others.isdisjoint(steps)] for name in steps)
    found, to_come = list[tuple[Cause, bool]](), set[Reason]()
    for causes in reversed(sorted(own, key=len)):
        found[:0] = [(cause, not to_come.isdisjoint(cause.habits)) for cause in causes]
        to_come.update(reason for cause in causes for reason in cause.habits)
    return found


@lru_cache(maxsize=256)
def _partners(task: Task) -> dict[str, list[tuple[Cause, frozenset[str]]]]:
    """By step: each habitual cause, and the other steps in which the same mistake can be made."""
    known, steps = catalogue(task).steps, defaultdict[Reason, set[str]](set)
    for name, own in known.items():
        for reason in (reason for cause in own.habitual for reason in cause.habits):
            steps[reason].add(name)
    return {
        name: [(c, frozenset().union(*(steps[reason] for reason in c.habits)) - {name}) for c in own.habitual]
        for name, own in known.items()
    }


def with_shared_habit(causes: list[Cause]) -> list[Cause]:
    """Those that have a habit in common with one of the others, in another step."""
    steps = defaultdict(set)
    for cause in causes:
        for reason in cause.habits:
            steps[reason].add(cause.steps)
    return [cause for cause in causes if any(len(steps[reason]) > 1 for reason in cause.habits)]
