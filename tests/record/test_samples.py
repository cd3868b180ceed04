"""Every release must open, grade and report a stored record of each format, which make_sample.py made."""

import os
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import examwright
from examwright.record import online, schema
from tests.support.course import BOXES, Course, rows_of, run, write_rows
from tests.support.web.online import Served

SAMPLES = Path(__file__).with_name("samples")
# By hand: 102 has 10 and 1 for the drawing. 103 has 0.5 by decision, 3 by follow-through and 5 as corrected.
TOTALS = {"101": 14, "102": 11, "103": 8.5, "104": "review", "105": "absent"}
# From format 2: 107's better attempt has 10, with the area implied, and 3 for the drawing.
ONLINE = {"107": 13, "108": "absent"}


def totals_of(name):
    return TOTALS if name == "format-1" else TOTALS | ONLINE


@pytest.fixture(params=range(1, schema.latest_version() + 1))
def name(request):
    return f"format-{request.param}"


@pytest.fixture
def sample(name, tmp_path):
    course = Course(tmp_path)
    course.out.mkdir()
    shutil.copyfile(SAMPLES / f"{name}.db", course.out / "exam.db")
    return course


def test_it_uses_every_table(sample):
    tables = [table for (table,) in sample.ask("SELECT name FROM sqlite_master WHERE type = 'table'")]
    assert all(sample.ask(f"SELECT 1 FROM {table}") for table in tables)


def test_its_marks_stand_with_no_question_marked_again(sample, name, monkeypatch):
    asked = []
    monkeypatch.setattr(
        "examwright.jobs.marking.questions._mark_batch", lambda batch: asked.extend(batch.work) or []
    )
    sample.do("grade")
    assert asked == []
    assert sample.totals() == totals_of(name)
    assert rows_of(sample.out / "results" / "marks.csv") == rows_of(SAMPLES / f"{name}-marks.csv")


def test_it_ends_with_the_tables_of_a_new_record(sample, tmp_path):
    """This fails if a released migration is edited, where one should have been added."""
    new = Course.at(tmp_path / "new")
    new.build()
    sample.do("grade")
    query = "SELECT name, sql FROM sqlite_master ORDER BY name"
    assert sample.ask(query) == new.ask(query)


def test_work_on_it_can_go_on(sample, name, monkeypatch):
    monkeypatch.setattr("examwright.workers.cores", lambda: 1)
    assert tuple(box.name for box in examwright.open_exam(sample.out).boxes("101")) == BOXES
    late = write_rows(sample.home / "late.csv", [["id"], ["106"]])
    run("build", "--out", sample.out, "--roster", late, "--no-pdf")
    sample.type_in({"106": sample.right("106") | {"Q3.drawing": "2"}})
    assert sample.totals() == totals_of(name) | {"106": 12}
    sample.do("report")
    assert {"results/report.html", "results/feedback/101.pdf"} < set(sample.files())


def test_the_manuals_queries_find_its_history(sample):
    manual = (SAMPLES.parents[2] / "docs/reference/record.md").read_text(encoding="utf-8")
    sample.do("grade")
    answers, decisions, files = map(sample.ask, re.findall(r"```sql\n(.*?)```", manual, re.DOTALL))
    assert sorted(row[-1] for row in answers) == ["0", "1", "3500", "500"]
    assert ("instructor", "103", "Q1.A", "1/2", None, "Right method") in [row[1:] for row in decisions]
    assert sorted(row[1] for row in files) == ["block.toml", "exam.toml", "sketch.toml", "trip.toml"]


@pytest.mark.parametrize("name", ["format-2"])
def test_its_links_receipts_and_appeals_still_hold(sample, name):
    shutil.copyfile(SAMPLES / f"{name}-online.db", sample.out / "online.db")
    with online.opened(sample.out) as stored:
        tokens = stored.tokens(())
    assert {"submission", "appeal:107:Q2.v"} < set(sample.open())
    assert "appeal:107:Q3.drawing" not in sample.open()
    site = Served(sample)
    assert site.links["107"] == f"/s/{tokens['107']}"
    page = site.page("107")
    assert (page.count("Your receipt is"), "13/14" in page, "A made-up reply." in page) == (2, True, True)
    sample.do("grade")
    sample.do("override", "108", "Q3.drawing", "--marks", "0")
    assert sample.totals() == totals_of(name) | {"108": 10}


@pytest.fixture
def old(tmp_path):
    """Release 1.0.0's record. Its Q2.v of 103 is marked as no later rules would."""
    course = Course(tmp_path)
    course.out.mkdir()
    shutil.copyfile(SAMPLES / "format-1.db", course.out / "exam.db")
    with closing(sqlite3.connect(course.out / "exam.db")) as db, db:
        db.execute("""UPDATE marks SET boxes = replace(boxes, '"5", "5"', '"4", "5"') WHERE sitter = '103'""")
    for name, content in course.ask(
        "SELECT name, content FROM edition_files JOIN files USING (digest) ORDER BY edition"
    ):
        if "/" not in name:
            (tmp_path / name).write_bytes(content)
    return course


def test_old_marks_stand_beside_new_ones_with_a_warning_until_a_regrade(old):
    assert not old.do("grade").stderr
    late = write_rows(old.home / "late.csv", [("student", *BOXES, "Q3.drawing"), ("105", "", "", "1", "2")])
    assert "mixture" in old.do("grade", late).stderr
    assert (old.totals()["103"], "rules" in old.open()) == (7.5, True)
    assert "mixture" not in old.do("regrade").stderr
    assert old.totals()["103"] == 8.5
    assert "mixture" in old.do("undo").stderr
    assert old.totals()["103"] == 7.5


def test_undoing_a_decision_brings_back_the_old_releases_marks(old):
    old.do("override", "103", "Q2.v", "--written", "1")
    assert not old.do("undo").stderr
    assert old.totals()["103"] == 7.5


@pytest.mark.parametrize(("written", "is_stale"), [(0, True), (2**33, False)])
def test_an_old_report_is_out_of_date_if_a_command_came_after_it(old, written, is_stale):
    old.do("grade")
    (report := old.out / "results" / "report.html").touch()
    os.utime(report, (written, written))
    assert ("stale:report" in old.open()) == is_stale


def test_an_old_decision_is_doubted_when_its_answer_changes(old):
    old.do("grade", write_rows(old.home / "late.csv", [("student", "Q1.A"), ("103", "600")]))
    assert "decision:103:Q1.A" in old.open()
