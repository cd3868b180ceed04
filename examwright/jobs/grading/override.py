"""`override`: a person's decision on a box, a question or a total."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from examwright import limits
from examwright.faults import Fault, InputError
from examwright.generator.exam import Box, Exam
from examwright.grader.collating.returns import Decision, Page
from examwright.grader.collating.sittings import NOT_HANDED_IN, Sitting
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import TOTAL, out_of
from examwright.jobs.finding import find_name, find_seat
from examwright.jobs.marking.mark_changes import MarkChange, changes
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tracking.ending import Ending, finish
from examwright.record import returned
from examwright.record.opening import Record, changing


@dataclass(frozen=True)
class Overridden:
    changes: Sequence[MarkChange]
    warnings: Sequence[Fault]
    ending: Ending


def override(folder: Path, student: str, target: str, decision: Decision) -> Overridden:
    with changing(folder, "override") as record:
        exam = stored_exam(record)
        before = mark_class(record, exam)
        seat = find_seat([each.sitting.seat for each in before], student)
        sitting = next(each.sitting for each in before if each.id == seat.id)
        target = find_name(target, worth(exam, sitting), f"box or question of {seat.id}")
        last = sitting.decisions[target].decision if target in sitting.decisions else Decision()
        if decision.marks is not None and last.note != NOT_HANDED_IN and target not in sitting.doubts:
            decision = replace(decision, written=last.written)
        decide(record, exam, sitting, target, decision)
        after = mark_class(record, exam)
        ending = finish(record, exam, after)
    above = next((each.result.overrides for each in after if each.id == seat.id), {})
    problem = _why_idle(sitting, target, above, is_idle_clear=decision.is_clear and last.is_clear)
    warnings = [Fault(None, problem, "No total changes.")] if problem else []
    return Overridden(changes(exam, before, after), warnings, ending)


def _why_idle(sitting: Sitting, target: str, wholes: Container[str], *, is_idle_clear: bool) -> str:
    label = target.partition(".")[0]
    if is_idle_clear:
        return f"there was no decision on {target} to clear"
    if label in sitting.variants and sitting.variants[label].question.void:
        return f"{label} is void"
    above = (each for each in (TOTAL, label) if each != target and each in wholes)
    return next((f"the marks given for the whole of {each} still stand" for each in above), "")


def boxes_of(sitting: Sitting) -> dict[str, Box]:
    return {box.name: box for variant in sitting.variants.values() for box in variant.task.boxes.values()}


def worth(exam: Exam, sitting: Sitting) -> dict[str, Fraction]:
    """All that a decision can be about, with the most marks that each can have."""
    boxes = {name: box.marks for name, box in boxes_of(sitting).items()}
    questions = {label: each.question.marks for label, each in sitting.variants.items()}
    return boxes | questions | {TOTAL: out_of(exam)}


def decide(
    record: Record, exam: Exam, sitting: Sitting, target: str, decision: Decision, page: Page | None = None
) -> None:
    """Store the whole new state of one of `worth`'s targets. The caller marks again.

    It goes wherever its page goes: the one that showed the answer, or the unread `page` that was typed in.
    """
    most = worth(exam, sitting)[target]
    if decision.written is not None and "." not in target:
        raise InputError(
            None, f"nothing is written in {target} itself", "Name one of its boxes, or give marks."
        )
    if len(decision.written or "") > limits.ANSWER_CHARACTERS:
        raise InputError(None, f"the text is over {limits.ANSWER_CHARACTERS} characters long", "Shorten it.")
    if (marks := decision.marks) is not None:
        # 0.67 is full marks for a box of 2/3, as that is how it prints.
        if marks in (printed(most), printed(most, 4)):
            decision = replace(decision, marks=most)
        elif not 0 <= marks <= most:
            raise InputError(
                None, f"{target} is out of {printed(most)}", f"Give from 0 to {printed(most)} marks."
            )
    returned.add_decision(
        record, sitting.owner_of(target), target, decision, page or sitting.pages.get(target)
    )
