"""`answers.csv` and `answers.xlsx`: tables to type into, which are never overwritten once changed."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from examwright.exchange.students import loose_key
from examwright.exchange.tables.writing import CellValue, csv_bytes, workbook_bytes
from examwright.faults import Fault, Place
from examwright.generator.exam import Exam
from examwright.grader.collating.seating import Seat
from examwright.jobs.stored_exam import seats_of
from examwright.record import returned
from examwright.record.opening import Record
from examwright.workers import aside

TABLES = ("answers.csv", "answers.xlsx")
_NOTE = "blank tables"


def unit_labels(exam: Exam) -> dict[str, str]:
    """For each box's header. It has none where the problems of a pool disagree."""
    labels: dict[str, set[str]] = {}
    for box in (box for task in exam.tasks for box in task.boxes.values()):
        labels.setdefault(box.name, set()).add(box.step.unit.label if box.prints_unit else "")
    return {name: own.pop() if len(own) == 1 else "" for name, own in labels.items()}


def changed_tables(record: Record) -> list[Path]:
    """Those that somebody has typed into, or at least saved."""
    paths = (record.folder / name for name in TABLES)
    return [path for path in paths if path.is_file() and _digest(path.read_bytes()) not in _ours(record)]


class BlankTables:
    """A workbook is slow to make, so a folder's first is begun at once."""

    def __init__(self, record: Record, exam: Exam) -> None:
        labels = (f"{box} ({unit})" if unit else box for box, unit in unit_labels(exam).items())
        header, seats = ["student", "name", *labels], seats_of(record, returned.returns(record))
        rows: list[list[CellValue]] = [[*start, *[None] * (len(header) - 2)] for start in _row_starts(seats)]
        workbook = partial(workbook_bytes, exam.title, header, rows, range(len(header)), record.code)
        self._record, self._table = record, csv_bytes(header, rows)
        self._workbook = workbook if (record.folder / TABLES[1]).is_file() else aside(workbook)

    def to_write(self) -> tuple[dict[str, bytes], list[Fault]]:
        """The record learns them first, so a stop before they are written mistakes none for typed."""
        record, table = self._record, self._table
        ours, changed, blank = _ours(record), changed_tables(record), _digest(table)
        files = {}
        for path in (record.folder / name for name in TABLES):
            if path not in changed and not (path.is_file() and ours[_digest(path.read_bytes())] == blank):
                files[path.name] = table if path.suffix == ".csv" else self._workbook()
        record.set_note(_NOTE, json.dumps(ours | {_digest(each): blank for each in (table, *files.values())}))
        remedy = "Add the new students or boxes to it yourself, or move it away and build again."
        left = () if blank in ours else changed
        return files, [
            Fault(Place(str(path)), "has been changed, so it was left alone", remedy) for path in left
        ]


def _row_starts(seats: Sequence[Seat]) -> Iterator[tuple[str, str]]:
    """The ID and the name. A number that is both a student's and a paper's never stands without a name."""
    students = {loose_key(seat.id) for seat in seats if not seat.is_stand_in}
    papers = {loose_key(seat.paper.label) for seat in seats if seat.paper and seat.holds_nameless_paper}
    for seat in seats:
        if seat.paper and _has_row(seat):
            is_unclear = (
                not seat.student.name and loose_key(seat.id) in students and loose_key(seat.id) in papers
            )
            yield (
                f"paper-{seat.paper.label}" if is_unclear and seat.holds_nameless_paper else seat.id,
                seat.student.name,
            )


def _has_row(seat: Seat) -> bool:
    return not seat.is_stand_in or (seat.paper is not None and seat.paper.kind in ("variant", "unnamed"))


def _ours(record: Record) -> dict[str, str]:
    """The digest of each file that we wrote, with that of its table: a workbook's bytes differ each time."""
    return dict(json.loads(record.note(_NOTE) or "{}"))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]
