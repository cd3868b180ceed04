"""Marking many questions, on every core if that is quicker."""

import pickle
from collections.abc import Callable, Generator, Hashable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple

from examwright.context import progress
from examwright.generator.exam import Exam
from examwright.generator.issued import IssuedPaper
from examwright.generator.variants import Draw, Variant
from examwright.grader.collating.sittings import NO_COLUMN
from examwright.grader.marking.marks import Accepted, Answer, Mark
from examwright.grader.marking.questions import mark_question
from examwright.grader.reading.result import DecimalSign
from examwright.record import marks, rulings
from examwright.record.opening import Record
from examwright.record.rulings import Ruling
from examwright.workers import aside, cores, spare_workers, spread, standing_by

ACCEPTED = "mistake"  # the kind of ruling that accepts a shared mistake
_TOO_FEW_TO_SHARE = 1_500  # questions: they are marked sooner than a worker can start
_FEWEST_AT_ONCE, _MOST_AT_ONCE = 20, 300
_SHARES_OF_THE_REST = 4  # for each core
_HEAD_START = 10  # storing this many rows takes about as long as marking one

Rulings = Mapping[str, Sequence[Ruling]]  # by question label
Work = tuple[int, Draw, Mapping[str, Answer]]  # the question's index first
_Sent = tuple[int, Draw, Mapping[str, Answer | str]]
_TYPED = Answer()[1:]


def marking_rulings(record: Record, exam: Exam) -> Rulings:
    """The decisions about a whole class that change how a question is marked."""
    standing = rulings.standing(record, ACCEPTED)
    return {
        question.label: [own for subject, own in standing.items() if subject.startswith(f"{question.label} ")]
        for question in exam.questions
    }


def mark_one(
    variant: Variant, answers: Mapping[str, Answer], decimal: DecimalSign | None, ruled: Sequence[Ruling]
) -> list[Mark]:
    """Nobody is asked about a checkpoint that a table has no column for, if the answer implies it."""
    if NO_COLUMN in answers.values():
        shown = {box: answer for box, answer in answers.items() if answer != NO_COLUMN}
        found = mark_one(variant, shown, decimal, ruled)
        if all(mark.code == "implied" for mark in found if mark.box in answers and mark.box not in shown):
            return found
    accepted = [accepted_by(each) for each in ruled if each.value["problem"] == variant.draw.problem]
    return mark_question(variant, answers, decimal, accepted)


def accepted_by(ruling: Ruling) -> Accepted:
    terms = ruling.value
    return Accepted(terms["cause"], terms["step"], Fraction(terms["marks"]), terms["says"])


def markers_standing_by(record: Record) -> AbstractContextManager[None]:
    """If so many questions have no marks that workers will be wanted, they start while answers are read."""
    is_many = marks.count_unmarked(record) > _TOO_FEW_TO_SHARE
    return standing_by(_mark_batch, joins_in=True) if is_many else nullcontext()


class HeadStart:
    """Spare workers mark some of a table's rows while it is being stored.

    Their marks are used only where the record then gives the very same draw and answers.
    """

    def __init__(self, exam: Exam, ruled: Rulings) -> None:
        self._exam, self._ruled = exam, ruled
        self._begun: dict[Hashable, tuple[Draw, Callable[[], list[str]], int]] = {}

    def begin(self, rows: Sequence[tuple[IssuedPaper, Mapping[str, str]]]) -> None:
        """Each row is a paper, and the text in its boxes."""
        size = len(rows) // _HEAD_START
        for share in range(min(spare_workers(), _HEAD_START // 2) if size else 0):
            own = rows[len(rows) // 2 + share * size :][:size]  # neither awaited at first, nor left till last
            work = [each for paper, cells in own for each in self._work(paper, cells)]
            wait = aside(partial(_mark_batch, _Batch(self._exam, self._ruled, work, _packed(self._exam))))
            for place, (index, draw, answers) in enumerate(work):
                self._begun[index, *answers.items()] = draw, wait, place

    def of(self, work: Work) -> Callable[[], str] | None:
        """The way to get its marks, if it was begun."""
        index, draw, answers = work
        if self._begun and (begun := self._begun.get((index, *answers.items()))):
            own, wait, place = begun
            if (own, own.options) == (draw, draw.options):
                return lambda: wait()[place]
        return None

    def _work(self, paper: IssuedPaper, cells: Mapping[str, str]) -> Iterator[Work]:
        for question in self._exam.questions:
            draw = paper.draws[question.label].draw if question.label in paper.draws else None
            if draw and (task := question.tasks.get(draw.problem)):
                boxes = (box.name for box in task.boxes.values())
                if answers := {box: Answer(cells[box]) for box in boxes if cells.get(box)}:
                    yield question.index, draw, answers


def marked(exam: Exam, ruled: Rulings, work: Sequence[Work]) -> Generator[str, None, None]:
    """Each question's marks, encoded."""
    if len(work) <= _TOO_FEW_TO_SHARE:
        yield from _mark_batch(_Batch(exam, ruled, work))
        return
    batches = (_Batch(exam, ruled, own, _packed(exam)) for own in _dwindling(work))
    with progress("Marking", len(work)) as advance:
        for done in spread(_mark_batch, batches, joins_in=True):
            yield from done
            advance(len(done))


def _dwindling(work: Sequence[Work]) -> Iterator[Sequence[Work]]:
    """Batches that grow smaller, so that all the cores end at about the same time."""
    start = 0
    while start < len(work):
        size = min(
            max((len(work) - start) // (_SHARES_OF_THE_REST * cores()), _FEWEST_AT_ONCE), _MOST_AT_ONCE
        )
        yield work[start : start + size]
        start += size


class _Batch(NamedTuple):
    exam: Exam
    ruled: Rulings
    work: Sequence[Work]
    packed: bytes = b""  # the exam, pickled beforehand: marking adds to it while another thread sends this

    def __reduce__(self) -> tuple[Any, ...]:
        """For a worker. A typed answer is far quicker to pickle as its text."""
        sent = [
            (index, draw, {box: own.text if own[1:] == _TYPED else own for box, own in answers.items()})
            for index, draw, answers in self.work
        ]
        return _received, (self.packed, self.ruled, sent)


def _received(exam: bytes, ruled: Rulings, sent: Sequence[_Sent]) -> _Batch:
    work = [
        (index, draw, {box: Answer(own) if isinstance(own, str) else own for box, own in answers.items()})
        for index, draw, answers in sent
    ]
    return _Batch(_unpacked(exam), ruled, work)


# A worker keeps one copy of the exam for all its batches, with all that marking has worked out about it.
_packed, _unpacked = lru_cache(maxsize=1)(pickle.dumps), lru_cache(maxsize=1)(pickle.loads)


def _mark_batch(batch: _Batch) -> list[str]:
    """A question at a time is quicker than a student at a time, as the processor keeps its formulas."""
    exam, ruled, work, _ = batch
    done = {}
    for place, (index, draw, answers) in sorted(enumerate(work), key=lambda each: each[1][0]):
        question = exam.questions[index]
        own = mark_one(Variant(question, draw), answers, exam.decimal, ruled[question.label])
        done[place] = marks.encoded(own)
    return [done[place] for place in sorted(done)]
