"""Reading answer tables into rows, each with the student or the paper that it is for."""

from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from examwright.exchange import headings
from examwright.exchange.answer_layouts import NoAnswersError, WrittenRow, WrittenTable, find_answers
from examwright.exchange.answers import match_answers
from examwright.exchange.students import loose_key
from examwright.faults import Fault, InputError
from examwright.generator.exam import Exam
from examwright.generator.issued import IssuedPaper
from examwright.grader.collating.returns import Fate
from examwright.grader.collating.seating import Seat
from examwright.jobs.intake.given_files import GivenFile
from examwright.jobs.intake.other_exams import check_is_ours
from examwright.jobs.intake.row_keys import RowKeys
from examwright.jobs.intake.typed_rows import Known, Row, Table, Taken, store_tables
from examwright.jobs.stored_exam import draws_of, earlier_exams, seats_of
from examwright.jobs.tables.blank_tables import unit_labels
from examwright.record import returned
from examwright.record.opening import Record


class _Read(NamedTuple):
    table: Table | None
    fates: Sequence[Fate]
    warnings: Sequence[Fault] = ()


def take_tables(
    record: Record,
    exam: Exam,
    files: Sequence[GivenFile],
    id_column: str | None,
    *,
    is_rest_blank: bool = False,
    on_read: Callable[[Sequence[tuple[IssuedPaper, Mapping[str, str]]]], object] = lambda rows: None,
) -> Taken:
    """A table that cannot be taken stops the command if the user named it, but not if it was merely found."""
    if not files:
        return Taken()
    reader = _Reader(record, exam, id_column)
    read = list(map(reader.read, files))
    tables = [each.table for each in read if each.table]
    on_read(
        [
            (row.seat.paper, row.cells)
            for own in tables
            if not own.is_list
            for row in own.rows
            if row.seat.paper
        ]
    )
    taken = store_tables(record, exam, reader.known, tables, is_rest_blank=is_rest_blank)
    taken.warnings[:0] = [warning for each in read for warning in each.warnings]
    taken.fates += (fate for each in read for fate in each.fates)
    return taken


class _Reader:
    def __init__(self, record: Record, exam: Exam, id_column: str | None) -> None:
        seats = seats_of(record, returned.returns(record))
        self.known = Known(record, seats)
        self._record, self._exam, self._id_column = record, exam, id_column
        self._keys = RowKeys(exam, seats)
        self._boxes = _no_longer_asked(record, exam, self.known) | unit_labels(exam)
        self._nameless = {loose_key(s.paper.label) for s in seats if s.paper and s.holds_nameless_paper}

    def read(self, file: GivenFile) -> _Read:
        try:
            return self._read(file)
        except InputError as error:
            if file.is_named:
                raise
            fate = _refused(file, error.fault)
            if isinstance(error, NoAnswersError):
                fate = Fate(file.name, None, "skipped", f"is not a table of answers: {error.fault.problem}")
            return _Read(None, [fate])

    def _read(self, file: GivenFile) -> _Read:
        found = find_answers(file.path, self._boxes, self._id_column, None if file.is_named else file.name)
        had_papers = any(name == file.name and owner.paper for name, owner in self.known.said)
        holders, warnings = self._keys.for_table(found, had_papers=had_papers)
        table = match_answers(found, [holder.student for holder in holders.values()])
        fates = [Fate(file.name, None, "read")]
        for fault, students in table.bad_rows:
            fates += [_refused(file, fault, holders[each].seat.id) for each in students] or [
                _refused(file, fault)
            ]
        rows = []
        for student, written in table.rows:
            _, seat, owner = holders[student]
            if misfit := next(self._misfits(found, written, seat), None):
                fates.append(_refused(file, misfit, seat.id))
            else:
                rows.append(Row(seat, owner, self._asked(written.cells), written.place))
        warnings += check_is_ours(self._record, self._exam, file.path, found, rows)
        return _Read(Table(file.name, rows, found.is_list), fates, [*table.warnings, *warnings])

    def _asked(self, cells: Mapping[str, str]) -> Mapping[str, str]:
        boxes = self._exam.boxes
        return cells if len(self._boxes) == len(boxes) else {b: t for b, t in cells.items() if b in boxes}

    def _misfits(self, found: WrittenTable, written: WrittenRow, seat: Seat) -> Iterator[Fault]:
        """Signs that a row's answers are to some other paper than its student's."""
        if not written.is_answered:
            return
        for index in headings.columns(found.table, "paper") if self._nameless else ():
            label = loose_key(written.row.cells[index].removeprefix("paper-"))
            if label in self._nameless and (seat.paper is None or loose_key(seat.paper.label) != label):
                problem = f"{seat.id} is not assigned the paper {written.row.cells[index]}"
                remedy = "Correct the row, or use `examwright assign`, and grade the table again."
                yield Fault(found.table.place(written.row, index), problem, remedy)
        # With a pool, a table has columns that only some students' papers have.
        for question in self._exam.questions:
            if len(question.tasks) > 1 and seat.paper:
                own = question.tasks[draws_of(self._exam, seat.paper)[question.label].problem].boxes
                for box, text in self._asked(written.cells).items():
                    label, _, step = box.partition(".")
                    if text and label == question.label and step not in own:
                        remedy = "Move the answer to its column, or assign the paper that was sat."
                        place = replace(written.place, column=written.place.column or box)
                        yield Fault(place, f"the paper of {seat.id} has no box {box}", remedy)


def _refused(file: GivenFile, fault: Fault, student: str | None = None) -> Fate:
    row, column = (fault.place.row, fault.place.column) if fault.place else (None, None)
    why = f"in column {column}, {fault.problem}" if column else fault.problem
    return Fate(file.name, None, "refused", why, fault.remedy, row, student)


def _no_longer_asked(record: Record, exam: Exam, known: Known) -> dict[str, str]:
    """The units of boxes that a regrade took away, whose columns a table in use still has."""
    gone = {box for _, box in known.current} - exam.boxes.keys()
    earlier = ChainMap(*map(unit_labels, earlier_exams(record) if gone else ()))
    return {box: earlier[box] for box in gone if box in earlier}
