"""The rules of marking, case by case."""

from itertools import pairwise

import pytest

from examwright import limits
from examwright.templates.reason_text import ReasonText
from tests.support.marking.cases import CASES
from tests.support.marking.page import PAGE, current_page
from tests.support.marking.problems import codes_and_marks, marks_for, variant_of

EVERY_CASE = [pytest.param(name, case, id=f"{name}: {case.story}") for name in CASES for case in CASES[name]]


def codes(problem, written, setting=""):
    return [mark.code for mark in marks_for(variant_of(problem, setting), written)]


def steps(*lines):
    return "[givens]\ng = { value = 1.2345 }\n[steps]\n" + "\n".join(lines)


@pytest.mark.parametrize(("problem", "case"), EVERY_CASE)
def test_case(problem, case):
    marks = marks_for(variant_of(problem, case.setting), case.written, case.overrides)
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks(case.expected)


def test_the_manual_prints_these_cases():
    assert PAGE.read_text(encoding="utf-8") == current_page(), "Run: python -m tests.support.marking.page"


@pytest.mark.parametrize(
    ("problem", "written", "box", "reason"),
    [
        ("shaft", "220 | | ", 0, "11% too large."),
        ("shaft", "201 | | ", 0, "1.03% too large."),
        ("shaft", "40 | | ", 0, "About 5 times too small."),
        ("shaft", "-7 | | ", 0, "Too low."),
        ("shaft", "100 | 22.5 | 25", 2, "Worked rightly from your Q1.T, which was wrong."),
        ("shaft", "100 | 24 | ", 1, "15% too small, and does not follow from your Q1.T."),
        ("shaft", "199 | 35.6 | ", 1, "Used the modulus for bending."),
        ("shaft", "199 | -28.2 | ", 1, "Right but for its sign."),
        ("shaft", "199 | 0.0282 | ", 1, "Off by a power of ten: 1 000 times too small."),
        (
            "shaft",
            "50 | 22.5 | ",
            1,
            "Used the modulus for bending. It was worked from your Q1.T, which was wrong.",
        ),
        ("shaft", " | 28.2 | ", 0, "Left blank, but it was needed for Q1.d_min, which is right."),
        ("shaft", "see over | | 55", 2, "Hangs on Q1.T, which is under review."),
        (
            "shaft",
            "100 | 100 | ",
            0,
            "The same value stands in another box, so later steps cannot follow from it.",
        ),
        ("weld", " | | 4 | ", 2, "Does not meet the conditions."),
        ("weld", " | | 6.4 | ", 2, "Not among those on offer."),
    ],
)
def test_a_reason_says_what_went_wrong(problem, written, box, reason):
    assert ReasonText()(marks_for(variant_of(problem), written)[box].reasons).endswith(reason)


@pytest.mark.parametrize(
    ("written", "code"), [("100", "correct"), ("101", "correct"), ("99", "correct"), ("101.001", "wrong")]
)
def test_the_edges_of_a_tolerance_are_inside(written, code):
    assert codes(steps('x = { formula = "100" }'), written) == [code]
    assert codes(steps('x = { formula = "-0.07" }'), f"{-0.0007 * float(written):.9g}") == [code]


def test_either_size_within_rounding_is_right_and_is_carried_by_itself():
    problem = steps(
        'x = { formula = "30.02", ask = "checkpoint" }',
        'size = { formula = "5 * ceil(x / 5)", kind = "standard" }',
        'area = { formula = "size**2" }',
    )
    assert codes(problem, "30.0 | 30 | 900") == ["correct"] * 3
    assert codes(problem, "30.02 | 35 | 1225") == ["correct"] * 3
    assert codes(problem, "30.0 | 35 | 900") == ["correct", "correct", "wrong"]
    assert codes(problem, "30.0 | | 900") == ["correct", "blank", "correct"]
    assert codes(problem, "30.0 | | 1056") == ["correct", "blank", "wrong"]


def test_what_follows_from_a_wrong_value_is_follow_through_though_rounding_could_explain_it_too():
    problem = steps('x = { formula = "30.02" }', 'size = { formula = "5 * ceil(x / 5)", kind = "standard" }')
    assert codes(problem, "27 | 30") == ["wrong", "follow-through"]
    assert codes(problem, "72 | 30") == ["wrong", "correct"]


def test_a_mistake_that_the_next_box_forgives_is_still_on_the_calculator():
    problem = steps(
        'x = { formula = "29.9**3" }',
        'y = { formula = "x**(1/3)" }',
        'size = { formula = "5 * ceil(y / 5)", kind = "standard" }',
    )
    assert codes(problem, "27100 | 30.0 | 35") == ["wrong", "correct", "correct"]
    assert codes(problem, "26731 | 29.9 | 35") == ["correct", "correct", "wrong"]


def test_a_mistake_at_the_edge_of_a_formulas_reach_is_followed():
    problem = steps('a = { formula = "g" }', 'b = { formula = "10 + sqrt(9.03 - a * 3.001)" }')
    assert codes(problem, "3.01 | 10.1") == ["wrong", "follow-through"]
    assert codes(problem, "3.02 | 10.1") == ["wrong", "wrong"]


def test_a_range_takes_in_a_peak_between_its_ends():
    """At 9 the bracket is 0, and at 8.95 or 9.05 it is 1. The right 1.009 may have been cut to 1.00."""
    problem = steps(
        'a = { formula = "g" }',
        'b = { formula = "1.009" }',
        'c = { formula = "b**5 * (1 + (20 * (a - 9))**2)" }',
    )
    assert codes(problem, "9 | 1.009 | 1.00") == ["wrong", "correct", "follow-through"]


def test_values_as_written_are_followed_even_beside_a_pole():
    problem = steps('a = { formula = "g" }', 'b = { formula = "2" }', 'c = { formula = "1 / (a - b)" }')
    assert codes(problem, "2.01 | 2.009 | 1000") == ["wrong", "correct", "follow-through"]


def test_a_step_that_is_not_asked_is_worked_from_the_students_values():
    assert codes("shaft", "100 | 25", 'steps = ["T", "d"]') == ["wrong", "follow-through"]


def test_a_wrong_value_in_two_boxes_is_carried_if_their_keys_agree():
    problem = steps('a = { formula = "g" }', 'b = { formula = "g" }', 'c = { formula = "a + b" }')
    assert codes(problem, "7 | 7 | 14") == ["wrong", "wrong", "follow-through"]
    assert (
        codes(problem.replace('b = { formula = "g"', 'b = { formula = "2 * g"'), "7 | 7 | 14")
        == ["wrong"] * 3
    )


def test_a_right_zero_is_carried():
    problem = steps('a = { formula = "0.004", tolerance = "0.01" }', 'b = { formula = "1 + 100 * a" }')
    assert codes(problem, "0 | 1") == ["correct", "correct"]


def test_a_one_figure_mistake_stands_only_for_what_rounds_to_it_at_two():
    problem = steps('a = { formula = "g" }', 'b = { formula = "7 * a" }')
    assert codes(problem, "2 | 14.3") == ["wrong", "follow-through"]
    assert codes(problem, "2 | 16") == ["wrong", "wrong"]


def test_a_checkpoint_on_a_branch_not_taken_is_not_needed():
    problem = steps(
        'a = { formula = "2 * g", ask = "checkpoint" }',
        'b = { formula = "3 * g", ask = "checkpoint" }',
        'c = { formula = "a if g > 1 else b" }',
        'd = { formula = "5 * g" }',
    )
    assert codes(problem, " | | 2.47 | ") == ["implied", "blank", "correct", "blank"]


def test_a_slip_may_name_its_own_step_or_a_later_one():
    problem = steps(
        'a = { formula = "g", slips = ['
        '{ formula = "3 * a", says = "Own." }, { formula = "b", says = "Later." }] }',
        'b = { formula = "2 * a" }',
    )
    assert codes(problem, "3.7 | 7.4") == ["slip", "follow-through"]
    assert codes(problem, "2.47 | 4.94") == ["slip", "follow-through"]


def test_a_named_slip_that_is_a_power_of_ten_earns_its_own_marks_or_else_the_exams_share():
    step = 'a = {{ formula = "g", marks = 4, slips = [{{ formula = "1000 * g", says = "In grams."{} }}] }}'
    for own, marks in (("", 2), (", marks = 1", 1), (", marks = 0", 0)):
        (mark,) = marks_for(variant_of(steps(step.format(own))), "1234")
        assert (mark.marks, ReasonText()(mark.reasons)) == (
            marks,
            "In grams. Off by a power of ten: 1 000 times too large.",
        )


def test_a_box_waits_for_a_value_that_only_its_slip_uses():
    problem = steps(
        'a = { formula = "2 * g" }',
        'b = { formula = "g", slips = [{ formula = "a", says = "No.", marks = 1 }] }',
    )
    assert codes(problem, "see over | 9") == ["review", "waiting"]


@pytest.mark.parametrize(("size", "written"), [("101.5", "101"), ("101.5", "102"), ("2000000", "2000001")])
def test_a_neighbouring_whole_number_is_not_a_size(size, written):
    assert codes(steps(f'a = {{ formula = "{size}", kind = "standard" }}'), written) == ["wrong"]


@pytest.mark.parametrize("written", ["1e99", "-1e99", "1e-99"])
def test_huge_and_tiny_numbers_do_not_overflow(written):
    problem = steps(
        'a = { formula = "g" }',
        'b = { formula = "a**3", ask = "working" }',
        'c = { formula = "b * a * 1e10" }',
        'd = { formula = "exp(b)" }',
        'n = { formula = "ceil(1 / b)", kind = "integer" }',
    )
    assert codes(problem, f"{written} | 17 | 23 | 29") == ["wrong"] * 4


def test_the_longest_chain_of_blanks_is_followed():
    length = limits.CHAIN_DEPTH // 4 - 1  # a step that only names another is four deep
    names = ["g", *(f"s{n}" for n in range(length))]
    lines = (f'{name} = {{ formula = "{used}", ask = "checkpoint" }}' for used, name in pairwise(names))
    problem, blanks = steps(*lines, f'end = {{ formula = "{names[-1]}" }}'), "|" * length
    assert codes(problem, f"7.77 {blanks} 7.77")[-1] == "follow-through"
    assert set(codes(problem, f"1234.5 {blanks} 1.2345")) == {"implied", "correct"}


def test_too_many_ways_of_working_go_to_review_and_never_to_zero():
    picks = [f'p{n} = {{ kind = "design", among = "1..9" }}' for n in range(8)]
    total = " + ".join(f"{10**n} * p{n}" for n in range(8))
    problem = steps(*picks, f'x = {{ formula = "{total}" }}')
    assert codes(problem, "|" * 8 + "99999999")[-1] == "review"
    assert codes(problem, "9|" * 8 + "99999999") == ["correct"] * 9
