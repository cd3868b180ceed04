"""Random sequences of commands, against a model of who wrote what.

EXAMWRIGHT_SEQUENCES, EXAMWRIGHT_STEPS and EXAMWRIGHT_SEED say how many, how long and which. Only the reading
of pixels is left out.
"""

import os
import shutil
import sqlite3
from collections import Counter
from copy import copy
from fractions import Fraction

import openpyxl
import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from examwright.exchange.tables.writing import workbook_bytes
from examwright.faults import InputError
from examwright.generator.geometry import PageCode
from examwright.grader.collating import returns
from examwright.jobs.grading.assign import assign_one
from examwright.jobs.grading.grade import grade
from examwright.jobs.grading.override import override
from examwright.jobs.grading.regrade import regrade
from examwright.jobs.grading.undo import undo
from examwright.jobs.issuing.build import Options, build
from examwright.jobs.issuing.enrolment import Wanted
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tables import blank_tables, results
from examwright.jobs.tracking.ending import finish
from examwright.record import issued, returned
from examwright.record.opening import changing, reading
from examwright.scans.pages import ScannedBox, ScannedPage
from tests.support.course import rows_of, write_rows
from tests.support.who_wrote_what import BOXES, DISCARDED, Decision, Desk, Sheet, World

PROBLEM = """\
title = "Made up"
statement = "Multiply << n >>."
givens.n = {{ draw = {numbers} }}
steps.x = {{ formula = "{factor} * n", tolerance = "1%" }}
"""
EXAM = """\
title = "Quiz"
seed = "made-up"
question = [{{ problem = "p.toml", marks = {} }}, {{ problem = "p.toml", marks = {} }}]
"""
NUMBERS = [round(100 * 1.25**power) for power in range(24)]  # no text is near the edge of a tolerance
FACTORS, WORTHS = (3, 7), ((2, 5), (4, 5))
ANY = st.integers(0, 11)  # picks from whatever there is by then
TEXTS = st.tuples(*[st.sampled_from(["right", "right", "other key", "wrong", ""])] * len(BOXES))
RIGHT, HALF = ("right", "right"), ("wrong", "right")
# Each sequence goes on from one of these, which are played only once.
OPENINGS = {
    "built": [],
    "typed": [("grade_a_table", "a.csv", BOXES, [(0, HALF), (1, RIGHT)]), ("decide", 0, BOXES[0], 1)],
    "scanned": [
        ("grade_sheets", [(0, HALF, True), (2, RIGHT, False)], []),
        ("assign", 2, 1),
        ("decide", 0, BOXES[0], 1),
    ],
    "mixed": [
        ("grade_sheets", [(0, HALF, False), (1, HALF, True)], []),
        ("grade_a_table", "a.csv", BOXES, [(1, RIGHT), (2, HALF)]),
        ("decide", 0, BOXES[1], 2),
        ("decide", 1, "total", 2),
    ],
}
SEEN = Counter()


def pick(things, number):
    things = sorted(things)
    return things[number % len(things)]


def write_exam(home, factor, worth):
    (home / "p.toml").write_text(PROBLEM.format(factor=factor, numbers=NUMBERS), encoding="utf-8")
    (home / "exam.toml").write_text(EXAM.format(*worth), encoding="utf-8")


class Course(RuleBasedStateMachine):
    def __init__(self, home, pages, starts):
        super().__init__()
        self.home, self.out, self.pages, self.starts = home, home / "out", pages, starts

    @initialize(start=st.sampled_from(list(OPENINGS)))
    def begin(self, start):
        shutil.rmtree(self.out, ignore_errors=True)
        files, self.events, self.sheets, self.tables = map(copy, self.starts[start])
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        self.undone, self.undos = set(), {}
        self.read_givens()
        SEEN["sequences"] += 1

    def read_givens(self):
        self.givens = {}
        for row in rows_of(self.out / "keys.csv"):
            if row["role"] == "given":
                self.givens[row["student"]] = (*self.givens.get(row["student"], ()), int(row["value"]))
        self.play()

    def play(self):
        self.world = World(self.givens)
        for time, (name, *facts) in self.events.items():
            if time not in self.undone:
                getattr(self.world, name)(time, *facts)

    def did(self, done, *event):
        SEEN["commands"] += 1
        assert not done.faults
        if (grades := self.out / "results" / "grades.csv").is_file():
            named = {student for matter in done.matters for student in matter.students}
            assert {row["student"] for row in rows_of(grades) if row["status"] == "review"} <= named
        if done.stored:
            self.events[done.stored] = event
            self.play()

    def texts(self, paper, kinds):
        other = sum(FACTORS) - self.world.factor
        factors = {"right": self.world.factor, "other key": other, "wrong": 19}
        return tuple(
            kind and str(factors[kind] * n) for kind, n in zip(kinds, self.givens[paper], strict=True)
        )

    @precondition(lambda self: "103" not in self.world.students)
    @rule()
    def build_for_a_late_student(self):
        built = build(None, self.out, Options(Wanted(self.home / "late.csv"), with_pdf=False))
        self.did(built.ending, "enrol", "103")
        self.read_givens()

    @rule(paper=ANY)
    def redraw(self, paper):
        paper = pick(self.givens, paper)
        built = build(None, self.out, Options(Wanted(), with_pdf=False, redraw=True, only=[paper]))
        self.did(built.ending, "redraw", paper)
        self.read_givens()

    @rule(paper=ANY, student=ANY)
    def assign(self, paper, student):
        paper, student = pick(self.givens, paper), pick(self.world.students, student)
        self.did(assign_one(self.out, paper, student).ending, "assign", paper, student)

    @rule(
        name=st.sampled_from(["a.csv", "b.csv"]),
        boxes=st.sampled_from([BOXES, BOXES, BOXES[:1], BOXES[1:]]),
        rows=st.lists(st.tuples(ANY, TEXTS), min_size=1, max_size=3),
    )
    def grade_a_table(self, name, boxes, rows):
        table = {}
        for number, kinds in rows:
            key = pick([*self.world.students, "spare-01"], number)
            paper = key if key == "spare-01" else Desk(self.world, key).paper or key
            cells = dict(zip(BOXES, self.texts(paper, kinds), strict=True))
            table["paper" if key == "spare-01" else "student", key] = {box: cells[box] for box in boxes}
        self.tables.append((name, table))
        self.give(name, table)

    @precondition(lambda self: self.tables)
    @rule(number=ANY)
    def grade_an_old_table(self, number):
        self.give(*self.tables[number % len(self.tables)])

    def give(self, name, table):
        boxes = next(iter(table.values()))
        rows = [("student", *boxes), *((key, *cells.values()) for (_, key), cells in table.items())]
        # Whether an absent student's row is news is settled when it is given, which the model cannot replay.
        absent = {key if kind == "student" else self.world.holder.get(key) for kind, key in table}
        absent &= self.world.absent.keys()
        is_clash = ("paper", "spare-01") in table and ("student", self.world.holder.get("spare-01")) in table
        if is_clash or {key for _, key in table} - {*self.world.students, "spare-01"} or absent:
            return
        self.did(
            grade(self.out, [write_rows(self.home / name, rows)], id_column="student").ending,
            "table",
            name,
            table,
            self.world.news(name, table),
        )

    @rule(
        new=st.lists(st.tuples(ANY, TEXTS, st.booleans()), min_size=1, max_size=2),
        old=st.lists(ANY, max_size=1),
    )
    def grade_sheets(self, new, old):
        sheets = [pick(self.sheets, number) for number in old if self.sheets]
        with reading(self.out) as record:
            code, papers = record.code, {paper.label: paper for paper in issued.papers(record)}
        for number, kinds, is_scanned in new[len(sheets) :]:
            paper = papers[pick(papers, number)]
            texts = self.texts(paper.label, kinds)
            sheets.append(
                Sheet(str(len(self.sheets)), paper.label, self.givens[paper.label], texts, is_scanned)
            )
            self.sheets[sheets[-1]] = PageCode(code, paper.printings[-1].number, paper.serial, 1, True)
        file = self.home / "scan.pdf"
        self.pages[:] = [self.page(file, number, sheet) for number, sheet in enumerate(sheets, 1)]
        graded = grade(self.out, [file])
        foreign = {fate.page for fate in graded.scanned.fates if fate.fate == "foreign"}
        self.did(graded.ending, "scan", [sheet for n, sheet in enumerate(sheets, 1) if n not in foreign])

    def page(self, file, number, sheet):
        boxes = tuple(
            ScannedBox(*each, is_typed=not sheet.is_scanned) for each in zip(BOXES, sheet.texts, strict=True)
        )
        return ScannedPage(str(file), number, sheet.name, self.sheets[sheet], False, True, b"", boxes)

    @precondition(lambda self: self.world.arrived)
    @rule(sheet=ANY, where=ANY)
    def move_or_discard(self, sheet, where):
        sheet, where = pick(self.world.arrived, sheet), pick([*self.world.students, DISCARDED, ""], where)
        filing = returns.Filing(is_discarded=True) if where == DISCARDED else returns.Filing(where or None)
        with changing(self.out, "review") as record:
            returned.add_filing(record, returned.page_id(record, sheet.name), filing)
            exam = stored_exam(record)
            self.did(finish(record, exam, mark_class(record, exam)), "file", sheet, where or None)

    @rule(
        student=ANY,
        about=st.sampled_from([*BOXES, *BOXES, "total"]),
        value=st.sampled_from([0, 1, 1, 2, None]),
    )
    def decide(self, student, about, value):
        """Marks for the first box or the total, and a reading for the second box."""
        desk, target = Desk(self.world, pick(self.world.students, student)), about
        if desk.paper is None or len(desk.sheets) > 1:
            return
        marks, written = None if value is None else Fraction(value), None
        if target == BOXES[1] and value is not None:
            marks, written = None, self.texts(desk.paper, [("", "right", "wrong")[value]] * 2)[1]
        sheet = None if target == "total" else desk.sources(target)[1]
        is_on_paper = sheet or (target == "total" and desk.sheets)
        goes_with = min(desk.owners) if is_on_paper else ("student", desk.student)
        decision = Decision(target, marks, written, goes_with, sheet, desk.seen(target))
        done = override(self.out, desk.student, target, returns.Decision(marks, written))
        self.did(done.ending, "decide", decision)

    @rule(student=ANY)
    def call_absent(self, student):
        student = pick(self.world.students, student)
        self.did(grade(self.out, [], absent=[student]).ending, "call_absent", student)

    @rule(factor=st.sampled_from(FACTORS), worth=st.sampled_from(WORTHS))
    def regrade(self, factor, worth):
        write_exam(self.home, factor, worth)
        self.did(regrade(self.out).ending, "regrade", factor, worth)

    @precondition(lambda self: self.events)
    @rule(number=ANY, is_redone=st.booleans())
    def undo(self, number, is_redone):
        numbers = [n for n in (*self.events, *self.undos) if self.is_undoable(n)]
        number, before = pick(numbers, -1 - number), self.results()
        if self.take_back(number) and is_redone:
            self.results_are_right()
            assert self.take_back(max(self.undos))
            assert self.results() == before or not before

    def is_undoable(self, number):
        target, was_undone = self.undos.get(number, (number, False))
        return (target in self.undone) == was_undone

    def take_back(self, number):
        SEEN["commands"] += 1
        target, _ = self.undos.get(number, (number, False))
        try:
            done = undo(self.out, number)
        except InputError:
            is_about_a_build = any(self.events[n][0] in ("enrol", "redraw") for n in self.events)
            assert is_about_a_build
            return False
        self.undone ^= {target}
        self.undos[done.ending.stored] = target, target in self.undone
        self.read_givens()
        return True

    def results(self):
        return {path.name: path.read_bytes() for path in sorted((self.out / "results").glob("*.csv"))}

    @invariant()
    def results_are_right(self):
        folder = self.out / "results"
        if not folder.is_dir():
            assert all(Desk(self.world, each).verdict().total is None for each in self.world.students)
            return
        grades, marks = rows_of(folder / "grades.csv"), rows_of(folder / "marks.csv")
        if has_workbooks() and (folder / "grades.xlsx").stat().st_size:
            assert workbook_rows(folder / "grades.xlsx") == [list(row.values()) for row in grades]
        assert self.world.students <= {row["student"] for row in grades}
        for row in (row for row in grades if row["student"] in self.world.students):
            verdict = Desk(self.world, row["student"]).verdict()
            own = {mark["box"]: mark for mark in marks if mark["student"] == row["student"]}
            SEEN[row["status"]] += 1
            if row["status"] == "complete":
                assert Fraction(row["total"]) == verdict.total, self.story(row, own)
                parts = [own["total"]] if "total" in own else own.values()
                assert sum(Fraction(mark["marks"]) for mark in parts) == verdict.total
            else:
                assert not row["total"]
                assert verdict.total is None or not verdict.is_sure, self.story(row, own)

    def story(self, *found):
        return "\n".join(map(str, [*found, self.givens, *self.events.items(), self.undos]))


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def workbook_rows(path):
    rows = list(openpyxl.load_workbook(path).active.values)[1:]
    return [["" if cell is None else str(cell) for cell in row] for row in rows]


def has_workbooks():
    """One sequence in fifty writes them, as they take longer than all the rest."""
    return SEEN["sequences"] % 50 == 1


@pytest.fixture
def pages(monkeypatch):
    """What the next scan will be read as. Nothing waits for the disk."""
    found, connect = [], sqlite3.connect

    def hurried(*given, **named):
        db = connect(*given, **named)
        db.execute("PRAGMA synchronous = OFF")
        return db

    monkeypatch.setattr("examwright.scans.intake.read_files", lambda *given: found)
    monkeypatch.setattr(sqlite3, "connect", hurried)
    for module in (results, blank_tables):
        monkeypatch.setattr(
            module,
            "workbook_bytes",
            lambda *given, **named: workbook_bytes(*given, **named) if has_workbooks() else b"",
        )
    return found


def test_a_complete_student_has_the_total_of_their_own_answers(tmp_path, pages):
    write_exam(tmp_path, FACTORS[0], WORTHS[0])
    write_rows(tmp_path / "late.csv", [["id"], ["103"]])
    (tmp_path / "scan.pdf").write_bytes(b"%PDF-1.7")
    roster = write_rows(tmp_path / "roster.csv", [["id"], ["101"], ["102"]])
    build(tmp_path / "exam.toml", tmp_path / "out", Options(Wanted(roster, spares=1), with_pdf=False))
    starts = {"built": (files_in(tmp_path / "out"), {}, {}, [])}
    for name, steps in list(OPENINGS.items())[1:]:
        course = Course(tmp_path, pages, starts)
        course.begin("built")
        for step, *given in steps:
            getattr(course, step)(*given)
        starts[name] = files_in(course.out), course.events, course.sheets, course.tables
    SEEN.clear()
    sequences = int(os.environ.get("EXAMWRIGHT_SEQUENCES", "40"))
    machine = seed(int(os.environ.get("EXAMWRIGHT_SEED", "1")))(lambda: Course(tmp_path, pages, starts))
    chosen = settings(
        max_examples=sequences,
        stateful_step_count=1 + int(os.environ.get("EXAMWRIGHT_STEPS", "10")),
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
        phases=[Phase.generate],  # shrinking would take minutes, and ten steps can be read
    )
    try:
        run_state_machine_as_test(machine, settings=chosen)
    finally:
        print(dict(SEEN))
    assert SEEN["complete"] > sequences
