"""What is decided in Chromium, as it then shows in the tables, the report and the feedback."""

import pypdfium2
import pytest
from playwright.sync_api import expect

from examwright.jobs.reviewing.session import ReviewSession
from tests.support.classes import run
from tests.support.web.reviewing import results, typed_class

AGAINST_THE_KEY = ("200", "1130", "100")


@pytest.fixture(scope="module")
def graded_class(tmp_path_factory):
    """Students 1 to 9 agree against the key. 10 is 4% off, and 11 made the named slip and left Q2."""
    answers = dict.fromkeys(map(str, range(1, 10)), AGAINST_THE_KEY)
    answers |= {"10": ("200", "832", "100"), "11": ("200", "400", "")}
    return typed_class(tmp_path_factory.mktemp("typed"), answers)


def decide_in_class(tab, seat, target, **fields):
    tab.page.goto(f"{tab.page.url.partition('#')[0]}#student?seat={seat}&target={target}")
    tab.says("tr.current", target)
    tab.keys("Enter")
    for label, text in fields.items():
        tab["dialog"].get_by_label(label).fill(text)
    tab.press("Enter")
    tab.saved(f"Saved {target} of {seat}")


def settle_rubrics(marker):
    for seat in range(1, 12):
        marker.act(str(seat), "Q1.ways", "tick", ticks=[])


def regrade_with(exam, settings):
    file = exam.parent / "exam.toml"
    file.write_text(settings + file.read_text(encoding="utf-8"), encoding="utf-8")
    return run("regrade", exam)


def test_method_marks_give_way_when_a_regrade_makes_the_box_right(visit, marker, exam):
    tab = visit()
    decide_in_class(tab, "10", "Q1.F", Marks="50%")
    regrade_with(exam, 'tolerance = "5%"\n')
    tab.says("tr.current", "correct")
    assert marker.mark("10", "Q1.F") == ("correct", "3")


def test_a_slip_that_earns_nothing_is_found_by_the_filter_and_given_method_marks(visit, marker):
    marker.act("10", "Q1.F", "give", text="1")
    tab = visit("#question?show=wrong")
    tab.look().keys(*["ArrowRight"] * 9)
    tab.says(".bar h2", "Script 11 of 11")
    tab.press("ArrowUp", "m")
    tab.saved()
    assert marker.mark("11", "Q1.F") == ("override", "1.5")


def test_the_report_keeps_its_evidence_agrees_with_the_tables_and_fits_a_phone(visit, open_tab, marker, exam):
    settle_rubrics(marker)
    for seat in "12345678":
        marker.act(seat, "Q1.F", "give", text="50%")
    tab = visit()
    decide_in_class(tab, "9", "Q1.F", Marks="50%")
    decide_in_class(tab, "10", "Q1", Marks="9")
    tab.keys("Alt+4")
    expect(tab["tfoot td"].first).to_have_text("3.86")  # nine have 3.5, one has 9 and one has 2
    ReviewSession(exam).write_results()
    run("report", exam, "--no-pdf")
    assert sum(float(row["Q1"]) for row in results(exam, "grades.csv")) == 42.5
    report = open_tab((exam / "results" / "report.html").as_uri(), viewport={"width": 390, "height": 800})
    report.says("body", "Check the key")
    report.says("body", "43%")  # 3.86 of 9
    assert report.faults() == []
    bars = [bar.bounding_box() for bar in report[".steps td.bar:not(.first) svg"].all()]
    assert len(bars) >= 4
    assert all(bar["x"] + bar["width"] <= 390 and bar["height"] > 10 for bar in bars)


def test_the_class_means_leave_out_those_who_chose_another_question(visit, marker, exam):
    settle_rubrics(marker)
    regrade_with(exam, "answer_any = 1\n")
    tab = visit("#class")
    expect(tab["tfoot td"].nth(1)).to_have_text("2")  # with the zero of student 11 it would be 1.82


def test_notes_and_a_rubrics_ticks_reach_the_student_and_show_in_class(visit, marker, exam):
    marker.act("1", "Q1.ways", "tick", ticks=[1])
    tab = visit()
    decide_in_class(tab, "1", "Q1.F", Reading="1131", Note="Write larger.")
    decide_in_class(tab, "1", "Q1.T", Note="Clearly set out.")
    assert marker.mark("1", "Q1.T") == ("correct", "2")
    expect(tab[".met"]).to_have_text(["A lower speed."])
    expect(tab[".unmet"]).to_have_text(["More power.", "A smaller drum."])
    run("report", exam)
    file = exam / "results" / "feedback" / "1.pdf"
    text = " ".join(
        " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(file)).split()
    )
    assert "Write larger." in text
    assert "Clearly set out." in text
    assert "You met: A lower speed." in text
    assert "Not met: More power." in text
