"""A student's marked paper, once it is due, and their appeals against it."""

import secrets
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from examwright import limits
from examwright.grader.marking.totals import result_of
from examwright.jobs.marking.marked_class import MarkedStudent, mark_class
from examwright.jobs.marking.questions import mark_one
from examwright.jobs.online.homework import RefusedError, Visit
from examwright.jobs.online.submitting import printable
from examwright.jobs.returning.feedback import scanned_pages
from examwright.jobs.reviewing.queue import rival_copies
from examwright.record import issued, log, online, returned
from examwright.record.comments import comments
from examwright.record.online.appeals import Appeal, appeals, lodge, lodged
from examwright.record.opening import BusyError, reading
from examwright.templates.content.scripts import ScannedPage

_PATIENCE = 3.0  # seconds to wait for the record


@dataclass(frozen=True)
class MarkedPaper:
    outcome: MarkedStudent
    pages: Sequence[ScannedPage]
    appeals: Sequence[Appeal]


def marked_paper(folder: Path, visit: Visit) -> MarkedPaper | None:
    """None while their marks are being changed, or the work that is filed as theirs may be someone else's."""
    if not visit.is_entered:
        return None
    with suppress(BusyError), reading(folder, patience=_PATIENCE) as record:
        if log.last_command(record) != visit.room.revision:  # their pages may have been moved since
            return None
        (outcome,) = mark_class(record, visit.exam, only=[visit.seat])
        sitting = outcome.sitting
        if sitting.hold or sitting.row_hold or rival_copies(sitting):
            return None
        pages = scanned_pages(
            sitting.seat, issued.layouts(record), comments(record), lambda page: str(page.id)
        )
        own = [each for each in appeals(record) if each.seat == visit.seat.id]
        return MarkedPaper(outcome if sitting.has_sat else _left_blank(visit, outcome), list(pages), own)
    return None


def _left_blank(visit: Visit, absent: MarkedStudent) -> MarkedStudent:
    """So that one who submitted nothing still gets the solution."""
    marks = {each.question.label: mark_one(each, {}, visit.exam.decimal, ()) for each in visit.variants}
    return replace(absent, result=replace(result_of(visit.exam, marks, {}), status="absent"))


def page_picture(folder: Path, paper: MarkedPaper, number: int) -> bytes | None:
    if all(each.page.id != number for each in paper.pages):
        return None
    with reading(folder, patience=_PATIENCE) as record:
        return returned.picture(record, number)


def solutions_due(folder: Path, visit: Visit) -> set[str]:
    """The labels of the questions whose solution may be shown, which is noted.

    One is held back while a student who has the very same numbers may still answer.
    """
    room, schedule = visit.room, visit.room.schedule
    later = (
        room.seats.get(each) for each in schedule.extensions if schedule.period(each, visit.now) != "closed"
    )
    to_come = [variant.draw for seat in later if seat for variant in room.variants(seat)]
    due = {
        each.question.label for each in visit.variants if schedule.with_solutions and each.draw not in to_come
    }
    if due:
        with online.opened(folder) as stored:
            stored.note_solution(visit.seat.id, visit.numbers)
    return due


def appeal(folder: Path, visit: Visit, paper: MarkedPaper, box: str, text: str) -> None:
    """One at a time on a box. A second click stores nothing more."""
    text = "\n".join(map(printable, text.strip().splitlines()))
    if box not in visit.boxes or not text.strip():
        raise RefusedError("appeal_empty")
    if len(text) > limits.APPEAL_CHARACTERS:
        raise RefusedError("appeal_long")
    answered = {each.key for each in paper.appeals if each.reply is not None}
    with online.opened(folder) as stored:
        before = [each for each in lodged(stored) if (each.seat, each.box) == (visit.seat.id, box)]
        if before and before[-1].text == text:
            return
        if len(before) >= limits.APPEALS or any(each.key not in answered for each in before):
            raise RefusedError("appeal_again")
        at = visit.now.isoformat(timespec="seconds")
        lodge(stored, Appeal(secrets.token_hex(8), visit.seat.id, box, text, at))
