"""Changing a rubric after marking has begun. Every script with ticks then earns what they are worth now."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from examwright.faults import InputError
from examwright.generator.exam import Box
from examwright.grader.collating.rubrics import FIRST_ADDED, LineChange, RubricLine, authored, subject_of
from examwright.grader.collating.sittings import Sitting
from examwright.grader.marking.marks import printed
from examwright.jobs.reviewing.changes.deciding import box_of, checked_words, marks_from
from examwright.jobs.reviewing.changes.stamps import stale
from examwright.jobs.reviewing.session import Changed, Edit
from examwright.jobs.reviewing.snapshot import ClassSnapshot, load_snapshot
from examwright.jobs.reviewing.words import say
from examwright.record import rubrics

MOST_LINES = 30


@dataclass(frozen=True)
class WantedLine:
    number: int | None  # None for a new one
    says: str | None
    marks: str


@dataclass(frozen=True)
class Rubric:
    seat: str  # any student who has it
    box: str
    seen: str  # its stamp
    lines: tuple[WantedLine, ...]


def change_rubric(wanted: Rubric, edit: Edit) -> Changed:
    sitting = edit.before.outcome(wanted.seat).sitting
    box, subject = box_of(sitting, wanted.box), _subject(sitting, wanted.box)
    now, kept = sitting.rubric(box), [line.number for line in wanted.lines if line.number is not None]
    if wanted.seen != rubric_stamp(now):
        raise stale(say("rubric_changed", box=box.name))
    if not now or kept != [line.number for line in now] or len(wanted.lines) > MOST_LINES:
        raise InputError(None, f"{box.name} has no such rubric", "Load the page again.")
    # A number is never used twice, as ticks may remain from a line whose adding was undone.
    used = (*kept, *times_ticked(edit.before, sitting, box.name))
    rubrics.put(edit.record, subject, list(_changes(box, now, wanted.lines, max(*used, FIRST_ADDED - 1))))
    return Changed(load_snapshot(edit.record))


def rubric_stamp(lines: Sequence[RubricLine]) -> str:
    return hashlib.sha256(ascii(lines).encode()).hexdigest()[:12]


def times_ticked(snapshot: ClassSnapshot, sitting: Sitting, name: str) -> Counter[int]:
    """By line, among the students who have the same problem."""
    subject = _subject(sitting, name)
    decided = (each.sitting for each in snapshot.sat if name in each.sitting.decisions)
    alike = (each for each in decided if name.partition(".")[0] in each.variants)
    return Counter(
        n for own in alike if _subject(own, name) == subject for n in own.decisions[name].decision.ticks
    )


def _subject(sitting: Sitting, name: str) -> str:
    return subject_of(name, sitting.variants[name.partition(".")[0]])


def _changes(
    box: Box, now: Sequence[RubricLine], wanted: Sequence[WantedLine], last: int
) -> Iterator[LineChange]:
    exact = {line.number: line.marks for line in now}
    for line in wanted:
        number = (last := last + 1) if line.number is None else line.number
        is_as_shown = number in exact and line.marks.strip() == str(printed(exact[number]))
        marks = exact[number] if is_as_shown else marks_from(line.marks, box.marks)
        if marks > box.marks and not is_as_shown:
            raise InputError(
                None, f"{box.name} is out of {printed(box.marks)}", "Give a line no more than that."
            )
        share = marks / (box.marks or 1)
        if number >= FIRST_ADDED:
            if not (says := checked_words(line.says or "")):
                raise InputError(None, "A line has no words", "Say what earns its marks.")
            yield LineChange(number, says, share)
        elif marks != box.scaled(box.step.rule.rubric[number].marks):
            yield LineChange(number, authored(box, number), share)
