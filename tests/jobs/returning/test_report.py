import re
import shutil
import zipfile
from copy import copy
from pathlib import Path

import pikepdf
import pypdfium2
import pytest

from examwright.jobs.returning import report as job
from examwright.record import comments, returned
from examwright.record.comments import Comment
from examwright.record.opening import changing
from tests.support.classes import read_table
from tests.support.printing import text_of
from tests.support.returning import WINCH, Class, moodle_export, say
from tests.support.web import reviewing

MARKUP = r"<script>alert(1)</script> \input{x} 100% $"
IDS = ["right", "slipped", "unread", "absent"]
WORKSHEET = "Identifier,Full name,ID number,Grade\n" + "".join(
    f"Participant {81 + number},Made-up,{each},\n" for number, each in enumerate(IDS)
)


@pytest.fixture(scope="module")
def reported(tmp_path_factory):
    sitters = Class(tmp_path_factory.mktemp("class"), IDS, "grades = { A = 9, B = 5.1 }")
    sitters.grade(
        {
            "right": sitters.right("right") | {"Q1.pin": 16, "Q1.hole": 32},
            "slipped": sitters.first("slipped", 2) | {"Q2.A": 7},
            "unread": sitters.right("unread") | {"Q1.T": f"{MARKUP} \U000f0000 {'9' * 300}"},
        }
    )
    (sitters.home / "worksheet.csv").write_text(WORKSHEET, encoding="utf-8")
    sitters.said = say("report", sitters.folder, "--worksheet", sitters.home / "worksheet.csv")
    return sitters


@pytest.fixture
def sitters(reported, tmp_path):
    """A copy to change."""
    shutil.copytree(reported.home, tmp_path, dirs_exist_ok=True)
    own = copy(reported)
    own.home, own.folder = tmp_path, tmp_path / "exam"
    return own


def feedback(sitters, student):
    return text_of(sitters.folder / "results" / "feedback" / f"{student}.pdf")


def stems(sitters):
    return {file.stem for file in (sitters.folder / "results" / "feedback").iterdir()}


def test_feedback_has_the_numbers_the_answers_the_reasons_and_the_solution(reported):
    text, power = feedback(reported, "slipped"), reported.given("slipped", "Q1", "P")
    assert f"takes {power:g}" in text
    assert f"You wrote {power / 100}" in text
    assert f"= {3 * reported.given('slipped', 'Q2', 'b'):g}" in text
    for words in ("Total 5/10", "Doubled T.", "Worked rightly from", "Power is torque times speed."):
        assert words in text
    assert "Provisional" not in text
    assert "Doubled" not in feedback(reported, "right")


def test_feedback_shows_the_students_own_working_beside_the_keys(reported):
    text, power = feedback(reported, "slipped").replace(" ", ""), reported.given("slipped", "Q1", "P")
    assert f"Yours:T=2PN=2×{power:g}200={power / 100:g}NmKey:T=PN" in text
    assert f"Yours:F=Tr={power / 100:g}0.25=" in text
    assert text.count("Yours:") == 2  # The area of 7 follows from nothing.
    assert "Yours" not in feedback(reported, "right")


def test_the_solution_goes_on_from_a_right_pick_of_the_students_own(reported):
    assert "goes on from yours" in feedback(reported, "right")
    assert "2 × 16 = 32" in feedback(reported, "right")
    assert "goes on from yours" not in feedback(reported, "slipped")


def test_a_student_in_review_is_provisional_and_is_not_sent(reported):
    text, results = feedback(reported, "unread"), reported.folder / "results"
    assert all(words in text for words in ("Provisional", "Total ?/10", MARKUP, "[U+F0000]"))
    assert "not to be sent (1): unread" in reported.said
    assert "Warning" not in reported.said
    assert stems(reported) == {"right", "slipped", "unread"}
    rows = read_table(results / "mail-merge.csv")
    assert [(row["student"], row["total"], row["grade"]) for row in rows] == [
        ("right", "10", "A"),
        ("slipped", "5", ""),
    ]
    with zipfile.ZipFile(results / "moodle-feedback.zip") as packed:
        assert {name: packed.read(name) for name in packed.namelist()} == {
            f"{row['student']}_{number}_assignsubmission_file_feedback.pdf": Path(
                row["attachment"]
            ).read_bytes()
            for row, number in zip(rows, (81, 82), strict=True)
        }


def test_without_solutions_nothing_of_the_key_shows(sitters):
    said = say("report", sitters.folder, "--no-solutions")
    text = feedback(sitters, "slipped")
    keys = (sitters.given("slipped", "Q1", "P") / 200, 3 * sitters.given("slipped", "Q2", "b"))
    for secret in (*(f"{key:.4g}"[:4] for key in keys), "=", "Acceptable:", "Power is", "wide", "too small"):
        assert secret not in text
    assert "Doubled T." in text
    assert "moodle-feedback.zip: is from an earlier run" in said
    assert not (sitters.folder / "results" / "moodle-feedback.zip").exists()


def test_only_what_changed_is_typeset_again(sitters):
    assert job.report(sitters.folder).feedback.typeset == 0
    say("override", sitters.folder, "absent", "total", "--marks", "6", "--note", "Sat it orally & well")
    assert job.report(sitters.folder).feedback.typeset == 1
    assert "The examiner gave the total. Sat it orally & well" in feedback(sitters, "absent")
    say("override", sitters.folder, "absent", "total", "--clear")
    shutil.rmtree(sitters.folder / ".typeset")
    (sitters.folder / "results" / "feedback" / "mine.pdf").write_bytes(b"")
    say("report", sitters.folder)
    assert stems(sitters) == {"right", "slipped", "unread", "mine"}


def test_the_whole_story_of_a_wrong_formula(tmp_path):
    ids = ["1", "2", "3", "4"]
    sitters = Class(tmp_path, ids)
    sitters.write_exam(winch=WINCH.replace('"T / r"', '"T / (2 * r)"'))
    say("regrade", sitters.folder)
    sitters.grade({each: sitters.right(each) for each in ids})
    say("override", sitters.folder, "4", "Q2.A", "--marks", "1.5", "--note", "No working")
    assert "Check the key of Q1.F." in say("report", sitters.folder, "--no-pdf")
    sitters.write_exam()
    say("regrade", sitters.folder)
    assert "Check the key" not in say("report", sitters.folder)
    assert all(words in feedback(sitters, "4") for words in ("Total 8.5/10", "No working"))
    export, filled = moodle_export(tmp_path, ["1", "4"]), tmp_path / "filled.csv"
    say("gradebook", sitters.folder, export, "--column", "Test", "--out", filled)
    assert [row["Test (Real)"] for row in read_table(filled)] == ["10", "8.5"]


def test_each_student_sees_the_version_that_they_were_marked_on(sitters):
    sitters.write_exam(first="erratum = { N = 100 }")
    say("regrade", sitters.folder)
    say("report", sitters.folder)
    assert "with the correction announced" in feedback(sitters, "slipped")
    assert "with the correction announced" not in feedback(sitters, "right")


def test_a_german_student_and_examiner_read_german(tmp_path):
    sitters = Class(tmp_path, ["1"], 'language = "de"\ndecimal = "comma"')
    sitters.grade({"1": {"Q1.T": f"{1.015 * sitters.given('1', 'Q1', 'P') / 200:.4f}".replace(".", ",")}})
    say("report", sitters.folder)
    assert re.search(r"Sie schrieben \d+,\d+ N m\. 1,5 % zu groß\.", feedback(sitters, "1"))
    assert "Trennschärfe" in (sitters.folder / "results" / "report.html").read_text(encoding="utf-8")
    assert "1,5 % zu groß." in (sitters.folder / "results" / "marks.csv").read_text(encoding="utf-8")


def test_a_dropped_question_says_so(sitters):
    sitters.write_exam(first='void = "drop"')
    say("regrade", sitters.folder)
    say("report", sitters.folder)
    assert all(words in feedback(sitters, "unread") for words in ("Dropped from the exam", "Total 4/4"))


@pytest.fixture(scope="module")
def scanned(tmp_path_factory):
    folder = reviewing.make_class(tmp_path_factory.mktemp("scanned"))
    with changing(folder, "comment") as record:
        page = next(each for each in returned.returns(record).pages if each.number == 3)  # the sheet of 1002
        comments.put(record, Comment("a", page.id, 0.1, 0.6, "Say 100% & why_not {x}", "Q1"))
        comments.put(
            record, Comment("b", page.id, 0.97, 0.99, "A long remark in the corner. " * 5 + "End", "Q2")
        )
    say("report", folder)
    return folder


def test_scanned_pages_go_to_their_own_student(scanned):
    for student, pages in {"1001": 1, "1002": 2, "1003": 0}.items():
        with pikepdf.open(scanned / "results" / "feedback" / f"{student}.pdf") as pdf:
            assert sum(len(page.get_images()) for page in pdf.pages) == pages


def test_each_mark_is_drawn_beside_its_box_on_the_scan(scanned):
    with pypdfium2.PdfDocument(scanned / "results" / "feedback" / "1002.pdf") as pdf:
        page = next(page for page in pdf if "Your page 1 of 2" in page.get_textpage().get_text_bounded())
        margin = page.get_textpage().get_text_bounded(
            left=0.88 * page.get_width(), bottom=0.4 * page.get_height()
        )
    assert re.findall(r"\d/\d", margin) == ["2/2", "0/3", "2/2", "0/1"]


def test_a_comment_is_where_it_was_placed_and_stays_on_the_page(scanned):
    with pypdfium2.PdfDocument(scanned / "results" / "feedback" / "1002.pdf") as pdf:
        page = next(page for page in pdf if "Your page 1 of 2" in page.get_textpage().get_text_bounded())
        (scan,) = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
        left, bottom, right, top = scan.get_bounds()
        text = page.get_textpage()
        x, _, _, y = text.get_charbox(text.search("Say 100% & why_not {x}").get_next()[0])
        on_the_scan = " ".join(text.get_text_bounded(left, bottom, right, top).split())
    assert ((x - left) / (right - left), (top - y) / (top - bottom)) == pytest.approx((0.1, 0.6), abs=0.01)
    assert "A long remark in the corner. " * 5 + "End" in on_the_scan


@pytest.fixture(scope="module")
def mistaken(tmp_path_factory):
    """Everyone multiplies by the radius, and three of the eight double the torque."""
    ids = [f"s{number}" for number in range(8)]
    sitters = Class(tmp_path_factory.mktemp("mistaken"), ids)
    sheets = {each: sitters.first(each, 2 if each < "s3" else 1) | sitters.second(each) for each in ids}
    sitters.grade({each: sheet | {"Q1.F": sheet["Q1.T"] * 0.25} for each, sheet in sheets.items()})
    sitters.said = say("report", sitters.folder, "--no-pdf")
    return sitters


@pytest.mark.parametrize("width", [1000, 390])
def test_the_report_ranks_the_causes_and_shows_the_formula_that_the_strong_used(browser, mistaken, width):
    assert "Check the key of Q1.F." in mistaken.said
    page = browser.new_page(viewport={"width": width, "height": 800})
    page.goto((mistaken.folder / "results" / "report.html").as_uri())
    (warning,) = page.locator(".warning").all_text_contents()
    assert re.search(r"Theyused\W*F=Tr.*Thekeyhas\W*F=Tr", "".join(warning.split()))
    assert page.locator(".warning .formula").evaluate_all(
        "all => all.map(e => !!e.querySelector('mfrac'))"
    ) == [False, True]
    assert page.locator(".ranked td.number").all_text_contents() == ["8 of 8", "3 of 8"]
    assert page.locator(".choices td:not(.bar)").all_text_contents()[:3] == ["wide", "8", "8"]
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert all(
        bar.bounding_box()["x"] + bar.bounding_box()["width"] <= width
        for bar in page.locator(".steps svg[role]").all()
    )
    assert page.locator(".histogram text").first.bounding_box()["height"] >= 10


def test_feedback_shows_the_formula_of_an_accepted_cause(mistaken, tmp_path):
    folder = shutil.copytree(mistaken.folder, tmp_path / "exam")
    say("mistakes", folder, "--accept", re.search(r"Q1-\w+", say("mistakes", folder))[0])
    say("report", folder)
    text = text_of(folder / "results" / "feedback" / "s5.pdf").replace(" ", "")
    torque, force = map(float, re.search(r"Yours:F=Tr[^=]*=([\d.]+)×0\.25=([\d.]+)N", text).groups())
    power = mistaken.given("s5", "Q1", "P")
    assert (torque, force) == pytest.approx((power / 200, power / 800), rel=1e-3)


def test_without_tex_the_class_report_is_still_written(sitters, monkeypatch):
    monkeypatch.setattr(job, "missing_tex", lambda: ["pdflatex"])
    (sitters.folder / "results" / "report.html").unlink()
    said = say("report", sitters.folder)
    assert "there is no feedback" in said
    assert "may be out of date" in said
    assert (sitters.folder / "results" / "report.html").is_file()


def test_nobody_and_then_one_student(tmp_path):
    sitters = Class(tmp_path, ["1"])
    page = sitters.folder / "results" / "report.html"
    assert "0 PDFs" in say("report", sitters.folder)
    assert "Nobody has a total yet" in page.read_text(encoding="utf-8")
    sitters.grade({"1": sitters.right("1")})
    say("report", sitters.folder, "--no-pdf")
    assert "1 student, 100% earned" in page.read_text(encoding="utf-8")


def test_the_page_loads_nothing_and_shows_a_name_as_text(browser, sitters):
    say("assign", sitters.folder, "absent", "new", "--name", MARKUP)
    say("override", sitters.folder, "new", "total", "--marks", "8.9")
    say("report", sitters.folder, "--no-pdf")
    address, asked = (sitters.folder / "results" / "report.html").as_uri(), []
    page = browser.new_page()
    page.on("request", lambda request: asked.append(request.url))
    page.goto(address)
    assert page.get_by_role("cell", name=MARKUP).is_visible()
    assert page.locator("script").count() == 0
    columns = page.locator(".histogram rect").all()
    assert [column.text_content() for column in columns] == [
        "5 to 6: 1 student",
        "8 to 9: 1 student",
        "9 to 10: 1 student",
    ]
    assert all(column.bounding_box()["height"] > 100 for column in columns)
    assert asked == [address]
