"""`status`: all that stands between an exam and its final marks."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from examwright.faults import InputError
from examwright.generator.exam import Bundle, Exam
from examwright.generator.loading import load_exam
from examwright.grader.analysis.copying import Flag
from examwright.jobs.marking.flagging import flags_of
from examwright.jobs.marking.marked_class import MarkedStudent, mark_class
from examwright.jobs.stored_exam import exam_file, stored_exam
from examwright.jobs.tables.blank_tables import changed_tables
from examwright.jobs.tables.results import RESULT_TABLES, RESULTS, are_results_current
from examwright.jobs.tracking.lms_scores import lms_matters
from examwright.jobs.tracking.matters import Matter, class_matters, held_back_of, unsettled
from examwright.jobs.tracking.written import out_of_date
from examwright.problem_bank import shipped
from examwright.record.opening import Record, reading


@dataclass(frozen=True)
class Status:
    exam: Exam
    students: Mapping[str, int]  # how many are complete, in review and absent
    matters: Sequence[Matter]


class Stocktake:
    """The slow part of `status`. It holds for as long as the record does not change."""

    def __init__(self, exam: Exam, outcomes: Sequence[MarkedStudent]) -> None:
        self.exam, self.outcomes, self.flags = exam, outcomes, flags_of(outcomes)
        self._current: list[str] | None = None  # the digests of tables that were found up to date

    def are_results_current(self, folder: Path) -> bool:
        try:
            digests = [_digest(folder / RESULTS / name) for name in RESULT_TABLES]
        except OSError:
            return False
        if digests != self._current and are_results_current(folder, self.exam, self.outcomes, self.flags):
            self._current = digests
        return digests == self._current


def status(folder: Path) -> Status:
    with reading(folder) as record:
        exam = stored_exam(record)
        outcomes = mark_class(record, exam)
        counts = Counter(each.result.status for each in outcomes)
        students = {name: counts[name] for name in ("complete", "review", "absent")}
        return Status(exam, students, all_matters(record, Stocktake(exam, outcomes)))


def matters(
    record: Record, exam: Exam, outcomes: Sequence[MarkedStudent], flags: Sequence[Flag] | None = None
) -> list[Matter]:
    """Those that the record alone shows."""
    found = class_matters(record, exam, outcomes, flags_of(outcomes) if flags is None else flags)
    held_back = held_back_of(outcomes, found)
    stale = [*out_of_date(record, outcomes, held_back), *lms_matters(record, exam, outcomes, held_back)]
    return found + unsettled(record, stale)


def all_matters(record: Record, stock: Stocktake) -> list[Matter]:
    """Also those that take a look at the folder's tables and the exam's own files."""
    looked_at = [*not_taken_in(record, stock.exam), *_stale_results(record, stock)]
    return matters(record, stock.exam, stock.outcomes, stock.flags) + unsettled(record, looked_at)


def not_taken_in(record: Record, exam: Exam) -> list[Matter]:
    """Changes to files, which would change marks if the record had them."""
    return unsettled(record, [*_ungraded_tables(record), *_edits(record, exam)])


def note_graded(record: Record, paths: Iterable[Path]) -> None:
    """Which versions of the folder's own answer tables have been taken in."""
    given = {path.resolve() for path in paths}
    for path in changed_tables(record):
        if path.resolve() in given:
            record.set_note(f"graded {path.name}", _digest(path))


def _ungraded_tables(record: Record) -> Iterator[Matter]:
    for path in changed_tables(record):
        if record.note(f"graded {path.name}") != _digest(path):
            problem = f"{path.name} has been changed, and not graded since"
            yield Matter("table", path.name, problem, f"Run: examwright grade {record.folder}")


def _edits(record: Record, exam: Exam) -> Iterator[Matter]:
    try:
        file = exam_file(record)
    except InputError:  # the record does not need it
        return
    try:
        is_edited = file.parent != shipped.PAPERS and _own_files(load_exam(file).bundle) != _own_files(
            exam.bundle
        )
    except InputError:
        is_edited = True
    if is_edited:
        problem = f"{file.name} or one of its problems has been edited, and the record does not have the edit"
        yield Matter(
            "edit", "", problem, f"Before the exam, build again. After it: examwright regrade {record.folder}"
        )


def _own_files(bundle: Bundle) -> Bundle:
    """Without the shipped problems, which change with each release."""
    return {key: content for key, content in bundle.items() if not key[0] or key[0].endswith(".toml")}


def _stale_results(record: Record, stock: Stocktake) -> Iterator[Matter]:
    if any(each.sitting.has_sat for each in stock.outcomes) and not stock.are_results_current(record.folder):
        problem = f"the tables in {RESULTS} are out of date"
        yield Matter("stale", RESULTS, problem, f"Close them, and run: examwright grade {record.folder}")


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:32]
