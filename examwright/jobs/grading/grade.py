"""`grade`: take in what came back, mark it, and write the results."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path

from examwright.exchange.rosters import read_present
from examwright.faults import Fault, Place
from examwright.generator.exam import Exam
from examwright.grader.collating.returns import Fate, Page
from examwright.grader.collating.seating import unplaced
from examwright.jobs.finding import find_seat
from examwright.jobs.intake.given_files import gathered, passed_over
from examwright.jobs.intake.scans import Scanned, take_scans
from examwright.jobs.intake.submissions import enter
from examwright.jobs.intake.tables import take_tables
from examwright.jobs.intake.typed_rows import Taken
from examwright.jobs.marking.marked_class import MarkedStudent, mark_class, note_old_premises
from examwright.jobs.marking.questions import HeadStart, markers_standing_by, marking_rulings
from examwright.jobs.stored_exam import seats_of, stored_exam
from examwright.jobs.tables.blank_tables import changed_tables
from examwright.jobs.tables.results import MarksTable
from examwright.jobs.tracking.ending import Ending, finish
from examwright.jobs.tracking.status import note_graded
from examwright.record import fates, issued, repeats, returned
from examwright.record.opening import Record, changing


@dataclass(frozen=True)
class Graded:
    exam: Exam
    typed: Taken
    scanned: Scanned
    fates: Sequence[Fate]  # of every file, page and bad row
    issued: int
    outcomes: Sequence[MarkedStudent]
    missing: Sequence[tuple[str, Sequence[int]]]  # a student, and the pages of their sheet that are not in
    unidentified: Sequence[Page]
    warnings: Sequence[Fault]
    ending: Ending

    @property
    def faults(self) -> list[Fault]:
        """Files that could not be read or written, though the rest was done."""
        refused = (Fault(Place(f.where), f.why, f.remedy) for f in self.fates if f.fate == "refused")
        return [*dict.fromkeys(refused), *self.ending.faults]


def grade(
    folder: Path,
    files: Sequence[Path],
    present: Path | None = None,
    id_column: str | None = None,
    absent: Sequence[str] = (),
    *,
    is_rest_blank: bool = False,
) -> Graded:
    """With no files, the folder's own answer tables are taken in if they have been typed into."""
    enter(folder)  # as a command of its own, so that undoing this one takes back no student's submission
    what = " ".join(["grade", *(file.name for file in files)])
    with (
        changing(folder, what) as record,
        gathered(paths := files or changed_tables(record)) as given,
        markers_standing_by(record) if given.tables and not given.scans else nullcontext(),
    ):
        exam = stored_exam(record)
        note_old_premises(record, exam)
        signed_in = _sign_in(record, present, id_column) if present else ()
        early = HeadStart(exam, marking_rulings(record, exam))
        typed = take_tables(
            record, exam, given.tables, id_column, is_rest_blank=is_rest_blank, on_read=early.begin
        )
        scanned = take_scans(record, given.scans)
        signed_out = _sign_out(record, absent)
        told = [*given.fates, *typed.fates, *scanned.fates]
        fates.add(record, told)
        if record.logged:
            repeats.add(record, "answers", typed.repeated)
            repeats.add(record, "pages", scanned.repeated)
        note_graded(record, [file.path for file in given.tables])
        table = MarksTable(exam)
        outcomes = mark_class(record, exam, head_start=early, on_marked=table.add)
        papers, unidentified = len(issued.serials(record)), unplaced(returned.returns(record))
        ending = finish(record, exam, outcomes, always=True, table=table)
    missing = [
        (each.id, sorted(set(each.sitting.missing.values())))
        for each in outcomes
        if not each.sitting.is_untouched
    ]
    missing = [(student, sheets) for student, sheets in missing if sheets]
    warnings = [
        *passed_over(told),
        *typed.warnings,
        *signed_in,
        *_not_absent(signed_out, outcomes),
        *_unshown(ending),
    ]
    if not paths and not any(each.sitting.has_sat for each in outcomes):
        warnings.append(Fault(Place(str(folder)), "has no answers yet", "Name the files that hold them."))
    return Graded(exam, typed, scanned, told, papers, outcomes, missing, unidentified, warnings, ending)


def _sign_in(record: Record, path: Path, id_column: str | None) -> Sequence[Fault]:
    returns = returned.returns(record)
    attendance = read_present(path, [seat.student for seat in seats_of(record, returns)], id_column)
    for student in sorted(set(attendance.present) - returns.present):
        returned.add_attendance(record, student, is_present=True)
    return attendance.warnings


def _sign_out(record: Record, students: Sequence[str]) -> list[str]:
    seats = seats_of(record, returned.returns(record)) if students else []
    found = [find_seat(seats, written).id for written in students]
    for student in found:
        returned.add_attendance(record, student, is_present=False)
    return found


def _not_absent(students: Sequence[str], outcomes: Sequence[MarkedStudent]) -> Iterator[Fault]:
    for outcome in outcomes:
        if outcome.id in students and outcome.sitting.has_sat:
            remedy = "Assign the paper to whoever sat it, or discard its pages in `examwright review`."
            yield Fault(None, f"{outcome.id} is not absent, as their answer sheet is written on", remedy)


def _unshown(ending: Ending) -> Iterator[Fault]:
    """The first student of each kind whose boxes nothing shows, or whose sources disagree."""
    for kind in ("no-column", "untouched", "conflict"):
        if own := [each for each in ending.matters if each.kind == kind]:
            more = f" (and {len(own) - 1:,} more like it: see `examwright status`)" if len(own) > 1 else ""
            yield Fault(None, own[0].problem + more, own[0].remedy)
