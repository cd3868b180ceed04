"""Doubts about handwriting, and failures of ours."""

import pytest

from examwright.grader.marking import questions
from examwright.grader.marking.marks import Answer
from examwright.templates.reason_text import ReasonText
from tests.support.marking.problems import codes_and_marks, marks_for, variant_of


def scanned(text, **more):
    return Answer(text, is_scanned=True, **more)


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        pytest.param(
            [scanned("799", alternatives=("199",)), "", "30"],
            "review | blank 0 | correct 1",
            id="another reading would earn the marks",
        ),
        pytest.param(
            [scanned("799", alternatives=("794",)), "", "30"],
            "wrong 0 | blank 0 | correct 1",
            id="no reading would",
        ),
        pytest.param(
            [scanned("700", alternatives=("100",)), "22.5", "25"],
            "review | waiting | waiting",
            id="another reading would let later boxes follow",
        ),
        pytest.param(
            [scanned("199", alternatives=("799",)), "28.2", "30"],
            "correct 2 | correct 3 | correct 1",
            id="right as read, and the other reading is unlikely",
        ),
        pytest.param(
            [scanned("199", alternatives=("799",), rivals=("799",)), "", "30"],
            "review | blank 0 | correct 1",
            id="right as read, but the other reading is as likely",
        ),
        pytest.param(
            [scanned("199", doubt="it is crossed out"), scanned("28.2", rivals=("78.2",)), "30"],
            "review | review | correct 1",
            id="right as read, but a likely reading would hang on a box under review",
        ),
        pytest.param(
            [scanned("799", is_shaky=True), scanned("28.2", is_shaky=True), scanned("", is_shaky=True)],
            "review | correct 3 | review",
            id="a poor scan is trusted only where it is right",
        ),
        pytest.param(
            [scanned("799", is_shaky=True), "28.2", "30"],
            "implied 2 | correct 3 | correct 1",
            id="or where a right answer vouches for it, and nothing that uses it has lost marks",
        ),
        pytest.param(
            [scanned("199", doubt="it is crossed out"), "28.2", "30"],
            "review | correct 3 | correct 1",
            id="crossed out",
        ),
    ],
)
def test_handwriting_goes_to_review_where_a_misreading_would_matter(answers, expected):
    marks = marks_for(variant_of("shaft"), answers)
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks(expected)


def test_a_poor_checkpoint_is_not_implied_if_it_may_hold_a_mistake_that_stands():
    """H is -3, and the resultant cannot show its sign."""

    def code(other):
        poor = scanned("8", is_shaky=True, alternatives=(other,), odds=(0.05,))
        return marks_for(variant_of("vector"), [poor, "4", "21", "5", "yes"])[0].code

    assert (code("3"), code("9")) == ("review", "implied")


def test_handwriting_has_a_decimal_point_whatever_the_exam_says():
    variant = variant_of("belt")
    assert questions.mark_question(variant, {"Q1.k": scanned("1.247")}, "comma")[0].code == "correct"
    assert questions.mark_question(variant, {"Q1.k": Answer("1.247")}, "comma")[0].code == "review"


def test_a_failure_of_ours_is_no_zero_and_leaves_decisions_standing(monkeypatch):
    def fail(*arguments):
        raise KeyError("ours")

    monkeypatch.setattr(questions, "mark_answers", fail)
    marks = marks_for(variant_of("shaft"), "199 | 28.2 | 30", {"d": 7})
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks("review | review | override 1")


def test_a_correction_is_taken_for_the_whole_question_and_named():
    marks = marks_for(variant_of("shaft", "erratum = { P = 30 }\nimplied = false"), "199 | 32.3 | 35")
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks("wrong 0 | correct 3 | correct 1")
    assert "announced correction" in ReasonText()(marks[1].reasons)


PLATE = """
    [givens]
    side = { value = 10 }
    length = { formula = "2 * side" }
    [steps]
    A = { formula = "side * length", ask = "checkpoint", marks = 1 }
    V = { formula = "A * length", marks = 2 }
"""


def test_a_mistake_is_followed_through_a_given_that_the_correction_changes():
    marks = marks_for(variant_of(PLATE, "erratum = { side = 15 }"), "700 | 21000")
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks("wrong 0 | follow-through 2")


def test_a_reading_that_follows_through_is_doubted_if_another_would_vouch_for_the_checkpoint():
    """A is 200 and V is 4000."""
    variant = variant_of(PLATE)
    assert marks_for(variant, ["700", scanned("14000", alternatives=("14500",))])[1].code == "follow-through"
    assert marks_for(variant, ["700", scanned("14000", alternatives=("4000",))])[1].code == "review"


@pytest.mark.parametrize(
    ("volume", "other", "odds", "code"),
    [
        pytest.param("", "200", 1e-4, "review", id="nothing bears the reading out"),
        pytest.param("6000", "300", 1e-4, "review", id="the next answer was worked from the other reading"),
        pytest.param("14000", "200", 1e-4, "wrong", id="the next answer was worked from this reading"),
        pytest.param("14000", "200", 0.05, "review", id="it was, but the other reading is not remote"),
    ],
)
def test_a_remote_reading_is_weighed_by_the_rest_of_the_working(volume, other, odds, code):
    variant = variant_of(PLATE, "implied = false")
    answer = scanned("700", alternatives=(other,), odds=(odds,))
    assert marks_for(variant, [answer, volume])[0].code == code


def test_a_remote_reading_is_looked_at_if_later_answers_were_cut_for_an_absurd_one():
    """A is 200. The student had 300, with a point that was missed, and then slipped again."""
    variant = variant_of(
        PLATE + 'W = { formula = "V / 2", marks = 2 }\nB = { formula = "3 * side", marks = 1 }'
    )
    later = ["7000", "3500", "30"]
    assert [marks_for(variant, [area, *later])[2].marks for area in ("30003", "300.03")] == [1, 2]
    area = scanned("30003", alternatives=("300.03",), odds=(0.003,))
    assert marks_for(variant, [area, *later])[0].code == "review"


def test_a_size_that_is_right_as_read_is_looked_at_if_a_later_answer_follows_from_another_reading():
    """Any h from 5 to 8 is right, and L is 1200/h."""
    size = scanned("5", alternatives=("6",), odds=(0.002,))
    assert marks_for(variant_of("weld"), ["1.5", "4.5", size, "200"])[2].code == "review"
    assert marks_for(variant_of("weld"), ["1.5", "4.5", size, "240"])[2].code == "correct"
