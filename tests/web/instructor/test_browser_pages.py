"""Pages that come late, twice, or with no code, in Chromium."""

import pytest
from playwright.sync_api import expect

from examwright.jobs.issuing.enrolment import Wanted
from tests.support.web.reviewing import build_exam, grade_pages, sheet_of, without_code, write_table

RIGHT = {"Q1.T": "200", "Q1.F": "800", "Q2.stress": "100"}


def go_to(tab, view):
    tab.page.goto(f"{tab.page.url.partition('#')[0]}#{view}")


def give_page(tab, name, student):
    go_to(tab, "papers")
    tab.page.get_by_role("button", name=name).click()
    tab.says("figcaption", name)
    tab.enter(student)
    tab.saved(f"given to {student}")


def move_page(tab, seat, name, student):
    go_to(tab, f"student?seat={seat}")
    tab["li"].filter(has_text=name).get_by_role("button", name="Move").click()
    tab.enter(student) if student else tab.click("Discard this page")
    tab.saved(f"{name}, {f'given to {student}' if student else 'discarded'}")


@pytest.mark.parametrize("typed", ["200", ""], ids=["part typed in", "not handed in"])
def test_a_late_page_with_a_torn_code_comes_to_the_queue_beside_the_boxes(visit, marker, exam, typed):
    tab = visit()
    tab.enter(typed)
    tab.press("Control+Enter")
    tab.saved()
    grade_pages(exam, "late.pdf", without_code(exam, sheet_of(exam, "1004", RIGHT)))
    give_page(tab, "late.pdf, page 1", "1004")
    tab.keys("Alt+1")
    tab.says(".why", "late.pdf, page 1 has come in since")
    expect(tab["img.page"]).to_be_visible()
    expect(tab.field("Q1.T")).to_have_value(typed)
    assert marker.mark("1004", "Q1.F") == ("review", "")
    before = tab["img.page"].bounding_box()
    tab.press("Alt+r")
    expect(tab["img.page"]).not_to_have_js_property("height", round(before["height"]))
    tab.press("Alt+l")
    expect(tab["dialog img"]).to_be_visible()


def test_a_page_that_turns_up_and_differs_from_what_was_typed_in_is_reviewed(visit, marker, exam):
    tab = visit()
    tab.enter("65")
    tab.press("Control+Enter")
    tab.saved()
    grade_pages(exam, "late.pdf", sheet_of(exam, "1004", {"Q1.T": "56"}))
    go_to(tab, "queue?seat=1004&target=Q1.T")
    tab.says(".why", "has since come in as 56")
    assert marker.mark("1004", "Q1.T") == ("review", "")


def test_answers_that_were_typed_in_from_a_page_move_with_it(visit, marker, exam):
    grade_pages(exam, "torn.pdf", without_code(exam, sheet_of(exam, "2750", RIGHT)))
    tab = visit()
    give_page(tab, "torn.pdf, page 1", "1004")
    tab.keys("Alt+1")
    tab.says(".why", "could not be read")
    tab.enter("123")
    tab.press("Control+Enter")
    tab.saved("Answer sheet 1")
    move_page(tab, "1004", "torn.pdf, page 1", "2750")
    assert [marker.row(seat, "Q1.T")["written"] for seat in ("1004", "2750")] == ["", "123"]


def test_students_with_no_sheet_are_suggested_and_enter_alone_guesses_nobody(visit, marker):
    tab = visit("#papers")
    expect(tab["[role=option]"]).to_contain_text(["1004 Student D", "2750 Student E", "1002 Student B"])
    tab.says("[role=option]", "has no answer sheet")
    tab.press("Enter")
    tab.says("#said", "Choose with")
    tab.press("ArrowDown", "Enter")
    tab.saved("given to 1004")


def test_two_sheets_that_differ_only_in_a_formula_are_both_kept(visit, exam):
    grade_pages(
        exam,
        "two.pdf",
        sheet_of(exam, "1004", RIGHT),
        sheet_of(exam, "1004", RIGHT | {"Q2.energy": "a formula"}),
    )
    tab = visit("#papers?item=rivals+1004")
    expect(tab[".rivals figcaption"]).to_contain_text(["two.pdf, page 1", "two.pdf, page 2"])


def test_a_correction_goes_with_its_sheet_when_that_is_discarded(visit, marker, exam):
    tab = visit("#queue?seat=1001&target=Q1.T")
    tab.enter("300")
    tab.saved()
    grade_pages(exam, "second.pdf", sheet_of(exam, "1001", RIGHT))
    move_page(tab, "1001", "scans.pdf, page 1", "")
    assert marker.mark("1001", "Q1.T") == ("correct", "2")


class TestLongPapers:
    """Each answer sheet has two pages, and the spare is unused. Nothing has come back yet."""

    @pytest.fixture(scope="class")
    @classmethod
    def graded_class(cls, tmp_path_factory):
        folder = tmp_path_factory.mktemp("long")
        roster = write_table(
            folder / "roster.csv", ("id", "name"), ("1001", "Student O'Brien"), ("1002", "Student B")
        )
        more = '[[question]]\nproblem = "rope.toml"\n' * 7
        return build_exam(folder, Wanted(roster, spares=1), more=more, with_pdf=True)

    def test_a_sheet_with_no_code_is_asked_which_paper_it_is(self, visit, marker, exam):
        grade_pages(exam, "torn.pdf", without_code(exam, sheet_of(exam, "spare-01", RIGHT)))
        tab = visit()
        give_page(tab, "torn.pdf, page 1", "1001")
        tab.keys("Alt+1")
        tab.says(".asks", "Which paper is this sheet of?")
        tab.enter("200")
        tab.press("Control+Enter")
        tab.says(".problem", "Say which paper")
        tab.field("Paper").select_option(label="Paper spare-01")
        tab.click("Give them this paper")
        tab.says("#changed", "has just changed")
        tab.press("Escape", "Control+Enter")
        tab.saved("Saved Answer sheet 1")
        assert marker.get("student", seat="1001")["paper"]["label"] == "spare-01"
        assert marker.mark("1001", "Q1.T") == ("correct", "2")

    def test_the_form_for_the_second_page_shows_that_page(self, visit, exam):
        pages = (without_code(exam, sheet_of(exam, "1001", RIGHT, page=page)) for page in (1, 2))
        grade_pages(exam, "torn.pdf", *pages)
        tab = visit()
        for name in ("torn.pdf, page 1", "torn.pdf, page 2"):
            give_page(tab, name, "1001")
        go_to(tab, "queue?seat=1001&target=Answer+sheet+2")
        tab.says(".bar h2", "Answer sheet 2")
        tab.says("figcaption", "torn.pdf, page 2")

    def test_giving_away_one_page_of_a_photocopy_asks_about_the_other(self, visit, marker, exam):
        grade_pages(exam, "own.pdf", sheet_of(exam, "1001", RIGHT))
        copied = {"Q1.T": "47", "Q9.stress": "100"}
        grade_pages(exam, "copy.pdf", *(sheet_of(exam, "1001", copied, page=page, seed=2) for page in (1, 2)))
        tab = visit("#papers")
        tab.says(".stray h2", "Rival sheets")
        tab.press("Alt+o")
        tab.enter("1002")
        tab.saved("given to 1002")
        tab.says(".stray figcaption", "copy.pdf, page 2")
        assert marker.get("student", seat="1001")["status"] == "review"
        tab.enter("1002")
        tab.says(".finished", "Every page and paper has its student")
        assert [marker.row(seat, "Q9.stress")["written"] for seat in ("1001", "1002")] == ["", "100"]

    def test_a_curly_apostrophe_finds_a_name(self, visit):
        tab = visit("#class")
        tab.field("Find a student").fill("o’brien")
        expect(tab["tbody tr"]).to_have_text(["1001Student O'Brienabsent"])
