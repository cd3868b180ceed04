"""A question's marks: with doubts about handwriting, a correction from the hall, or a voided question."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial

from examwright.faults import InputError
from examwright.generator.variants import Variant
from examwright.grader.marking.boxes import NO_ANSWER, mark_answers
from examwright.grader.marking.marks import Accepted, Answer, Code, Mark, prospects
from examwright.grader.marking.misreadings import misreadings
from examwright.grader.reading.result import DecimalSign
from examwright.reasons import Reason, because


def mark_question(
    variant: Variant,
    answers: Mapping[str, Answer],
    decimal: DecimalSign | None,
    accepted: Sequence[Accepted] = (),
) -> list[Mark]:
    """`answers` is by box name. A key that cannot be worked out is the exam's fault, and is raised."""
    marked = partial(_best, variant, decimal, accepted)
    if variant.question.void == "drop":
        return _alike(variant, answers, "void", Reason("dropped"), Fraction(0), Fraction(0))
    if variant.question.void == "credit":
        return _alike(variant, answers, "void", Reason("credited"), Fraction(1))
    try:
        marks = marked(answers)
        doubts = misreadings(variant.task, marked, answers, marks)
        if not doubts:
            return marks
        doubted = {box: answers[box]._replace(doubt=why.code) for box, why in doubts.items()}
        return [
            mark._replace(reasons=(doubts[mark.box], *mark.reasons[1:])) if mark.box in doubts else mark
            for mark in marked({**answers, **doubted})
        ]
    except InputError:
        raise
    except Exception as error:  # A failure of ours must never look like a student's zero.
        marks = _alike(variant, answers, "review", because("failed", error=f"{error!r:.80}"), None)
        overrides = {box: answer.override for box, answer in answers.items() if answer.override}
        return [mark.overridden(overrides[mark.box]) if mark.box in overrides else mark for mark in marks]


def _alike(
    variant: Variant,
    answers: Mapping[str, Answer],
    code: Code,
    reason: Reason,
    share: Fraction | None,
    worth: Fraction = Fraction(1),
) -> list[Mark]:
    return [
        Mark(
            box.name,
            answers.get(box.name, NO_ANSWER).text,
            None,
            variant.key[name],
            None if share is None else share * box.marks,
            worth * box.marks,
            code,
            (reason,),
        )
        for name, box in variant.task.boxes.items()
    ]


def _best(
    variant: Variant, decimal: DecimalSign | None, accepted: Sequence[Accepted], answers: Mapping[str, Answer]
) -> list[Mark]:
    marks = mark_answers(variant, answers, decimal, accepted)
    if variant.corrected is None:
        return marks
    corrected = mark_answers(variant.corrected, answers, decimal, accepted)
    if prospects(corrected) <= prospects(marks):
        return marks
    return [mark._replace(reasons=(*mark.reasons, Reason("corrected"))) for mark in corrected]
