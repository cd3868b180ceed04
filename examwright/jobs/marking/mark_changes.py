"""How marks differ between two markings of a class."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from examwright.generator.exam import Exam
from examwright.grader.marking.marks import Mark, printed
from examwright.grader.marking.totals import TOTAL, Result
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.problem_bank.values import same
from examwright.templates.reason_text import ReasonText


@dataclass(frozen=True)
class MarkChange:
    student: str
    box: str  # or "total"
    before: str
    after: str
    why: str


def changes(exam: Exam, before: Sequence[MarkedStudent], after: Sequence[MarkedStudent]) -> list[MarkChange]:
    old, worded = {outcome.id: outcome.result for outcome in before}, ReasonText(exam.files)
    return [
        change
        for new in after
        if new.id in old
        for change in _of_student(new.id, old[new.id], new.result, worded)
    ]


def _of_student(student: str, before: Result, after: Result, worded: ReasonText) -> Iterator[MarkChange]:
    old, new = ({mark.box: mark for mark in result.boxes} for result in (before, after))
    for box in old | new:
        was, now = old.get(box), new.get(box)
        if (
            was is None
            or now is None
            or (was.marks, was.out_of, was.code) != (now.marks, now.out_of, now.code)
        ):
            yield MarkChange(student, box, _shown(was), _shown(now), _why(was, now, worded))
    if (before.total, before.status, before.grade) != (after.total, after.status, after.grade):
        yield MarkChange(student, TOTAL, _total(before), _total(after), "")


def _total(result: Result) -> str:
    return _number(result.total, result.status) + (f" ({result.grade})" if result.grade else "")


def _number(marks: Fraction | None, otherwise: str) -> str:
    return otherwise if marks is None else str(printed(marks))


def _shown(mark: Mark | None) -> str:
    return "no box" if mark is None else f"{_number(mark.marks, '-')}/{printed(mark.out_of)} {mark.code}"


def _why(was: Mark | None, now: Mark | None, worded: ReasonText) -> str:
    if was is None or now is None:
        return "The box is new." if now else "The box is no longer asked."
    if not same(was.key, now.key):
        old, new = (key if isinstance(key, str) else f"{key:.5g}" for key in (was.key, now.key))
        return f"The key was {old} and is {new}. {worded(now.reasons)}"
    if was.code == now.code and was.out_of != now.out_of:
        return "The box's marks have changed."
    return worded(now.reasons)
