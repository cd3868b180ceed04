"""Where an exam stands: its next step, what is open, and the files that have been made."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Literal

from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.schedule import schedule_of
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tables.results import REPORT, RESULTS
from examwright.jobs.tracking.matters import Matter
from examwright.jobs.tracking.status import Stocktake, all_matters, matters
from examwright.jobs.workspace.bundles import BACKUP, FOLDERS
from examwright.jobs.workspace.folders import ExamFolder
from examwright.record import log
from examwright.record.opening import RECORD, Record, reading

PROOF, QUIZZES = "proof.pdf", {"moodle": "quiz-moodle.xml", "canvas": "quiz-canvas.zip"}
_FILES = (
    "print*.pdf",
    "reprint.pdf",
    PROOF,
    *QUIZZES.values(),
    "sign-in.pdf",
    "overleaf.zip",
    "keys.csv",
    "answers.xlsx",
    "links.csv",
    REPORT,
)
_RESULTS = ("grades.xlsx", "marks.csv", "flags.csv", "gradebook.csv", "mail-merge.csv", "moodle-feedback.zip")
_LAST: dict[object, Stocktake] = {}


@dataclass(frozen=True)
class Standing:
    step: Literal["set", "print", "online", "collect", "mark", "return"]
    students: Mapping[str, int] = field(default_factory=dict)  # by status
    matters: Sequence[Matter] = ()


def standing(exam: ExamFolder) -> Standing:
    if not exam.is_built:
        return Standing("print" if exam.has_questions() else "set")
    is_inside = exam.is_inside()
    with reading(exam.path) as record:
        stock = _stocktake(record)
        stored, outcomes = stock.exam, stock.outcomes
        found = all_matters(record, stock) if is_inside else matters(record, stored, outcomes, stock.flags)
        times = schedule_of(record, stored)
    students = Counter(outcome.result.status for outcome in outcomes)
    counts = {status: students[status] for status in ("complete", "review", "absent")}
    if times.is_homework and times.period("", datetime.now(UTC)) != "closed":
        return Standing("online", counts, found)
    if students["review"] or any(each.kind in ("page", "paper", "appeal") for each in found):
        return Standing("mark", counts, found)
    return Standing("return" if students["complete"] else "collect", counts, found)


def _stocktake(record: Record) -> Stocktake:
    """Each view asks, so the last one is kept. The file's time tells a restored backup from its successor."""
    file = record.folder / RECORD
    state = file, file.stat().st_mtime_ns, log.last_command(record)
    if (stock := _LAST.get(state)) is None:
        _LAST.clear()
        exam = stored_exam(record)
        stock = _LAST[state] = Stocktake(exam, mark_class(record, exam))
    return stock


def downloads(exam: ExamFolder) -> list[str]:
    """By their paths in the exam's folder. A zip of a folder is made when it is asked for."""
    patterns = (*_FILES, *(f"{RESULTS}/{name}" for name in _RESULTS))
    files = [
        path.relative_to(exam.path).as_posix() for each in patterns for path in sorted(exam.path.glob(each))
    ]
    zips = [name for name, folder in FOLDERS.items() if any((exam.path / folder).glob("*.pdf"))]
    return [*files, *(f"{name}.zip" for name in (*zips, *[BACKUP] * exam.is_built))]
