"""The mistakes that a marked class shares, each with the marks that hang on accepting it."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Literal

from examwright.context import progress
from examwright.generator.exam import Exam, Question, Task
from examwright.generator.variants import Variant
from examwright.grader.causes.catalogue import cause_by_id
from examwright.grader.causes.cause import Cause
from examwright.grader.causes.groups import FEWEST, Group, charged_step, find_groups, skipped_steps
from examwright.grader.causes.scripts import Fit, Script
from examwright.grader.marking.marks import Accepted, Mark, earned, exact_sum
from examwright.grader.marking.questions import mark_question
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.marking.questions import ACCEPTED, accepted_by
from examwright.reasons import Reason, Reasons, because
from examwright.record import rulings
from examwright.record.opening import Record
from examwright.record.rulings import Ruling

State = Literal["open", "accepted", "rejected"]
# The kinds of ruling. Only an accepted one makes its question be marked again.
KINDS: Mapping[State, str] = {"accepted": ACCEPTED, "rejected": "rejected mistake"}
_MAY_BE_MISTAKEN = ("wrong", "slip", "follow-through", "override")


@dataclass(frozen=True)
class Mistake:
    """One group of students, as it is put to the examiner."""

    name: str  # Q1a-3f2c
    question: Question
    task: Task
    cause: Cause
    fits: Mapping[str, Fit]  # by student
    steps: Mapping[str, Cause]  # the steps that could be charged, each with the cause as it would be there
    skips: tuple[str, ...]  # marked steps that the mistaken working does without
    state: State
    terms: Accepted  # those that it was accepted on, or would be
    marks: Fraction  # what accepting it gives its students, all added up
    doubts_key: bool  # most of the strong students made it

    @property
    def reasons(self) -> Reasons:
        """Its sentence, for `ReasonText`."""
        return (because("note", text=self.terms.says),) if self.terms.says else self.cause.reasons


def class_mistakes(record: Record, exam: Exam, outcomes: Sequence[MarkedStudent]) -> list[Mistake]:
    """Most marks at stake first."""
    ruled, found = group_rulings(record), list[Mistake]()
    with progress("Looking for shared mistakes", len(exam.questions)) as advance:
        for question in exam.questions:
            found += question_mistakes(exam, question, outcomes, ruled)
            advance(1)
    return by_stake(found)


def group_rulings(record: Record) -> list[Ruling]:
    return [each for kind in KINDS.values() for each in rulings.standing(record, kind).values()]


def question_mistakes(
    exam: Exam, question: Question, outcomes: Sequence[MarkedStudent], ruled: Sequence[Ruling]
) -> Iterator[Mistake]:
    label = question.label
    for task in question.tasks.values() if question.void is None else ():
        having = (each for each in outcomes if label in each.result.marks)
        sat = {each.id: each for each in having if each.sitting.variants[label].task is task}
        own = [r for r in ruled if (r.subject.split()[0], r.value["problem"]) == (label, task.problem.id)]
        yield from _in_task(exam, question, task, sat, own)


def by_stake(mistakes: Iterable[Mistake]) -> list[Mistake]:
    return sorted(mistakes, key=lambda each: (-each.marks, -len(each.fits)))


def script_of(variant: Variant, marks: Sequence[Mark]) -> Script:
    """One student's marked answers to a question, ready for trying causes on."""
    if variant.corrected is not None and any(Reason("corrected") in mark.reasons for mark in marks):
        variant = variant.corrected
    by_box = {mark.box: mark for mark in marks if mark.value is not None and mark.code != "implied"}
    own = {name: by_box[box.name] for name, box in variant.task.boxes.items() if box.name in by_box}
    written = {name: mark.value for name, mark in own.items() if mark.value is not None}
    return Script(variant, written, [name for name, mark in own.items() if mark.code in _MAY_BE_MISTAKEN])


def group_name(question: Question, cause: Cause) -> str:
    """From the mistake itself, so that it names the same group after more scripts have come in."""
    digest = hashlib.sha256(f"{cause.problem.id}\n{cause.id}".encode()).hexdigest()
    return f"{question.label}-{digest[:5]}"


def _in_task(
    exam: Exam, question: Question, task: Task, sat: Mapping[str, MarkedStudent], ruled: Sequence[Ruling]
) -> Iterator[Mistake]:
    label = question.label
    decided = {cause: each for each in ruled if (cause := cause_by_id(task, each.value["cause"]))}
    scripts = {
        student: script
        for student, each in sat.items()
        if any(mark.code in _MAY_BE_MISTAKEN for mark in each.result.marks[label])
        if (script := script_of(each.sitting.variants[label], each.result.marks[label])).numbers
    }
    groups = find_groups(task, scripts, list(decided))
    states: dict[Cause, State] = {
        c: "accepted" if each.kind == ACCEPTED else "rejected" for c, each in decided.items()
    }
    terms = {
        group.cause: accepted_by(decided[group.cause])
        if group.cause in decided
        else Accepted(group.cause.id, charged_step(task, group.cause), _slips_marks(task, group.cause))
        for group in groups
    }

    @cache  # a student may be in several groups
    def marks_with(student: str, *accepted: Accepted) -> Fraction:
        variant, answers = sat[student].sitting.variants[label], sat[student].sitting.answers
        own = {box.name: answers[box.name] for box in variant.task.boxes.values() if box.name in answers}
        return earned(mark_question(variant, own, exam.decimal, accepted))

    for group in groups:
        cause = group.cause
        others = {c: own for c, own in terms.items() if c is not cause and states.get(c) != "rejected"}
        gains = (_gain(partial(marks_with, s), terms[cause], fit, others) for s, fit in group.fits.items())
        yield Mistake(
            group_name(question, cause),
            *(question, task, cause, group.fits),
            steps={charged_step(task, each): each for each in (*group.equals[::-1], cause)},
            skips=skipped_steps(task, cause, group.fits),
            state=states.get(cause, "open"),
            terms=terms[cause],
            marks=exact_sum(gains),
            doubts_key=_is_shared_by_the_strong(label, group, sat),
        )


def _slips_marks(task: Task, cause: Cause) -> Fraction:
    """What the author allows for a named slip."""
    step = task.problem.steps[cause.steps[0]]
    if cause.slip is None or not cause.slip.marks:
        return Fraction(0)
    return cause.slip.marks / step.marks * task.worth(step.name)


def _gain(
    marks_with: Callable[..., Fraction], terms: Accepted, fit: Fit, others: Mapping[Cause, Accepted]
) -> Fraction:
    """For a student who made two mistakes, supposing that the other is accepted."""
    rest = [others[part] for part in fit.cause.parts if part in others]
    return marks_with(*rest, terms) - marks_with(*rest)


def _is_shared_by_the_strong(label: str, group: Group, sat: Mapping[str, MarkedStudent]) -> bool:
    """Most of the best third of those who filled in its boxes, by their marks on the rest of the exam.

    All who tie with the last of that third count too, so with one question it is everyone.
    """
    boxes = {f"{label}.{name}" for fit in group.fits.values() for name in fit.misses}
    rest = {
        each.id: exact_sum(marks for own, marks in each.result.questions.items() if marks and own != label)
        for each in sat.values()
        if any(mark.box in boxes and mark.value is not None for mark in each.result.marks[label])
    }
    least = min(sorted(rest.values(), reverse=True)[: max(FEWEST, len(rest) // 3)], default=0)
    strong = [student for student, marks in rest.items() if marks >= least]
    return 2 * sum(student in group.fits for student in strong) > len(strong) >= FEWEST
