"""Homework from the app, in Chromium: from its settings to an appeal that is answered."""

import csv
import io
import tomllib
import zipfile
from datetime import datetime

from playwright.sync_api import expect

from tests.support.classes import read_table
from tests.support.course import TRIP
from tests.support.web.app import check, click, downloaded
from tests.support.web.reviewing import write_table


def confirm(tab, name):
    click(tab, name)
    tab["dialog .primary"].click()


def test_homework_is_set_answered_released_and_appealed(visit, open_tab, server, root, tmp_path):
    exam = root / "week"
    exam.mkdir()
    (exam / "trip.toml").write_text(TRIP, encoding="utf-8")
    text = 'title = "Week 1"\nseed = "made-up"\n[[question]]\nproblem = "trip.toml"\n'
    (exam / "exam.toml").write_text(text, encoding="utf-8")
    tab = visit("#online?exam=week", timezone_id="America/New_York")
    click(tab, "Have it answered online")
    tab.field("Closes").fill("2999-01-10T23:59")
    tab["input[type=file]"].set_input_files(write_table(tmp_path / "class.csv", ("id",), ("71",), ("72",)))
    click(tab, "Deal each student their numbers")
    tab.says("main", "It is open until Jan 10, 2999, 11:59")
    online = tomllib.loads((exam / "exam.toml").read_text(encoding="utf-8"))["online"]
    assert online == {"attempts": 1, "closes": datetime.fromisoformat("2999-01-11T04:59Z")}
    click(tab, "Start the site")
    rows = csv.DictReader(io.StringIO(downloaded(tab, "Each student's link").decode("utf-8-sig")))
    links = {row["student"]: row["link"] for row in rows}

    server.stop()  # the students' site comes back with the app, at the same address
    server.start()
    student = open_tab(links["71"])
    student["input[name='Q1.v']"].fill("1000")
    click(student, "Submit")
    tab.says(".card:has(.rows tr:has-text('1 attempt'))", "1 of 2 students")
    confirm(tab, "New link for 72")
    click(tab, "More time for 72")
    tab.field("Until").fill("2999-02-01T12:00")
    click(tab, "Extend")
    tab.says("main", "until Feb 1, 2999")
    assert student.page.request.get(links["72"]).status == 404
    check(tab)
    confirm(tab, "Release the marks")
    tab.says("main", "It stays open for 72")

    click(tab, "Mark", "link")
    tab.says(".finished", "queue")
    student.page.reload()
    student.page.get_by_text("Appeal against a mark").click()
    student.page.get_by_label("Why should it").fill("I meant <b>mm/s</b>.")
    click(student, "Send the appeal")
    tab.says("blockquote", "I meant <b>mm/s</b>.")
    check(tab)
    tab.field("Marks").fill("2")
    tab.field("Your reply").fill("Two for the method.")
    tab.press("Enter")
    tab.saved()
    student.page.reload()
    student.says("main", "Two for the method.")
    student.says("main", "2/5")
    tab.press("Alt+z")
    tab.says("blockquote", "I meant")
    student.page.reload()
    expect(student["main"]).not_to_contain_text("Two for the method.")

    click(tab, "Return", "link")
    tab.says(".checklist", "71 appeals against the mark for Q1.v")
    assert read_table(exam / "results" / "grades.csv")[0]["total"] == "0"
    assert "online.db" in zipfile.ZipFile(io.BytesIO(downloaded(tab, "Download a backup"))).namelist()
