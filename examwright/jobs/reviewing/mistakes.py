"""The class's shared mistakes. The search is slow, so it runs beside the page, a question at a time."""

import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from examwright.faults import InputError
from examwright.generator.exam import Question
from examwright.grader.marking.marks import Mark, exact_sum
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.mistakes.deciding import Terms, decide
from examwright.jobs.mistakes.finding import Mistake, State, by_stake, question_mistakes
from examwright.jobs.reviewing.changes.deciding import marks_from
from examwright.jobs.reviewing.changes.stamps import stale
from examwright.jobs.reviewing.session import Changed, Edit
from examwright.jobs.reviewing.snapshot import ClassSnapshot, load_snapshot
from examwright.jobs.reviewing.words import say


@dataclass(frozen=True)
class Found:
    snapshot: ClassSnapshot  # the class that was searched
    mistakes: Sequence[Mistake]  # most marks at stake first

    def named(self, name: str) -> Mistake | None:
        return next((each for each in self.mistakes if each.name == name), None)


@dataclass(frozen=True)
class Unexplained:
    """One student's wrong boxes in a question, which no shared mistake accounts for."""

    outcome: MarkedStudent
    label: str
    boxes: Sequence[Mark]
    marks: Fraction


@dataclass(frozen=True)
class Verdict:
    """What a marker decided about a group."""

    group: str
    seen: int  # its last ruling, or 0
    state: State
    step: str | None = None
    marks: str | None = None  # that the mistaken step itself earns
    says: str | None = None


class MistakeSearch:
    def __init__(self) -> None:
        self.found: Found | None = None
        self._failure: Exception | None = None
        self._lock, self._thread = threading.Lock(), threading.Thread()

    def latest(self, snapshot: ClassSnapshot, patience: float = 0) -> Found | None:
        """Searches again if the class has changed. After `patience` seconds, gives what was found before."""
        with self._lock:
            failure, self._failure = self._failure, None
            if failure is not None:
                raise failure
            is_behind = self.found is None or self.found.snapshot.revision < snapshot.revision
            if is_behind and not self._thread.is_alive():
                self._thread = threading.Thread(target=self._search, args=(snapshot,), daemon=True)
                self._thread.start()
        self._thread.join(patience)
        return self.found

    def _search(self, snapshot: ClassSnapshot) -> None:
        try:
            found = [each for question in snapshot.exam.questions for each in self._in(snapshot, question)]
        except Exception as error:  # for the next request to report, as this thread has nobody to tell
            self._failure = error
        else:
            self.found = Found(snapshot, by_stake(found))

    def _in(self, snapshot: ClassSnapshot, question: Question) -> Sequence[Mistake]:
        label = question.label
        if self.found and _searched(self.found.snapshot, label) == _searched(snapshot, label):
            return [each for each in self.found.mistakes if each.question.label == label]
        return list(question_mistakes(snapshot.exam, question, snapshot.sat, snapshot.group_rulings))


def _searched(snapshot: ClassSnapshot, label: str) -> object:
    """All that a question's search depends on. Marks for a drawing are no part of it."""
    marks = [
        (each.id, [m for m in each.result.marks.get(label, ()) if m.value is not None])
        for each in snapshot.sat
    ]
    return (
        id(snapshot.exam),
        [each for each in snapshot.group_rulings if each.subject.split()[0] == label],
        marks,
    )


def last_ruling(snapshot: ClassSnapshot, mistake: Mistake) -> int:
    return next((each.id for each in snapshot.group_rulings if each.subject.endswith(f" {mistake.name}")), 0)


def rule_on(found: Found | None, verdict: Verdict, edit: Edit) -> Changed:
    """`found` may be of an earlier class, as a ruling applies to later scripts too."""
    mistake = found and found.named(verdict.group)
    if not found or not mistake or found.snapshot.exam is not edit.before.exam:
        raise stale(say("group_is_other"))
    if {last_ruling(found.snapshot, mistake), last_ruling(edit.before, mistake)} != {verdict.seen}:
        raise stale(say("group_decided"))
    if verdict.step not in (None, mistake.terms.step, *mistake.steps):
        raise InputError(None, f"That mistake is not in {verdict.step}", "Load the page again.")
    most = mistake.task.worth(verdict.step or mistake.terms.step)
    marks = None if verdict.marks is None else marks_from(verdict.marks, most)
    decide(edit.record, edit.before.exam, mistake, verdict.state, Terms(marks, verdict.says, verdict.step))
    return Changed(load_snapshot(edit.record))


def unexplained(snapshot: ClassSnapshot, mistakes: Sequence[Mistake]) -> list[Unexplained]:
    """Most marks at stake first."""
    explained = {
        (student, f"{each.question.label}.{step}")
        for each in mistakes
        if each.state != "rejected"
        for student, fit in each.fits.items()
        for step in fit.boxes
    }
    found = [each for outcome in snapshot.sat for each in _left(outcome, explained)]
    return sorted(found, key=lambda each: -float(each.marks))


def _left(outcome: MarkedStudent, explained: set[tuple[str, str]]) -> Iterator[Unexplained]:
    for label, marks in outcome.result.marks.items():
        boxes = [mark for mark in marks if mark.code == "wrong" and (outcome.id, mark.box) not in explained]
        if boxes and label not in outcome.result.overrides:
            yield Unexplained(outcome, label, boxes, exact_sum(mark.out_of for mark in boxes))
