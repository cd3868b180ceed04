"""`grade`: take in what came back, mark it, and write the results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from examwright.exchange.rosters import read_present
from examwright.faults import Fault, InputError, Place
from examwright.generator.geometry import Layout
from examwright.grader.returns import Page
from examwright.grader.seating import unplaced
from examwright.jobs.blank_tables import changed_tables
from examwright.jobs.marking import Outcome, mark_class
from examwright.jobs.results import write_results
from examwright.jobs.scanned_intake import Scanned, take_scans
from examwright.jobs.stored_exam import seats_of, stored_exam
from examwright.jobs.typed_intake import Taken, take_tables
from examwright.record import issued, returned
from examwright.record.opening import Record, changing
from examwright.scans.files import is_scan

_PICTURES = (".pdf", ".tif", ".tiff", ".png", ".jpg", ".jpeg")


@dataclass(frozen=True)
class Graded:
    typed: Taken
    scanned: Scanned
    issued: int
    outcomes: Sequence[Outcome]
    missing: Sequence[tuple[str, Sequence[int]]]  # a student, and the pages of their sheet that are not in
    unidentified: Sequence[Page]
    warnings: Sequence[Fault]


def grade(
    folder: Path, files: Sequence[Path], present: Path | None = None, id_column: str | None = None
) -> Graded:
    """With no files, the folder's own answer tables are taken in if they have been typed into."""
    with changing(folder, " ".join(["grade", *(file.name for file in files)])) as record:
        paths = list(_each_file(files)) or changed_tables(record)
        scans = [path for path in paths if path.suffix.lower() in _PICTURES or is_scan(path)]
        exam = stored_exam(record)
        typed = take_tables(record, exam, [path for path in paths if path not in scans], id_column)
        warnings = [*typed.warnings, *(_sign_in(record, present, id_column) if present else ())]
        scanned = take_scans(record, scans)
        outcomes = mark_class(record, exam)
        papers, layouts = issued.papers(record), issued.layouts(record)
        unidentified = unplaced(returned.returns(record))
        record.commit()
        write_results(folder, exam, outcomes)
    missing = [(each.id, _missing_pages(each, layouts)) for each in outcomes if each.sitting.missing]
    warnings += _overruled(typed, outcomes)
    return Graded(typed, scanned, len(papers), outcomes, missing, unidentified, warnings)


def _each_file(paths: Sequence[Path]) -> Iterator[Path]:
    for path in dict.fromkeys(paths):
        if path.is_dir():
            inside = sorted(each for each in path.iterdir() if each.suffix.lower() in _PICTURES)
            if not inside:
                raise InputError(Place(str(path)), "is a folder with no scans in it", "Name the files.")
            yield from inside
        elif path.is_file():
            yield path
        else:
            raise InputError(Place(str(path)), "there is no such file", "Check its name and folder.")


def _sign_in(record: Record, path: Path, id_column: str | None) -> Sequence[Fault]:
    returns = returned.returns(record)
    attendance = read_present(path, [seat.student for seat in seats_of(record, returns)], id_column)
    for student in sorted(set(attendance.present) - returns.present):
        returned.add_attendance(record, student, is_present=True)
    return attendance.warnings


def _missing_pages(outcome: Outcome, layouts: dict[int, Layout]) -> list[int]:
    paper, missing = outcome.sitting.seat.paper, set(outcome.sitting.missing)
    boxes = layouts[paper.printings[-1].layout].boxes if paper else ()
    return sorted({box.sheet for box in boxes if box.name in missing})


def _overruled(typed: Taken, outcomes: Sequence[Outcome]) -> Iterator[Fault]:
    decisions = {outcome.id: outcome.sitting.decisions for outcome in outcomes}
    for each in typed.corrections:
        decided = decisions[each.student].get(each.box)
        if decided is not None and not decided.decision.is_clear:
            yield Fault(
                None,
                f"{each.box} of {each.student} has changed, but {decided.who}'s decision on it still stands",
                "Use `examwright override --clear` to mark the new answer.",
            )
