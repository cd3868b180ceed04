"""`settle`: a person has looked at a matter of `status`, and lets things stand as they are."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from examwright.faults import InputError, suggest
from examwright.generator.exam import Exam
from examwright.grader.collating.returns import Decision, Fate
from examwright.grader.collating.sittings import Sitting
from examwright.jobs.grading.override import decide
from examwright.jobs.marking.mark_changes import MarkChange, changes
from examwright.jobs.marking.marked_class import MarkedStudent, mark_class
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tracking.ending import Ending, finish
from examwright.jobs.tracking.matters import SETTLED, Matter
from examwright.jobs.tracking.status import Stocktake, all_matters
from examwright.record import fates, returned, rulings
from examwright.record.online.appeals import add_reply, appeals
from examwright.record.opening import Record, changing

_NEED_ONLY_A_LOOK = ("flag", "solution", "open", "draft", "grades", "rules", "stale", "edit", "table")


@dataclass(frozen=True)
class Settled:
    matters: Sequence[Matter]
    changes: Sequence[MarkChange]
    ending: Ending


def settle(folder: Path, keys: Sequence[str], reply: str = "") -> Settled:
    """A key names one matter, as `flag:101` does, or all of a kind. `reply` goes to those who appealed."""
    with changing(folder, " ".join(["settle", *keys])) as record:
        exam = stored_exam(record)
        before = mark_class(record, exam)
        found = all_matters(record, Stocktake(exam, before))
        for key in keys:
            if not any(key in (each.key, each.kind) for each in found):
                raise InputError(None, f"`status` has no {key}", suggest(key, (each.key for each in found)))
        chosen = [each for each in found if each.key in keys or each.kind in keys]
        if reply and all(each.kind != "appeal" for each in chosen):
            raise InputError(None, "only an appeal takes a reply", "Leave out --reply.")
        settle_in(record, exam, before, chosen, reply)
        after = mark_class(record, exam)
        return Settled(chosen, changes(exam, before, after), finish(record, exam, after))


def settle_in(
    record: Record, exam: Exam, outcomes: Sequence[MarkedStudent], matters: Sequence[Matter], reply: str = ""
) -> None:
    """The caller marks again."""
    sittings = {each.id: each.sitting for each in outcomes}
    for matter in matters:
        if matter.kind in _NEED_ONLY_A_LOOK:
            rulings.add(
                record, SETTLED, matter.key, matter.fingerprint, f"let it stand that {matter.problem}"
            )
        elif matter.kind == "appeal":
            for appeal in appeals(record):
                if appeal.reply is None and (appeal.seat, appeal.box) == (*matter.students, *matter.boxes):
                    add_reply(record, appeal, reply)
        elif matter.kind == "file":
            fates.add(record, [Fate(matter.subject, None, "settled")])
        elif matter.kind == "no-answers":
            for student in matter.students:
                returned.add_attendance(record, student, is_present=False)
        elif matter.kind in ("decision", "emptied"):
            sitting = sittings[matter.students[0]]
            for target in matter.boxes:
                decide(record, exam, sitting, target, _as_it_stands(sitting, target, matter))
        else:
            raise InputError(None, f"{matter.key} cannot be left as it is", matter.remedy)


def _as_it_stands(sitting: Sitting, target: str, matter: Matter) -> Decision:
    last = sitting.decisions[target].decision if target in sitting.decisions else Decision()
    if last.is_clear and matter.kind == "decision":
        raise InputError(None, f"{matter.key} cannot be left as it is", matter.remedy)
    return replace(last, written=sitting.answers[target].text) if matter.kind == "emptied" else last
