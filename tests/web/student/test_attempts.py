"""The boxes are worth 2, 3 and 5, and a drawing 4."""

import pytest

from tests.support.course import THIRD
from tests.support.web.online import AT_ONCE, photo, served, verdicts

SLIPS = """marks = 5
slips = [
    { formula = "s / (t + 7[s])", says = "Counted the stop." },
    { formula = "2 * s / t", says = "Made it twice too large." },
    { formula = "-s / t", says = "Went the other way." },
    { formula = "1000 * s / t", says = "Worked in millimetres." },
]"""


def test_the_best_whole_submission_counts_even_after_a_regrade(tmp_path):
    site = served(tmp_path, AT_ONCE)
    right = site.course.right("101")
    tripled = {"Q2.v": f"{3 * float(right['Q2.v']):.4g}"}
    for answers in ({"Q2.v": right["Q2.v"]}, {"Q1.A": right["Q1.A"], **tripled}, {"Q2.v": "1"}):
        site.post("101", answers)
        assert site.totals()["101"] == 5
    assert "You have 5/10." in site.page("101")
    site.course.edit("trip", "s / t", "3 * s / t")
    site.course.do("regrade")
    assert site.totals()["101"] == 7
    site.course.do("undo")
    assert site.totals()["101"] == 5


@pytest.mark.parametrize(("marks", "total"), [("5", 7), ("0", 5)])
def test_an_attempt_that_may_be_the_best_goes_to_a_person(tmp_path, marks, total):
    site = served(tmp_path, AT_ONCE)
    right = site.course.right("101")
    site.post("101", {"Q1.A": right["Q1.A"], "Q2.v": "see my working"})
    site.post("101", {"Q2.v": right["Q2.v"]})
    assert site.totals()["101"] == "review"
    site.course.do("override", "101", "Q2.v", "--marks", marks)
    assert (site.totals()["101"], site.course.open()) == (total, ["open", "no-answers"])
    site.course.do("undo")
    assert site.totals()["101"] == "review"
    site.course.do("undo")
    assert site.totals()["101"] == total


def test_an_attempt_that_cannot_be_the_best_troubles_nobody(tmp_path):
    site = served(tmp_path, AT_ONCE)
    site.post("101", site.course.right("101"))
    site.post("101", {"Q2.v": "see my working"})
    assert site.totals()["101"] == 10


def test_a_decision_holds_for_the_attempts_that_have_its_answer(tmp_path):
    site = served(tmp_path, AT_ONCE)
    right = site.course.right("101")
    site.post("101", {"Q2.v": "1"})
    site.totals()
    site.course.do("override", "101", "Q2.v", "--marks", "4")
    site.post("101", {"Q1.A": right["Q1.A"], "Q2.v": "1"})
    assert site.totals()["101"] == 6
    site.post("101", right)
    assert site.totals()["101"] == 10


def test_a_total_that_was_given_is_not_undone_by_another_attempt(tmp_path):
    site = served(tmp_path, AT_ONCE)
    site.post("101", {"Q2.v": "1"})
    site.totals()
    site.course.do("override", "101", "total", "--marks", "0")
    site.post("101", site.course.right("101"))
    assert site.totals()["101"] == "review"


def test_a_photo_keeps_its_marks_until_another_takes_its_place(tmp_path):
    site, course = (own := served(tmp_path, AT_ONCE, THIRD)), own.course
    site.post("101", {"Q2.v": "1", "Q3.drawing": photo("red")})
    site.totals()
    course.do("override", "101", "Q3.drawing", "--marks", "3")
    site.post("101", course.right("101"), attempt="2")
    assert site.totals()["101"] == 13
    assert (
        site.post("101", course.right("101") | {"Q3.drawing": photo("blue")}, attempt="2").status_code == 409
    )
    site.post("101", course.right("101"), attempt="3")
    assert site.totals()["101"] == "review"
    course.do("override", "101", "Q3.drawing", "--marks", "1")
    assert course.totals()["101"] == 13
    course.do("release")
    assert [site.get("101", f"/page/{number}").status_code for number in (1, 2)] == [200, 404]


def test_marks_that_are_redone_stay_with_their_photo(tmp_path):
    site, course = (own := served(tmp_path, AT_ONCE, THIRD)), own.course
    site.post("101", {"Q3.drawing": photo("red")})
    site.totals()
    course.do("override", "101", "Q3.drawing", "--marks", "3")
    course.do("undo")
    site.post("101", {"Q3.drawing": photo("blue")})
    site.totals()
    assert "Redid" in course.do("undo").stdout
    assert course.totals()["101"] == "review"


def test_feedback_says_which_boxes_are_right_and_which_follow_through(tmp_path):
    site = served(tmp_path, AT_ONCE)
    site.post("101", {"Q1.A": "500", "Q1.V": "3500", "Q2.v": site.course.right("101")["Q2.v"]})
    assert verdicts(site.page("101")) == ["Not right.", "Follows from your earlier answers.", "Right."]


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        (lambda s, t: s / (t + 7), ["Not right. Counted the stop."]),
        (lambda s, t: 1.12 * s / t, ["Not right."]),
        (lambda s, t: 2 * s / t, ["Not right."]),
        (lambda s, t: -s / t, ["Not right."]),
        (lambda s, t: 10 * s / t, ["Not right."]),
        (lambda s, t: 1000 * s / t, ["Not right."]),
        (lambda s, t: 3.6 * s / t, ["Not right."]),
    ],
)
def test_feedback_names_a_cause_but_no_sign_factor_or_size(tmp_path, wrong, said):
    site = served(tmp_path, AT_ONCE, edits=[("trip", "marks = 5", SLIPS)])
    givens, right = site.course.givens()["101"], site.course.right("101")
    site.post("101", {"Q2.v": f"{wrong(givens['s'], givens['t']):.5g}"})
    site.totals()
    page = site.page("101")
    assert verdicts(page) == said
    assert not any(each in page for each in ("Worked solution", "/10", right["Q1.V"]))


def test_a_list_of_guesses_is_told_nothing(tmp_path):
    site = served(tmp_path, AT_ONCE)
    for guesses in ("1 or 2", f"1 or {site.course.right('101')['Q2.v']}"):
        site.post("101", {"Q2.v": guesses})
        assert verdicts(site.page("101")) == []
