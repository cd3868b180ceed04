"""A student's feedback: their own questions, each mark with its reason, and the solution."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import takewhile

from examwright.faults import InputError
from examwright.generator.exam import Exam, Task
from examwright.generator.variants import Variant
from examwright.grader.collating.sittings import Sitting
from examwright.grader.marking.marks import Mark
from examwright.grader.marking.totals import TOTAL, Result, out_of
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.values import Value, same
from examwright.templates.content.key import TaskKey
from examwright.templates.content.model import (
    Equation,
    Line,
    Verdict,
    WorkedPart,
    WorkedQuestion,
    WorkedStep,
)
from examwright.templates.content.own_working import OwnStep, own_working
from examwright.templates.content.statement import marks_number
from examwright.templates.content.verdicts import Verdicts, ticks_of
from examwright.templates.spans import Span, Typed, joined
from examwright.templates.wording import wording_of


@dataclass(frozen=True)
class MarkedQuestion:
    worked: WorkedQuestion  # with a verdict on each box
    score: str
    remark: Span  # a few words for the summary, as "Not attempted"
    notice: Span  # what is said above the marks


@dataclass(frozen=True)
class Feedback:
    name: str
    id: str
    is_provisional: bool
    total: str
    grade: str
    notes: tuple[Span, ...]
    questions: tuple[MarkedQuestion, ...]

    @property
    def verdicts(self) -> dict[str, Verdict]:
        """By box."""
        steps = (step for question in self.questions for step in question.worked.steps)
        return {step.box.name: step.verdict for step in steps if step.box and step.verdict}


class ExamFeedback:
    """Made once for an exam. Without solutions, nothing that it gives holds a line of the key."""

    def __init__(self, exam: Exam, keys: Mapping[Task, TaskKey], *, with_solutions: bool) -> None:
        self._exam, self._keys, self._with_solutions = exam, keys, with_solutions
        self._say = wording_of(exam.files).phrases("feedback")
        self._verdicts = Verdicts(exam, with_solutions=with_solutions)

    def of(self, sitting: Sitting, result: Result) -> Feedback:
        return Feedback(
            name=sitting.seat.student.name,
            id=sitting.seat.student.id,
            is_provisional=result.status == "review",
            total=self._verdicts.score(result.total, out_of(self._exam)),
            grade=result.grade,
            notes=(*self._notes(result), *self._verdicts.note(sitting, TOTAL)),
            questions=tuple(self._question(label, sitting, result) for label in result.marks),
        )

    def _notes(self, result: Result) -> Iterator[Span]:
        exam, say = self._exam, self._say
        for section in (each for each in exam.sections if each.has_choice):
            say_of = wording_of(exam.files).phrases("conventions") if section.name else say
            yield say_of("best", name=section.name, count=section.answer_any)
        if result.made_up_for:
            yield say("made_up", questions=", ".join(result.made_up_for))
        if TOTAL in result.overrides:
            yield (say("own_total"), " ", Typed(result.overrides[TOTAL].note))
        else:
            if exam.scale_to not in (None, exam.marks):
                yield say("scaled", most=marks_number(exam.marks, exam.decimal))
            if exam.round_to is not None:
                yield say("rounded", step=marks_number(exam.round_to, exam.decimal))
        if not self._with_solutions:
            yield say("withheld")

    def _question(self, label: str, sitting: Sitting, result: Result) -> MarkedQuestion:
        issued = sitting.variants[label]
        marks = {mark.box: mark for mark in result.marks[label]}
        marked = _as_marked(issued, marks)
        picks = _own_picks(marked, marks) if self._with_solutions else {}
        key = self._keys[issued.task]
        worked = key.question(label, _having(marked, picks).key, marked, is_corrected=marked is not issued)
        is_attempted = any(mark.written or mark.marks or mark.is_pending for mark in marks.values())
        is_marked = is_attempted and issued.question.void is None
        verdicts = dict(self._verdicts.of(worked, marked, marks, sitting, picks)) if is_marked else {}
        by_step = {name: marks[box.name] for name, box in issued.task.boxes.items()}
        own = own_working(marked, by_step) if is_marked and self._with_solutions else {}

        def step_of(step: WorkedStep) -> WorkedStep:
            lines = self._with_own(key, step, own.get(step.name)) if self._with_solutions else ()
            if step.box is not None and step.box.step.rule.rubric:
                ticks = ticks_of(sitting, by_step[step.name]) if is_marked else None
                lines = tuple(self._verdicts.rubric(lines, sitting.rubric(step.box), ticks))
            return WorkedStep(step.name, step.label, step.box, None, lines, verdicts.get(step.name))

        parts = tuple(
            WorkedPart(
                part.name,
                tuple(step_of(step) for step in part.steps if self._with_solutions or step.name in verdicts),
            )
            for part in worked.parts
        )
        remark = self._remark(issued, result, is_attempted)
        override = None if issued.question.void else result.overrides.get(label)
        most = Fraction(0) if issued.question.void == "drop" else issued.question.marks
        return MarkedQuestion(
            replace(worked, parts=parts, givens=worked.givens if self._with_solutions else ()),
            self._verdicts.score(result.questions[label], most),
            remark,
            (self._say("own_marks"), " ", Typed(override.note))
            if override
            else joined(" ", [remark] * bool(remark) + self._verdicts.note(sitting, label)),
        )

    def _with_own(self, key: TaskKey, step: WorkedStep, own: OwnStep | None) -> tuple[Line, ...]:
        """The student's line goes just above the key's last, so that the two can be compared."""
        working = list(takewhile(lambda line: isinstance(line, Equation), step.lines))
        last = len(working) - 1
        if own is None or not working or not isinstance(keys := working[last], Equation):
            return step.lines
        try:
            yours = Equation(key.lines.line(step.name, own.formula, own.values), whose=self._say("yours"))
        except FAILURES:
            return step.lines
        return (*step.lines[:last], yours, replace(keys, whose=self._say("keys")), *step.lines[last + 1 :])

    def _remark(self, variant: Variant, result: Result, is_attempted: bool) -> Span:
        question = variant.question
        if question.void is not None:
            return self._say("dropped" if question.void == "drop" else "credited")
        if not is_attempted and question.label not in result.overrides:
            return self._say("not_attempted")
        if question.label not in result.counted and result.status == "complete":
            return self._say("not_counted")
        return ""


def _as_marked(variant: Variant, marks: Mapping[str, Mark]) -> Variant:
    """With the correction from the hall, if that is the key that the student's marks came from."""
    boxes = variant.task.boxes.items()
    if variant.corrected is None or all(same(marks[box.name].key, variant.key[name]) for name, box in boxes):
        return variant
    return variant.corrected


def _own_picks(variant: Variant, marks: Mapping[str, Mark]) -> dict[str, Value]:
    """The student's right `design` picks, where they are not those that the key would go on from."""
    picks: dict[str, Value] = {}
    for name, box in variant.task.boxes.items():
        mark = marks[box.name]
        if box.step.rule.candidates and mark.code == "correct" and mark.value is not None:
            with suppress(InputError, *FAILURES):
                key = _having(variant, picks).key
                if not same(mark.value, key[name]) and key.accepts(name, mark.value):
                    picks[name] = _having(variant, picks | {name: mark.value}).key[name]
    return picks


def _having(variant: Variant, picks: Mapping[str, Value]) -> Variant:
    if not picks:
        return variant
    return Variant(variant.question, replace(variant.draw, givens={**variant.draw.givens, **picks}))
