"""What came back, and what people decided. Rows are only ever added, and the latest one holds."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, replace
from fractions import Fraction
from functools import cache, lru_cache
from sys import intern
from typing import Any

from examwright.grader.collating.returns import (
    Blank,
    Decided,
    Decision,
    Filing,
    Owner,
    Page,
    Premise,
    ReceivedAnswer,
    Returns,
    Sat,
    SeenBox,
)
from examwright.grader.collating.seating import Seat
from examwright.grader.marking.marks import Answer
from examwright.record import fates, log, repeats, rubrics
from examwright.record.online import ATTEMPT
from examwright.record.opening import Record
from examwright.record.schema import IN_FORCE

_PAGE = "id, file, number, paper, printing, page, is_sheet, is_aligned, written_id, has_id, command"
_READING = ("is_scanned", "doubt", "alternatives", "rivals", "is_shaky", "odds")
_ROWS_AT_ONCE = 100  # a third quicker than one by one
_fraction = cache(Fraction)


def returns(record: Record, seats: Sequence[Seat] | None = None) -> Returns:
    """With `seats`, it may leave out the decisions about others."""

    def rows(columns: str, table: str) -> list[Any]:
        return record.db.execute(f"SELECT {columns} FROM {table} WHERE {IN_FORCE} ORDER BY id").fetchall()

    filings = {
        page: own for page, *own in rows("page, student, question, is_discarded, paper, command", "filings")
    }
    attendance = {student: own for student, *own in rows("student, is_present, command", "attendance")}
    sat, old = rows("paper, student, is_copy, command", "assignments"), log.last_of_format_1(record)
    return Returns(
        assignments=[Sat(paper, student, bool(is_copy), command) for paper, student, is_copy, command in sat],
        pages=pages(record),
        filings={
            page: Filing(student, question, bool(is_out), paper)
            for page, (student, question, is_out, paper, _) in filings.items()
        },
        present=frozenset(student for student, (is_present, _) in attendance.items() if is_present),
        decisions=_decisions(record, seats),
        absent={
            student: at for student, (is_present, at) in attendance.items() if not is_present and at > old
        },
        filed_at={page: own[-1] for page, own in filings.items()},
        unread=fates.unread(record),
        last_of_format_1=old,
        rubrics=rubrics.changes(record),
    )


def pages(record: Record) -> list[Page]:
    stored = [Page(*row) for row in record.db.execute(f"SELECT {_PAGE} FROM pages ORDER BY id")]
    since = repeats.in_force(record, "pages", {page.id: page.command for page in stored})
    return [
        page if since[page.id] == page.command else replace(page, command=since[page.id])
        for page in stored
        if page.id in since
    ]


def _decisions(record: Record, seats: Sequence[Seat] | None) -> list[Decided]:
    about = {
        "student": [seat.id for seat in seats or ()],
        "paper": [owner.paper for seat in seats or () for owner in seat.owners],
        "page": [page.id for seat in seats or () for page in seat.pages],
    }
    is_theirs = " OR ".join(f"{column} IN (SELECT value FROM json_each(?))" for column in about)
    rows = record.db.execute(
        "SELECT decisions.id, student, paper, target, marks, written, note, ticks, command, who, at, page, "
        "seen FROM decisions JOIN commands ON commands.id = command "
        f"LEFT JOIN premises ON decision = decisions.id WHERE (? OR {is_theirs}) AND {IN_FORCE} "
        "ORDER BY decisions.id",
        (seats is None, *map(json.dumps, about.values())),
    )
    return [
        Decided(
            number,
            Owner(student, paper),
            target,
            Decision(None if marks is None else _fraction(marks), written, note, tuple(json.loads(ticks))),
            command,
            who,
            at,
            page,
            _premise(seen) if seen else None,
        )
        for number, student, paper, target, marks, written, note, ticks, command, who, at, page, seen in rows
    ]


@lru_cache(maxsize=50_000)  # the review page reads every decision after each one
def _premise(seen: str) -> Premise:
    boxes, worth, marking, unread = json.loads(seen)
    shown = {
        name: SeenBox(tuple(texts), key, None if share is None else _fraction(share), _fraction(own_worth))
        for name, (texts, key, share, own_worth) in boxes.items()
    }
    return Premise(shown, _fraction(worth), marking, tuple(unread))


def add_premises(record: Record, premises: Mapping[int, Premise]) -> None:
    """By the decision's id."""
    rows = [(decision, json.dumps(premise, default=str)) for decision, premise in premises.items()]
    record.db.executemany("INSERT INTO premises VALUES (?, ?)", rows)


def entries(record: Record, seat: Seat | None = None) -> list[ReceivedAnswer]:
    """The answers of every page, and those of the tables in force, oldest first; or at least one seat's."""
    query = "SELECT student, paper, box, written, reading, source, page, command, blank, id FROM answers"
    if seat is None:
        rows = record.db.execute(f"{query} ORDER BY id")
    else:
        serial = None if seat.paper is None else seat.paper.serial
        rows = record.db.execute(f"{query} WHERE student = ? OR paper = ? ORDER BY id", (seat.id, serial))
    owner = cache(Owner)
    found = [
        ReceivedAnswer(
            owner(student, paper), intern(box), _answer(text, reading), intern(file), page, command, blank, id
        )
        for student, paper, box, text, reading, file, page, command, blank, id in rows
    ]
    undone = log.undone(record)
    return _without(undone, found, repeats.by_command(record, "answers")) if undone else found


def typed_for(record: Record) -> dict[Owner, bool]:
    """All who have a typed answer, and whether any of theirs came from a table rather than online."""
    rows = record.db.execute(
        "SELECT student, paper, max(instr(source, ?) != 1) FROM answers "
        f"WHERE page IS NULL AND blank IS NULL AND {IN_FORCE} GROUP BY student, paper",
        (ATTEMPT,),
    )
    return {Owner(student, paper): bool(is_from_table) for student, paper, is_from_table in rows}


def _without(
    undone: set[int], stored: Sequence[ReceivedAnswer], repeated: Iterable[tuple[int, Sequence[int]]]
) -> list[ReceivedAnswer]:
    """As if those commands had never run: a cell that a later version of its file repeated is news then."""
    by_id = {entry.id: entry for entry in stored}
    given = [(entry.command, entry) for entry in stored if entry.page or entry.command not in undone]
    given += [(command, by_id[id]) for command, ids in repeated for id in ids if id in by_id]
    found, said = [], dict[tuple[str, Owner, str], str]()
    for command, entry in sorted(given, key=lambda pair: pair[0]):
        cell, is_repeat = (entry.source, entry.owner, entry.box), command != entry.command
        if not (is_repeat and said.get(cell) == entry.answer.text):
            found.append(entry._replace(command=command) if is_repeat else entry)
            said[cell] = entry.answer.text
    return found


def _answer(written: str, reading: str | None) -> Answer:
    if reading is None:
        return Answer(written)
    own = json.loads(reading)
    return Answer(
        written,
        own["is_scanned"],
        own["doubt"],
        tuple(own["alternatives"]),
        tuple(own["rivals"]),
        own["is_shaky"],
        odds=tuple(own.get("odds", ())),
    )


def add_typed(
    record: Record, source: str, cells: Sequence[tuple[Owner, str, str, int | None, Blank | None]]
) -> None:
    """Each cell's owner, box, text and row, and how it was blank if it has no text."""
    for start in range(0, len(cells), _ROWS_AT_ONCE):
        some, command = cells[start : start + _ROWS_AT_ONCE], record.command
        record.db.execute(
            "INSERT INTO answers VALUES"
            + ",".join([" (NULL, ?, ?, ?, ?, NULL, ?, ?, NULL, ?, ?)"] * len(some)),
            [
                each
                for owner, box, text, row, blank in some
                for each in (*owner, box, text, source, row, command, blank)
            ],
        )


def page_id(record: Record, digest: str) -> int | None:
    """The page that has this content, whether or not it is undone."""
    row = record.db.execute("SELECT id FROM pages WHERE digest = ?", (digest,)).fetchone()
    return None if row is None else int(row[0])


def add_page(
    record: Record, page: Page, digest: str, image: bytes, answers: Iterable[tuple[str, Answer]]
) -> int:
    """Gives the page's id. One that was undone is brought back, with all that was decided about it."""
    if (number := page_id(record, digest)) is not None:
        repeats.add(record, "pages", [number])
        return number
    number = record.insert(
        f"INSERT INTO pages ({_PAGE}, digest) VALUES (NULL{', ?' * 11})",
        *astuple(page)[1:-1],
        record.command,
        digest,
    )
    record.insert("INSERT INTO pictures VALUES (?, ?)", number, image)
    for box, answer in answers:
        reading = json.dumps({name: getattr(answer, name) for name in _READING})
        row = (page.paper, box, answer.text, reading, page.file, number, record.command)
        record.insert("INSERT INTO answers VALUES (NULL, NULL, ?, ?, ?, ?, ?, NULL, ?, ?, NULL)", *row)
    return number


def picture(record: Record, page: int) -> bytes | None:
    row = record.db.execute("SELECT image FROM pictures WHERE page = ?", (page,)).fetchone()
    return None if row is None else bytes(row[0])


def add_attendance(record: Record, student: str, *, is_present: bool) -> None:
    record.insert("INSERT INTO attendance VALUES (NULL, ?, ?, ?)", student, is_present, record.command)


def add_assignment(record: Record, serial: int, student: str, *, is_copy: bool = False) -> None:
    row = (serial, student, is_copy, record.command)
    record.insert("INSERT INTO assignments VALUES (NULL, ?, ?, ?, ?)", *row)


def add_filing(record: Record, page: int, filing: Filing) -> None:
    row = (page, *astuple(filing), record.command)
    record.insert("INSERT INTO filings VALUES (NULL, ?, ?, ?, ?, ?, ?)", *row)


def add_decision(record: Record, owner: Owner, target: str, decision: Decision, page: Page | None) -> None:
    marks = None if decision.marks is None else str(decision.marks)
    ticks = json.dumps(decision.ticks)
    row = (*owner, target, marks, decision.written, decision.note, ticks, page and page.id, record.command)
    record.insert("INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)", *row)


def lacks_premises(record: Record) -> bool:
    """Whether there are decisions of release 1.0.0, and nothing has been noted of what they were about."""
    query = "SELECT EXISTS (SELECT 1 FROM decisions) AND NOT EXISTS (SELECT 1 FROM premises)"
    return bool(record.db.execute(query).fetchone()[0])
