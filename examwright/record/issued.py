"""What was issued: students, papers, their givens, and each printing's layout."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import astuple
from functools import lru_cache

from examwright.generator.geometry import Layout
from examwright.generator.issued import IssuedDraw, IssuedPaper, PaperKind, Printing, Student
from examwright.generator.layout_json import layout_from_json, layout_to_json
from examwright.generator.variants import Draw
from examwright.problem_bank.values import from_stored, to_stored
from examwright.record import repeats
from examwright.record.opening import Record
from examwright.record.schema import IN_FORCE

_layout = lru_cache(maxsize=256)(layout_from_json)  # every marking asks

_OPTIONS = "(options)"  # they are stored among the givens, under a name that no given can have


def students(record: Record) -> list[Student]:
    rows = record.db.execute(
        f"SELECT student, name, email, room, seat, duration, aliases FROM enrolments WHERE {IN_FORCE} "
        "ORDER BY id"
    )
    return [
        Student(id, name, email, room, seat, time, tuple(json.loads(aliases)))
        for id, name, email, room, seat, time, aliases in {row[0]: row for row in rows}.values()
    ]


def enrol(record: Record, new: Iterable[Student]) -> None:
    """Add students, or bring their details up to date."""
    known = set(students(record))
    changed = [student for student in new if student not in known]
    rows = [(*astuple(student)[:-1], json.dumps(student.aliases), record.command) for student in changed]
    record.db.executemany(
        "INSERT INTO students VALUES (?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE "
        "SET name = excluded.name, email = excluded.email, room = excluded.room, seat = excluded.seat, "
        "duration = excluded.duration, aliases = excluded.aliases, command = excluded.command",
        rows,
    )
    record.db.executemany("INSERT INTO enrolments VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)", rows)


def papers(record: Record) -> list[IssuedPaper]:
    draws: defaultdict[int, dict[str, IssuedDraw]] = defaultdict(dict)
    for draw_id, paper, label, problem, givens, command in record.db.execute(
        f"SELECT id, paper, question, problem, givens, command FROM draws WHERE {IN_FORCE} ORDER BY id"
    ):
        redrawn_by = command if label in draws[paper] else 0
        draws[paper][label] = IssuedDraw(draw_id, _draw(problem, givens), redrawn_by)
    printings = defaultdict(list)
    for paper, number, layout, printed, pages in record.db.execute(
        f"SELECT paper, number, layout, draws, question_pages FROM printings WHERE {IN_FORCE} ORDER BY number"
    ):
        printings[paper].append(Printing(number, layout, json.loads(printed), pages))
    issued = serials(record)
    rows = record.db.execute("SELECT serial, label, kind, is_large FROM papers ORDER BY serial")
    return [
        IssuedPaper(serial, label, kind, bool(is_large), draws[serial], tuple(printings[serial]))
        for serial, label, kind, is_large in rows
        if serial in issued
    ]


def serials(record: Record) -> Collection[int]:
    """Those of the papers in force."""
    return repeats.in_force(record, "papers", dict(record.db.execute("SELECT serial, command FROM papers")))


def add_paper(record: Record, label: str, kind: PaperKind) -> None:
    """A label that an undone build had used keeps its serial number."""
    used = record.db.execute("SELECT serial FROM papers WHERE label = ?", (label,)).fetchone()
    if used is None:
        row = (label, kind, record.command)
        record.insert("INSERT INTO papers (label, kind, command) VALUES (?, ?, ?)", *row)
    else:
        record.db.execute("UPDATE papers SET kind = ? WHERE label = ?", (kind, label))
        repeats.add(record, "papers", used)


@lru_cache(maxsize=30_000)  # most commands ask for the papers several times
def _draw(problem: str, stored: str) -> Draw:
    givens = json.loads(stored)
    options = {step: tuple(own) for step, own in givens.pop(_OPTIONS, {}).items()}
    return Draw(problem, {name: from_stored(value) for name, value in givens.items()}, options)


def past_draws(record: Record, serial: int | None = None) -> list[Draw]:
    """Every draw that a paper, or any paper, has ever had. Undone ones too: they may have been seen."""
    rows = record.db.execute("SELECT problem, givens FROM draws WHERE paper = coalesce(?, paper)", (serial,))
    return [_draw(problem, givens) for problem, givens in rows]


def last_draw(record: Record) -> int:
    """It grows whenever anything is drawn."""
    return int(record.db.execute("SELECT coalesce(max(id), 0) FROM draws").fetchone()[0])


def set_large(record: Record, serial: int, *, is_large: bool) -> None:
    record.db.execute("UPDATE papers SET is_large = ? WHERE serial = ?", (is_large, serial))


def add_draw(record: Record, serial: int, question: str, draw: Draw) -> None:
    stored = {**draw.givens, **({_OPTIONS: draw.options} if draw.options else {})}
    row = (serial, question, draw.problem, json.dumps(stored, default=to_stored), record.command)
    record.insert("INSERT INTO draws VALUES (NULL, ?, ?, ?, ?, ?)", *row)


def layout_id(record: Record, layout: Layout) -> int:
    geometry = layout_to_json(layout)
    record.insert("INSERT OR IGNORE INTO layouts VALUES (NULL, ?)", geometry)
    return int(record.db.execute("SELECT id FROM layouts WHERE geometry = ?", (geometry,)).fetchone()[0])


def layouts(record: Record) -> dict[int, Layout]:
    return {number: _layout(text) for number, text in record.db.execute("SELECT id, geometry FROM layouts")}


def add_printing(record: Record, paper: IssuedPaper, layout: int, draws: Mapping[str, int]) -> None:
    """Unless the last one is just the same. An undone printing's number may be on paper, so it stays used."""
    if not paper.printings or (paper.printings[-1].layout, paper.printings[-1].draws) != (layout, draws):
        (last,) = record.db.execute(
            "SELECT count(*) FROM printings WHERE paper = ?", (paper.serial,)
        ).fetchone()
        row = (paper.serial, last + 1, layout, json.dumps(draws), record.command)
        record.insert("INSERT INTO printings VALUES (?, ?, ?, ?, NULL, ?)", *row)


def set_question_pages(record: Record, paper: IssuedPaper, pages: int) -> None:
    if paper.printings[-1].question_pages != pages:
        record.db.execute(
            "UPDATE printings SET question_pages = ? WHERE paper = ? AND number = ?",
            (pages, paper.serial, paper.printings[-1].number),
        )
