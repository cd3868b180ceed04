"""What the LMS's gradebook should say of each student, and where it does not. This needs no extra."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from examwright.exchange.tables.grids import first_few
from examwright.faults import InputError
from examwright.generator.exam import Exam
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import out_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.schedule import schedule_of
from examwright.jobs.tracking.matters import Matter
from examwright.jobs.tracking.written import scores_of
from examwright.lti.settings import SETTINGS, read_settings
from examwright.record import online
from examwright.record.online import accounts
from examwright.record.online.accounts import Cell
from examwright.record.opening import Record

NOTHING = json.dumps({"activityProgress": "Initialized", "gradingProgress": "NotReady"})


def listed_cells(folder: Path) -> list[Cell]:
    """An activity that is taken out of the settings is sent nothing more."""
    if not (folder / SETTINGS).exists():
        return []
    cells = accounts.cells(folder)
    with suppress(InputError):  # `status` must still work; sending tells of the fault
        activities = read_settings(folder).activities
        return [cell for cell in cells if cell.activity in activities]
    return cells


def wanted_scores(
    record: Record, exam: Exam, outcomes: Sequence[MarkedStudent], held_back: Mapping[str, str]
) -> dict[str, str]:
    """By student, as JSON. A score with no number in it clears the one that the LMS has.

    The LMS shows a total at once, so it is given none that the student may not see yet.
    """
    schedule, now, totals = schedule_of(record, exam), datetime.now(UTC), scores_of(outcomes, held_back)
    with online.opened(record.folder) as stored:
        submitted = {each.seat: each.at for each in stored.submissions_but(())}
    wanted = {}
    for student in (each.id for each in outcomes if each.sitting.has_sat):
        score: dict[str, object] = {"activityProgress": "Completed", "gradingProgress": "PendingManual"}
        if student in totals and schedule.shows_total(student, now):
            numbers = {"scoreGiven": float(totals[student]), "scoreMaximum": float(printed(out_of(exam)))}
            score |= {"gradingProgress": "FullyGraded", **numbers}
        if student in submitted:  # or else Canvas would count the work late, by when its score came
            score["submission"] = {"submittedAt": submitted[student]}
        wanted[student] = json.dumps(score)
    return wanted


def behind(cells: Sequence[Cell], wanted: Mapping[str, str]) -> list[Cell]:
    return [cell for cell in cells if (cell.sent or NOTHING) != wanted.get(cell.seat, NOTHING)]


def lms_matters(
    record: Record, exam: Exam, outcomes: Sequence[MarkedStudent], held_back: Mapping[str, str]
) -> Iterator[Matter]:
    if not (cells := listed_cells(record.folder)):
        return
    wanted = wanted_scores(record, exam, outcomes, held_back)
    if late := behind(cells, wanted):
        students = tuple(dict.fromkeys(cell.seat for cell in late))
        why = next((f": {cell.trouble}" for cell in late if cell.trouble), "")
        problem = f"the LMS's gradebook is out of date for {first_few(students)}{why}"
        remedy = f"If serve has stopped, run: examwright lti {record.folder} --send"
        yield Matter("stale", "lms", problem, remedy, students)
    if strangers := tuple(sorted(wanted.keys() - {cell.seat for cell in cells})):
        problem = f"the LMS gets no mark for {first_few(strangers)}, who never came in through it"
        remedy = "Have them open the activity once, or use examwright gradebook."
        yield Matter("stale", "lms accounts", problem, remedy, strangers)
