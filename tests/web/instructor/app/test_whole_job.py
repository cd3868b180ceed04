"""The app in Chromium, from an empty folder to a filled gradebook."""

import csv
import io
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from examwright.templates.tex.installation import how_to_install
from tests.support.classes import read_table, run
from tests.support.web.app import WITH_FIGURE, check, click, downloaded, fill_in
from tests.support.web.reviewing import write_table

CANVAS = Path(__file__).parents[3] / "samples" / "roster_canvas.csv"


def test_a_new_exam_goes_from_an_empty_folder_to_a_filled_gradebook(visit, root, tmp_path):
    tab = visit()
    tab.says(".empty", "Explore a made-up class")
    check(tab)
    click(tab, "New exam")
    tab.field("Title").wait_for()
    tab.type("Class test\n")
    click(tab, "Write a problem")
    tab.type("Lever\n")
    tab.field("Statement").fill("A force of << F >> acts on an arm of << r >>. Find its moment $M$.")
    click(tab, "Add a given")
    fill_in(tab, "Given F", Values="100..900 step 10", Unit="N")
    click(tab, "Add a given")
    fill_in(tab, "Given r", Values="200..800 step 50", Unit="mm")
    click(tab, "Add a step")
    tab.type("M")
    fill_in(tab, "Step M", Formula="F * radius", Unit="N*m", Marks="4", Called="Moment")
    tab.says(".step-form .fault", "radius")
    expect(tab.field("Formula")).to_have_attribute("aria-invalid", "true")
    fill_in(tab, "Step M", Formula="F * r")
    tab.says(".preview", "From about")
    check(tab)
    click(tab, "Done", "link")

    click(tab, "Add from the bank", "link")
    tab.field("Search").fill("cone clutch")
    tab.says(".preview", "Worked key")
    check(tab)
    click(tab, "Add to the exam")
    click(tab, "Done: 2 questions", "link")
    click(tab, "Move question 2 up")
    tab.says(".asked:nth-child(2) h3", "Q2 Lever")
    tab[".asked"].first.get_by_label("Marks").fill("6")
    tab.field("Time allowed").fill("20 min")
    tab.says(".bar", "10 marks · 20 min allowed")
    check(tab)

    click(tab, "Print", "link")
    roster = write_table(
        tmp_path / "class.csv", ("id", "name"), ("2026002", "Student B"), ("2026003", "Student C")
    )
    tab["input[type=file]"].set_input_files(roster)
    tab.says(".good", "class.csv: 2 students")
    click(tab, "Make the papers")
    expect(tab[".task .good"]).to_have_text("2 papers made.", timeout=300_000)
    assert downloaded(tab, "The papers").startswith(b"%PDF")
    check(tab)

    click(tab, "Collect", "link")
    exam = root / "class-test"
    keys = [row for row in read_table(exam / "keys.csv") if row["role"] in ("answer", "checkpoint")]
    own = {
        f"{row['question']}.{row['quantity']}": row["value"] for row in keys if row["student"] == "2026002"
    }
    unclear = dict.fromkeys(own, "") | {"Q2.M": "12 or 13"}
    rows = (("student", *own), ("2026002", *own.values()), ("2026003", *unclear.values()))
    tab.says(".drop", "Up to 2,000 MB each")
    tab["input[type=file]"].first.set_input_files(write_table(tmp_path / "typed.csv", *rows))
    tab.says(".task", "typed.csv: read")
    tab.says(".checklist", "2026003: a person must read or mark Q2.M")
    check(tab)
    click(tab, "Settle", "link")
    tab.press("Alt+m")
    tab.enter("1")
    tab.saved()
    check(tab)

    click(tab, "Return", "link")
    tab.says(".good", "The marks are final")
    tab["input[type=file]"].set_input_files(CANVAS)
    click(tab, "Fill the gradebook")
    tab.says(".task .good", "is filled for 2 students")
    filled = csv.DictReader(io.StringIO(downloaded(tab, "The filled gradebook").decode("utf-8-sig")))
    scores = {row["SIS User ID"]: row["Exam 1 (4711)"] for row in filled if row["SIS User ID"]}
    assert scores == {"2026002": "10", "2026003": "1"}
    check(tab)

    # The same files work from the commands, and the page takes in what they did.
    problem = exam / "problems" / "lever.toml"
    run("solve", problem)
    problem.write_text(problem.read_text(encoding="utf-8").replace("F * r", "3 * F * r"), encoding="utf-8")
    click(tab, "See what would change")
    tab.says("body", "Marks would change for")
    assert read_table(exam / "results" / "grades.csv")[0]["total"] == "10"
    click(tab, "Regrade")
    expect(tab["body"]).to_contain_text("Done. Marks changed", timeout=300_000)
    assert read_table(exam / "results" / "grades.csv")[0]["total"] == "6"
    run("undo", exam)
    click(tab, "‹ All exams", "link")
    tab.says(".exams", "2 marked")
    assert read_table(exam / "results" / "grades.csv")[0]["total"] == "10"


def test_a_change_after_printing_deals_new_numbers_only_when_asked_and_late_students_stay_unnamed(
    visit, old_exam, tmp_path
):
    def givens():
        return [
            (row["student"], row["quantity"])
            for row in read_table(old_exam / "keys.csv")
            if row["role"] == "given"
        ]

    first = write_table(tmp_path / "first.csv", ("id",), ("71",))
    run("build", old_exam, "--roster", first, "--unnamed", "--out", old_exam, "--no-pdf")
    before = givens()
    (old_exam / "exam.toml").write_text(WITH_FIGURE, encoding="utf-8")
    tab = visit("#print?exam=old")
    tab["input[type=file]"].set_input_files(write_table(tmp_path / "wrong.csv", ("a", "b"), ("x", "y")))
    tab.says(".error", "The column of IDs")
    click(tab, "Use another list")
    tab["input[type=file]"].set_input_files(write_table(tmp_path / "later.csv", ("id",), ("71",), ("72",)))
    tab.says(".good", "2 students")
    click(tab, "Make the papers")
    tab.says(".task .error", "Undo the change, or deal new numbers")
    assert givens() == before
    click(tab, "Deal new numbers")
    tab["dialog .primary"].click()
    expect(tab[".task .good"]).to_have_text("2 papers made, 1 of them new.", timeout=300_000)
    assert givens() == [(paper, name) for paper in ("001", "002") for name in "bht"]

    tab.page.get_by_text("Print one paper again").click()
    tab.page.get_by_label("Whose").select_option("002")
    click(tab, "Make it")
    assert downloaded(tab, "The paper of 002").startswith(b"%PDF")


def test_without_tex_it_gives_the_command_and_the_rest_works(visit, old_exam, monkeypatch):
    (old_exam / "exam.toml").write_text(WITH_FIGURE, encoding="utf-8")
    monkeypatch.setenv("PATH", "")
    tab = visit("#print?exam=old")
    tab.says(".command", how_to_install().command)
    tab.page.get_by_label("numbered papers").fill("2")
    click(tab, "Make the papers")
    assert zipfile.is_zipfile(io.BytesIO(downloaded(tab, "The papers, for Overleaf")))
    check(tab)
    click(tab, "Set", "link")
    click(tab, "Preview")
    tab.says("dialog", "Its figure cannot be drawn here")
    tab.says("dialog", "From about")


def test_a_proof_and_a_quiz_are_made_before_there_is_a_class(visit, old_exam):
    tab = visit("#print?exam=old")
    click(tab, "Make a proof to read first")
    assert downloaded(tab, "The proof").startswith(b"%PDF")
    click(tab, "Online", "link")
    tab.page.get_by_text("With no server").click()
    tab.field("Variants").fill("2")
    click(tab, "Make the quiz")
    assert downloaded(tab, "The quiz").count(b'<question type="cloze">') == 2
    check(tab)


def test_a_marker_is_given_a_link_that_opens_only_the_marking(visit, open_tab, old_exam):
    run("build", old_exam, "--variants", 1, "--out", old_exam, "--no-pdf")
    tab = visit("#team?exam=old")
    click(tab, "Add a marker")
    tab.type("Marker B\n")
    link = tab.field("The link of Marker B").input_value()
    check(tab)
    marker = open_tab(link)
    marker.says("#marker", "Marker B")
    expect(marker["#steps"]).to_be_hidden()
    click(tab, "Revoke")
    tab["dialog .primary"].click()
    marker.says("#trouble", "revoked")
