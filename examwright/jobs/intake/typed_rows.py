"""Storing the rows of answer tables.

A cell is news if its file did not say the same last time, so an old file never undoes a correction.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from examwright.exchange.tables.grids import first_few
from examwright.faults import Fault, InputError, Place
from examwright.generator.exam import Exam
from examwright.grader.collating.boxes import is_stale
from examwright.grader.collating.returns import Blank, Fate, Owner, ReceivedAnswer
from examwright.grader.collating.seating import Seat
from examwright.record import returned
from examwright.record.opening import Record

StudentBox = tuple[str, str]  # a seat's ID and a box
_Cell = tuple[Owner, str, str, int | None, Blank | None]


class Row(NamedTuple):
    seat: Seat
    owner: Owner  # the student, or the paper if the row was headed by its number
    cells: Mapping[str, str]  # by box: "" for an empty cell, and nothing where there is no column
    place: Place


class Table(NamedTuple):
    source: str
    rows: Sequence[Row]  # empty ones too; a list may have one for each answer
    is_list: bool = False  # it has a row for each answer, and so no empty cells


@dataclass(frozen=True)
class Correction:
    student: str
    box: str
    before: str
    after: str


@dataclass
class Taken:
    added: int = 0
    corrections: list[Correction] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    fates: list[Fate] = field(default_factory=list)
    repeated: list[int] = field(default_factory=list)  # the ids of cells that were stored already


class Known:
    """What the record has of each cell."""

    def __init__(self, record: Record, seats: Sequence[Seat]) -> None:
        self.absent = returned.returns(record).absent
        self.current: dict[StudentBox, ReceivedAnswer] = {}  # as typed
        self.scanned: dict[StudentBox, str] = {}
        # By file and owner: what it last said of each box, and what it said before a redraw or an absence.
        self.said: defaultdict[tuple[str, Owner], dict[str, ReceivedAnswer]] = defaultdict(dict)
        self.set_aside: defaultdict[tuple[str, Owner], dict[str, str]] = defaultdict(dict)
        owners = {owner: seat for seat in seats for owner in seat.owners}
        pages = {page.id: seat for seat in seats for page in seat.pages}
        for entry in returned.entries(record):
            seat = owners.get(entry.owner) if entry.page is None else pages.get(entry.page)
            if seat is None:
                continue
            cell, text = (seat.id, entry.box), entry.answer.text
            is_redrawn = text and seat.paper and is_stale(entry.command, entry.box, seat.paper.draws)
            if is_redrawn or (
                entry.page is None and seat.arrival(entry.owner, entry.command) <= self.absent.get(seat.id, 0)
            ):
                self.set_aside[entry.source, entry.owner][entry.box] = text
            elif entry.page is None:
                self.said[entry.source, entry.owner][entry.box] = entry
                if text:
                    self.current[cell] = entry
            elif text:
                self.scanned[cell] = text


def store_tables(
    record: Record, exam: Exam, known: Known, tables: Sequence[Table], *, is_rest_blank: bool = False
) -> Taken:
    """With `is_rest_blank`, a box that a table has no cell for is blank in each row that has answers."""
    taken, new = Taken(), dict[StudentBox, tuple[str, Place]]()
    for table in tables:
        cells = list(_TableIntake(exam, known, table, taken, new).news(is_rest_blank=is_rest_blank))
        returned.add_typed(record, table.source, cells)
    for cell, (text, _) in new.items():
        before = known.current[cell].answer.text if cell in known.current else known.scanned.get(cell)
        if before is None:
            taken.added += 1
        elif before != text:
            taken.corrections.append(Correction(*cell, before, text))
    return taken


class _TableIntake:
    def __init__(
        self, exam: Exam, known: Known, table: Table, taken: Taken, new: dict[StudentBox, tuple[str, Place]]
    ) -> None:
        """`new` gathers the answers that this command brings, from all its tables."""
        self._exam, self._known, self._table, self._taken, self._new = exam, known, table, taken, new
        self._places: dict[tuple[Owner, str], Place] = {}  # of a list's answers
        self._rows: dict[Owner, Row] = {}
        for row in table.rows:
            if (first := self._rows.setdefault(row.owner, row)) is not row:
                self._rows[row.owner] = first._replace(cells={**first.cells, **row.cells})
                self._places |= {(row.owner, box): row.place for box in row.cells}
        self._versions = self._earlier_versions()
        self._questions = (
            {box.partition(".")[0] for row in table.rows for box in row.cells} if table.is_list else set()
        )
        self._outdated: list[tuple[Place, ReceivedAnswer]] = []
        self._lost: list[str] = []

    def news(self, *, is_rest_blank: bool) -> Iterator[_Cell]:
        for row in self._rows.values():
            if texts := self._texts(row):
                yield from self._answers(row, texts)
            if texts is not None:
                yield from self._blanks(row, is_rest_blank=is_rest_blank)
        self._taken.warnings += self._warnings()

    def _earlier_versions(self) -> set[str]:
        """Its own name, and that of any table of whose answers it repeats more than half."""
        current = self._known.current
        sizes, repeated = Counter(entry.source for entry in current.values()), Counter[str]()
        if sizes.keys() - {self._table.source}:
            cells = (
                (current.get((r.seat.id, box)), text)
                for r in self._rows.values()
                for box, text in r.cells.items()
            )
            repeated.update(entry.source for entry, text in cells if entry and entry.answer.text == text)
        return {
            self._table.source,
            *(source for source, count in repeated.items() if 2 * count > sizes[source]),
        }

    def _texts(self, row: Row) -> dict[str, str] | None:
        """The row's answers, less those that were set aside and have not changed. None to skip the row."""
        texts = {box: text for box, text in row.cells.items() if text}
        old = self._known.set_aside.get((self._table.source, row.owner))
        if not old or not texts:
            return texts
        since = self._known.said.get((self._table.source, row.owner), {})
        fresh = {box.partition(".")[0] for box, text in texts.items() if old.get(box) != text}
        fresh |= {box.partition(".")[0] for box, entry in since.items() if not entry.blank}
        if row.seat.id not in self._known.absent:
            return {box: text for box, text in texts.items() if box.partition(".")[0] in fresh}
        if fresh:
            return texts
        remedy = "They were left out. Empty the row, or sign the student in with --present."
        self._taken.warnings.append(Fault(row.place, f"has answers for {row.seat.id}, who is absent", remedy))
        return None

    def _answers(self, row: Row, texts: Mapping[str, str]) -> Iterator[_Cell]:
        said = self._known.said.get((self._table.source, row.owner), {})
        for box, text in texts.items():
            cell, place = (
                (row.seat.id, box),
                self._places.get((row.owner, box), row.place) if self._places else row.place,
            )
            if box in said and said[box].answer.text == text:
                self._taken.repeated.append(said[box].id)
                if (current := self._known.current[cell]).answer.text != text:
                    self._outdated.append((self._at(place, box), current))
                continue
            first, where = self._new.setdefault(cell, (text, place))
            if first != text:
                problem = f"gives {text} for {row.seat.id}, but {self._at(where, box)} gives {first}"
                raise InputError(
                    self._at(place, box), problem, "Take the files in one at a time, the right one last."
                )
            yield row.owner, box, text, place.row, None

    def _blanks(self, row: Row, *, is_rest_blank: bool) -> Iterator[_Cell]:
        is_empty = not any(row.cells.values())
        blanks: dict[str, Blank] = dict.fromkeys(self._unlisted(row), "unlisted")
        blanks |= (
            {box: "cell" for box in self._exam.boxes if box not in row.cells}
            if is_rest_blank and not is_empty
            else {}
        )
        empty = [box for box, text in row.cells.items() if not text]
        current = self._known.current
        was = {
            box: e.answer.text
            for box in empty
            if (e := current.get((row.seat.id, box))) and e.source in self._versions
        }
        if was or not is_empty or len(empty) < len(self._exam.boxes):  # or else nobody has filled the row in
            blanks |= dict.fromkeys(empty, "cell")
        blanks |= dict.fromkeys(was, "moved" if was and is_empty and self._has_moved(was) else "emptied")
        said = self._known.said.get((self._table.source, row.owner), {})
        for box, blank in blanks.items():
            if box not in said or not said[box].blank or (said[box].blank, blank) == ("unlisted", "cell"):
                if box in row.cells or (row.seat.id, box) not in current:
                    self._lost += [f"{row.seat.id} {box}"] if box in was else []
                    yield row.owner, box, "", row.place.row, blank
            else:
                self._taken.repeated.append(said[box].id)

    def _unlisted(self, row: Row) -> list[str]:
        """A list shows the blanks of each question that it has for anyone, and of those not chosen."""
        if not self._table.is_list:
            return []
        exam, own, labels = self._exam, {box.partition(".")[0] for box in row.cells}, set(self._questions)
        for section in exam.sections:
            chosen = {question.number for question in section.questions if question.label in own}
            if section.answer_any is not None and len(chosen) >= section.answer_any:
                labels |= {question.label for question in section.questions if question.number not in chosen}
        return [box for box in exam.boxes if box not in row.cells and box.partition(".")[0] in labels]

    def _has_moved(self, was: Mapping[str, str]) -> bool:
        def is_new_in(row: Row) -> bool:
            before = (self._known.current.get((row.seat.id, box)) for box in was)
            return [entry and entry.answer.text for entry in before] != list(was.values())

        return any(was.items() <= row.cells.items() and is_new_in(row) for row in self._rows.values())

    def _warnings(self) -> Iterator[Fault]:
        if self._outdated:
            place, later = self._outdated[0]
            problem = (
                f"is as it was last time, but a later file corrected it ({len(self._outdated)} such in all)"
            )
            remedy = f"The correction stands. If {later.source} was wrong, undo number {later.command}."
            yield Fault(place, problem, remedy)
        given = {row.seat.id: row.cells for row in self._rows.values()}
        self._lost += (
            f"{student} {box}"
            for (student, box), entry in self._known.current.items()
            if entry.source == self._table.source
            and box not in given.get(student, ())
            and box in self._exam.boxes
        )
        if self._lost:
            remedy = "They still count. To take them away, use override --written, grade --absent or undo."
            yield Fault(
                Place(self._table.source),
                f"has lost answers that it had before: {first_few(self._lost)}",
                remedy,
            )

    def _at(self, place: Place, box: str) -> Place:
        return place if place.column else replace(place, column=box)
