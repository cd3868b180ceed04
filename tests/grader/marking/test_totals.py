"""From boxes to a total. Each question is the shaft, with 2, 3 and 1 marks."""

from fractions import Fraction

import pytest

from examwright.grader.marking.marks import Override, printed
from examwright.grader.marking.totals import TOTAL, out_of, result_of
from tests.support.marking.problems import PROBLEMS, exam_of, marks_for, only_variant

SIX, FIVE, TWO, NOTHING = "199 | 28.2 | 30", "199 | 28.2 | ", "199 | | ", " | | "
FOUR_TO_SIX, NONE_TO_TWO = "see over | 28.2 | 30", "see over | | "


def result(rows, settings="", lines=(), overrides=None):
    """`lines` are further keys of the first questions."""
    questions = [f'problem = "shaft"\n{line}' for line in (*lines, *[""] * (len(rows) - len(lines)))]
    exam = exam_of({"shaft": PROBLEMS["shaft"]}, settings, questions)
    marks = {q.label: marks_for(only_variant(q), row) for q, row in zip(exam.questions, rows, strict=True)}
    given = {target: Override(Fraction(marks)) for target, marks in (overrides or {}).items()}
    return result_of(exam, marks, given), out_of(exam)


def test_every_question_counts_unless_the_exam_says_otherwise():
    own, most = result([TWO, SIX, FIVE])
    assert (own.status, own.counted, own.total, most) == ("complete", ("Q1", "Q2", "Q3"), 13, 18)


def test_the_best_questions_count():
    own, most = result([TWO, SIX, FIVE], "answer_any = 2")
    assert (own.counted, own.total, most, own.questions["Q1"]) == (("Q2", "Q3"), 11, 12, 2)


def test_labels_with_one_number_are_one_question():
    labels = ['label = "1a"', 'label = "1b"', 'label = "2a"', 'label = "2b"']
    own, most = result([SIX, NOTHING, FIVE, TWO], "answer_any = 1", labels)
    assert (own.counted, own.total, most) == (("Q2a", "Q2b"), 7, 12)


@pytest.mark.parametrize(
    ("rows", "code", "total"),
    [
        pytest.param([NONE_TO_TWO, FIVE, SIX], "not-counted", 11, id="it cannot catch up"),
        pytest.param([NONE_TO_TWO, TWO, SIX], "not-counted", 8, id="it can only tie"),
        pytest.param([FOUR_TO_SIX, FIVE, SIX], "review", None, id="it may overtake"),
        pytest.param([FOUR_TO_SIX, TWO, SIX], "review", None, id="it counts already"),
        pytest.param(
            ["see over | 52.1 | 55", FIVE, SIX], "review", None, id="with the boxes that wait on it"
        ),
        pytest.param(["see over | 52.1 | 55", SIX, SIX], "not-counted", 12, id="not even with those"),
    ],
)
def test_only_what_can_change_the_total_goes_to_review(rows, code, total):
    own, _ = result(rows, "answer_any = 2")
    assert (own.boxes[0].code, own.boxes[0].marks, own.total) == (code, None, total)
    assert own.status == ("review" if total is None else "complete")
    assert any(mark.is_pending for mark in own.boxes) == (total is None)


def test_a_checkpoint_that_may_be_implied_is_at_stake_too():
    own, _ = result([" | 28 or 29 | ", " | | 30", "100 | 22.5 | 25"], "answer_any = 1")
    assert own.status == "review"


def test_a_box_without_marks_holds_nobody_up():
    exam = exam_of({"shaft": PROBLEMS["shaft"].replace("marks = 2", "marks = 0")})
    own = result_of(exam, {"Q1": marks_for(only_variant(exam.questions[0]), FOUR_TO_SIX)}, {})
    assert (own.boxes[0].code, own.total) == ("not-counted", 4)


def test_a_person_may_give_a_questions_marks_or_the_total():
    own, _ = result([FOUR_TO_SIX, TWO], overrides={"Q1": 3})
    assert (own.total, own.boxes[0].code) == (5, "not-counted")
    own, _ = result([FOUR_TO_SIX, TWO], overrides={TOTAL: 9})
    assert (own.status, own.total) == ("complete", 9)


@pytest.mark.parametrize(("void", "total", "most"), [("drop", 2, 6), ("credit", 8, 12)])
def test_a_voided_question(void, total, most):
    own, own_most = result([NONE_TO_TWO, TWO], lines=[f'void = "{void}"'])
    assert (own.total, own_most) == (total, most)


def test_thirds_add_up_exactly():
    own, _ = result([TWO] * 3, lines=["marks = 1"] * 3)
    assert own.total == 1


@pytest.mark.parametrize(
    ("settings", "total", "grade"),
    [
        ("scale_to = 100", Fraction(175, 3), "fail"),
        ("scale_to = 100\nround_to = 0.5", Fraction(117, 2), "pass"),
        ("round_to = 2", 8, "fail"),
    ],
)
def test_the_total_is_scaled_then_rounded_half_up_then_graded(settings, total, grade):
    own, _ = result([FIVE, TWO], f"{settings}\ngrades = {{ fail = 0, pass = 58.5 }}")
    assert (own.total, own.grade) == (total, grade)


@pytest.mark.parametrize(("marks", "text"), [("1/8", "0.13"), ("2/3", "0.67"), ("10", "10"), ("0", "0")])
def test_marks_print_rounded_half_up(marks, text):
    assert str(printed(Fraction(marks))) == text


DROP = 'void = "drop"'


@pytest.mark.parametrize(
    ("rows", "total", "counted"),
    [
        pytest.param([SIX, SIX, NOTHING], 12, ("Q2",), id="a perfect script stays perfect"),
        pytest.param([TWO, FIVE, NOTHING], 10, ("Q2",), id="the rest is scaled up"),
        pytest.param([NOTHING, SIX, TWO], 8, ("Q2", "Q3"), id="it was not chosen"),
        pytest.param([NOTHING, SIX, NOTHING], 6, ("Q2", "Q3"), id="too few were answered anyway"),
        pytest.param([SIX, NOTHING, NOTHING], 0, ("Q2", "Q3"), id="nothing else was earned"),
        pytest.param([SIX, SIX, SIX], 12, ("Q2", "Q3"), id="all were answered"),
    ],
)
def test_a_dropped_question_that_was_one_of_a_choice(rows, total, counted):
    own, most = result(rows, "answer_any = 2", [DROP])
    assert (own.total, own.counted, most) == (total, counted, 12)


def test_a_dropped_part_of_a_chosen_question_is_made_up_for():
    labels = [f'label = "1a"\n{DROP}', 'label = "1b"', 'label = "2a"', 'label = "2b"']
    own, most = result([SIX, FIVE, NOTHING, NOTHING], "answer_any = 1", labels)
    assert (own.total, own.made_up_for, most) == (10, ("Q1a",), 12)


def test_a_person_decides_if_all_that_was_chosen_is_dropped():
    assert result([SIX, NOTHING], "answer_any = 1", [DROP])[0].status == "review"
    assert result([SIX, NOTHING], "answer_any = 1", [DROP], {TOTAL: 5})[0].total == 5


@pytest.mark.parametrize(("marks", "grade"), [("4.996", "A"), ("4.994", "B")])
def test_the_grade_is_that_of_the_printed_total(marks, grade):
    assert result([SIX], "grades = { A = 5, B = 0 }", overrides={"Q1": marks})[0].grade == grade
