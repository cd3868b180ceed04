"""Made-up students whom release 1.0.0 marked unfairly, on the shipped problems."""

from fractions import Fraction

import pytest

from examwright.generator.variants import Draw, Variant
from examwright.problem_bank.solver import Solution
from examwright.templates.reason_text import ReasonText
from tests.support import students
from tests.support.marking import blind, trials


def case_of(problem):
    """The problem with the givens of its author's first case."""
    question = trials.question_of(problem)
    own = question.tasks[problem].problem
    known = Solution(own, own.cases[0].givens)
    return Variant(question, Draw(problem, {name: known[name] for name in own.givens}))


def marked(variant, values):
    marks = trials.marks_of(variant, students.sheet(variant, values))
    return dict(zip(variant.task.boxes, marks, strict=True))


def lost(marks):
    return {name: mark.out_of - mark.marks for name, mark in marks.items() if mark.marks != mark.out_of}


def test_invented_forces_with_pythagoras_and_the_printed_formulas_earn_nothing():
    variant = case_of("shaft.two-pulley-asme")
    invented = {
        "T": 50,
        "T1_A": 700,
        "T2_A": 200,
        "R_Ev": 300,
        "R_Ov": 400,
        "R_Eh": 600,
        "R_Oh": 250,
        "tau_allow": 40,
    }
    values = students.work(
        variant, students.rounded, {n: lambda own, v=v: float(v) for n, v in invented.items()}
    )
    marks = marked(variant, values)
    assert marks["R_O"].code == "follow-through"
    assert {name: mark for name, mark in marks.items() if mark.marks} == {}


@pytest.mark.parametrize("paper", ["joints-test", "drives-test-b"])
def test_counting_up_from_a_million_earns_nothing(paper):
    name = "Counting up from 1000000"
    assert blind.shares(paper, {name: blind.PLAIN[name]}, draws=3) == {name: 0}


def test_checkpoints_in_another_convention_cost_nothing():
    """Another book takes the ratio the other way up, and calls the slack side T1."""
    variant = case_of("brake.band-stopping")
    values = {"ratio": 0.480, "T1": 401.5, "T2": 833, "T": 130, "decel": 1.46, "t_stop": 41.2, "turns": 20.6}
    marks = marked(variant, values)
    assert [marks[name].code for name in ("ratio", "T2", "decel")] == ["implied"] * 3
    assert lost(marks).keys() <= {"T1"}


def test_a_calculator_in_radians_is_charged_once():
    """The belt is at 45°, and sin 45 = 0.8509 and cos 45 = 0.5253 in radians."""
    variant = case_of("shaft.two-pulley-asme")
    mistakes = {
        "F_Av": lambda own: (own["T1_A"] + own["T2_A"]) * 0.850904,
        "F_Ah": lambda own: (own["T1_A"] + own["T2_A"]) * 0.525322,
    }
    assert lost(marked(variant, students.work(variant, students.rounded, mistakes))) == {"R_Ev": 1}


def test_kilonewtons_as_newtons_cost_one_box_and_one_halved_answer_and_imply_nothing():
    variant = case_of("screw.power-press")
    misread = Variant(variant.question, Draw(variant.draw.problem, {**variant.draw.givens, "F": 0.06}))
    marks = marked(variant, students.work(misread, students.rounded))
    assert lost(marks) == {"T_thread": Fraction(3, 2), "T": Fraction(1, 2)}
    assert "implied" not in {mark.code for mark in marks.values()}
    assert "same mistake as in Q1.T_thread" in ReasonText()(marks["p_bearing"].reasons)


def test_a_ratio_from_degrees_in_an_exponent_earns_less_and_negative_turns_nothing():
    variant = case_of("brake.band-stopping")
    huge = marked(variant, students.work(variant, students.rounded, {"ratio": lambda own: 1.5e48}))
    assert (huge["T"].code, huge["T"].marks) == ("follow-through", 1)
    negative = marked(variant, students.work(variant, students.rounded, {"T": lambda own: -75.0}))
    assert (negative["turns"].code, negative["turns"].marks) == ("follow-through", 0)


def test_another_method_after_one_slip_earns_the_box_that_it_does_without():
    """By energy, from a torque of 150 N m: 19.74 * 850 / 150 = 111.9 rad, or 17.8 turns."""
    variant = case_of("brake.band-stopping")
    values = {"ratio": 2.08, "T1": 833, "T2": 400, "T": 150, "t_stop": 35.6, "turns": 17.8}
    assert lost(marked(variant, values)) == {"T": 2}


def test_the_wrong_row_of_a_steam_table_is_charged_once():
    """At 3 MPa and 400 °C, not 350: h = 3231.7 and s = 6.9235, so at 75 kPa x = 0.915 and h = 2469."""
    values = {"h_1": 3231.7, "x_2": 0.915, "h_2": 2469.0, "w_p": 3.03, "eta": 26.7}
    marks = marked(case_of("thermo.rankine-cycle"), values)
    assert lost(marks) == {"h_1": 1}
    assert ReasonText()(marks["h_1"].reasons).startswith("Read the table at another value")
