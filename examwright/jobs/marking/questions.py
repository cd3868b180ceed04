"""Marking many questions, on every core if that is quicker."""

import pickle
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import cast

from examwright.context import progress
from examwright.generator.exam import Exam
from examwright.generator.variants import Draw, Variant
from examwright.grader.collating.sittings import NO_COLUMN
from examwright.grader.marking.marks import Accepted, Answer, Mark
from examwright.grader.marking.questions import mark_question
from examwright.grader.reading.result import DecimalSign
from examwright.record import marks, rulings
from examwright.record.opening import Record
from examwright.record.rulings import Ruling
from examwright.workers import spread

ACCEPTED = "mistake"  # the kind of ruling that accepts a shared mistake
_TOO_FEW_TO_SHARE = 1_500  # questions: they are marked sooner than a worker can start
_QUESTIONS_AT_ONCE = 500

Rulings = Mapping[str, Sequence[Ruling]]  # by question label
Work = tuple[int, Draw, Mapping[str, Answer]]  # the question's index first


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


def marked(exam: Exam, ruled: Rulings, work: Sequence[Work]) -> Iterator[str]:
    """Each question's marks, encoded."""
    if len(work) <= _TOO_FEW_TO_SHARE:
        yield from _mark_all(exam, ruled, work)
        return
    packed, starts = pickle.dumps(exam), range(0, len(work), _QUESTIONS_AT_ONCE)
    with progress("Marking", len(work)) as advance:
        for done in spread(_mark_batch, ((packed, ruled, work[n : n + _QUESTIONS_AT_ONCE]) for n in starts)):
            yield from done
            advance(len(done))


@lru_cache(maxsize=1)
def _unpacked(exam: bytes) -> Exam:
    """A worker keeps one copy for all its batches, and with it all that marking has worked out about it."""
    return cast(Exam, pickle.loads(exam))


def _mark_batch(batch: tuple[bytes, Rulings, Sequence[Work]]) -> list[str]:
    exam, ruled, work = batch
    return _mark_all(_unpacked(exam), ruled, work)


def _mark_all(exam: Exam, ruled: Rulings, work: Sequence[Work]) -> list[str]:
    questions = ((Variant(exam.questions[index], draw), answers) for index, draw, answers in work)
    return [
        marks.encoded(mark_one(variant, answers, exam.decimal, ruled[variant.question.label]))
        for variant, answers in questions
    ]
