"""The marks that an accepted cause leaves. The problem is made up, and the marks are worked by hand."""

from fractions import Fraction

import pytest

from examwright.grader.marking.marks import Accepted
from examwright.templates.reason_text import ReasonText
from tests.support.marking.problems import codes_and_marks, marks_for, variant_of

# A = 314.2 mm², F = 6000 N, stress = 19.10 MPa, n = 13.09. With pi * d**2 for A: 1257, 4.775 and 52.36.
ROD = """
    [givens]
    d = { value = 20, unit = "mm" }
    load = { value = 4000, unit = "N" }
    [steps]
    A = { formula = "pi * d**2 / 4", unit = "mm**2", ask = "checkpoint", marks = 2 }
    F = { formula = "1.5 * load", unit = "N", ask = "checkpoint", marks = 1 }
    stress = { formula = "F / A", unit = "MPa", marks = 3 }
    n = { formula = "250[MPa] / stress", marks = 3 }
"""
NAMED = ROD.replace(
    "marks = 2 }", 'marks = 2, slips = [{ formula = "pi * d**2", says = "Took d for r.", marks = 0.5 }] }'
)
AREA = Accepted("A = pi * d**2", "A")
FACTOR = Accepted("F = load", "F")
BARE = "checkpoints = false"  # stress holds 1 mark of A, 0.5 of F and its own 3; so does n


@pytest.mark.parametrize(
    ("setting", "written", "accepted", "expected"),
    [
        pytest.param(BARE, "4.77 | ", [], "wrong 0 | blank 0", id="not accepted"),
        pytest.param(BARE, "4.77 | ", [AREA], "slip 3.5 | blank 0", id="the other steps keep their marks"),
        pytest.param(BARE, "4.77 | 52.4", [AREA], "slip 2.5 | follow-through 4.5", id="the question loses A"),
        pytest.param(BARE, " | 52.4", [AREA], "blank 0 | slip 3.5", id="from the last answer alone"),
        pytest.param(
            BARE, "4.77 | ", [AREA._replace(marks=Fraction(1))], "slip 4 | blank 0", id="with marks"
        ),
        pytest.param(
            BARE, "4.77 | ", [AREA._replace(step="stress")], "slip 1.5 | blank 0", id="another step"
        ),
        pytest.param(BARE, "3.18 | ", [AREA, FACTOR], "slip 3 | blank 0", id="two causes"),
        pytest.param(BARE, "7.3 | ", [AREA], "wrong 0 | blank 0", id="another wrong answer"),
        pytest.param(
            BARE, "4.77 | ", [Accepted("gone = 1", "gone")], "wrong 0 | blank 0", id="an edited problem"
        ),
        pytest.param(f"{BARE}\nmarks = 18", "4.77 | ", [AREA], "slip 7 | blank 0", id="scaled"),
        pytest.param(
            "",
            " | | 4.77 | 52.4",
            [AREA],
            "blank 0 | follow-through 1 | follow-through 3 | follow-through 3",
            id="blank checkpoints",
        ),
        pytest.param(
            "",
            "1257 | 6000 | 4.77 | 52.4",
            [AREA._replace(marks=Fraction(1, 2))],
            "slip 0.5 | correct 1 | follow-through 3 | follow-through 3",
            id="in its own box",
        ),
    ],
)
def test_an_accepted_cause(setting, written, accepted, expected):
    marks = marks_for(variant_of(ROD, setting), written, accepted=accepted)
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks(expected)


def test_the_examiners_sentence_is_the_reason_and_the_cause_is_named():
    decision = AREA._replace(says="The diameter is not the radius.")
    mark, _ = marks_for(variant_of(ROD, BARE), "4.77 | ", accepted=[decision])
    assert ReasonText()(mark.reasons) == (
        "The diameter is not the radius. The other steps of your method keep their marks."
    )
    assert mark.causes == [AREA.cause_id]


def test_a_named_slip_in_a_step_with_no_box_counts_at_once():
    mark, _ = marks_for(variant_of(NAMED, BARE), "4.77 | ")
    assert (mark.code, mark.marks, ReasonText()(mark.reasons)) == ("slip", Fraction(1, 2), "Took d for r.")


def test_a_repeat_points_to_the_box_that_was_charged():
    marks = marks_for(variant_of("pin"), "255 | 7.85 | 16.0")
    assert (
        ReasonText()(marks[2].reasons)
        == "This is the same mistake as in Q1.tau, and it is charged only there."
    )


# P = 18 kN, h is from 8 to 10 mm, and n = 18. With 6 kN for F: 9 kN, 4 or 5 mm, and 9.
SIZES = """
    [givens]
    F = { value = 12, unit = "kN" }
    [steps]
    P = { formula = "1.5 * F", unit = "kN", marks = 1 }
    h = { kind = "design", among = "3..20", accept = "F <= 1.5[kN/mm] * h <= 1.3 * F", unit = "mm" }
    n = { formula = "ceil(F / 0.7[kN])", kind = "integer", marks = 1 }
"""


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("9 | 4 | 9", "wrong 0 | follow-through 1 | follow-through 1"),
        ("9 | 5 | ", "wrong 0 | follow-through 1 | blank 0"),
        ("9 | 6 | 10", "wrong 0 | wrong 0 | wrong 0"),
        ("18 | 4 | ", "correct 1 | wrong 0 | blank 0"),
    ],
)
def test_a_given_that_is_taken_at_half_its_size_is_charged_once_in_picks_and_counts_too(written, expected):
    marks = marks_for(variant_of(SIZES), written)
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks(expected)


def test_after_a_mistake_three_figures_are_enough_though_the_tolerance_is_in_kelvins():
    # 20 + 12340 / 10 = 1254 °C.
    assert marks_for(variant_of("pump"), "12340 | | | 1250")[3].code == "follow-through"


def test_a_phasor_with_its_angles_the_wrong_way_is_charged_once():
    steps = """
        [givens]
        R = { value = 30, unit = "ohm" }
        X = { value = 40, unit = "ohm" }
        [steps]
        Z = { formula = "R + 1j * X", kind = "complex", unit = "ohm" }
        Y = { formula = "1 / R + 1 / (1j * X)", kind = "complex", unit = "mS" }
    """
    first, second = marks_for(variant_of(steps), "30-40j | 33.3+25j")
    assert (first.code, second.code) == ("wrong", "follow-through")


def test_marks_that_are_typed_for_a_sketch_are_no_part_of_a_run_of_numbers():
    steps = """
        [steps]
        a = { formula = "17" }
        b = { formula = "40" }
        sketch = { kind = "manual", rubric = [{ says = "Clear.", marks = 3 }] }
    """
    assert [mark.code for mark in marks_for(variant_of(steps), "1 | 2 | 3")] == ["wrong", "wrong", "override"]


def test_a_value_that_a_cause_gives_twice_is_no_filler():
    """With 6 mm for 12: a = b = 36, c = 30, and then d = 72."""
    steps = """
        [givens]
        x = { value = 12, unit = "mm" }
        [steps]
        a = { formula = "x**2", unit = "mm**2" }
        b = { formula = "x + 30[mm]", unit = "mm" }
        c = { formula = "5 * x", unit = "mm" }
        d = { formula = "2 * b", unit = "mm" }
    """
    marks = marks_for(variant_of(steps), "36 | 36 | 30 | 72")
    assert [mark.marks for mark in marks] == [0, 1, 1, 1]
