import pytest

from examwright.exchange.box_headings import BoxHeadings
from examwright.faults import Place
from tests.support.tables import refusal

NAMES = BoxHeadings(
    {
        "Q1.T": "N m",
        "Q1.T_max": "N m",
        "Q1.d": "mm",
        "Q1.D": "mm",
        "Q2a.P": "mW",
        "Q3(b).h": "W/(m^2 K)",
        "Q4.e": "",
    }
)
PLACE = Place("answers.csv")


@pytest.mark.parametrize(
    ("heading", "box"),
    [
        ("Q1.T_max (N m)", "Q1.T_max"),
        ("Q1.T_MAX (N M)", "Q1.T_max"),
        ("Q1.T [N*m]", "Q1.T"),
        ("Q1.T（N·m）", "Q1.T"),
        ("Q1.D", "Q1.D"),
        ("Q1.d (in mm)", "Q1.d"),
        ("Q1.d (2 marks)", "Q1.d"),
        ("Q1.d: the diameter in part (a), in mm", "Q1.d"),
        ("Q1.T Torque in the shaft, with its length in m", "Q1.T"),
        ("Q3(b).h (W/(m^2 K))", "Q3(b).h"),
        ("Q4.e (-)", "Q4.e"),
    ],
)
def test_names_its_box(heading, box):
    assert NAMES.is_meant(heading)
    assert NAMES.box(heading, PLACE) == box


@pytest.mark.parametrize(
    ("heading", "message"),
    [
        ("Q1.T (kN m)", '"kN m" as the unit, but Q1.T is in N m'),
        ("Q1.T（kN m）", '"kN m" as the unit'),
        ("Q1.T [kNm]", '"kNm" as the unit'),
        ("Q1.T kN m", '"kN m" as the unit'),
        ("Q1.T / kN m", '"kN m" as the unit'),
        ("Q1.T Torque, kN m", '"kN m" as the unit'),
        ("Q1.T Torque (kNm)", '"kNm" as the unit'),
        ("Q1.T What is the torque in kN m to three figures?", '"kN m" as the unit'),
        ("Q1.T (N)", '"N" as the unit'),
        ("Q1.T (x1000)", '"x1000" as the unit'),
        ("Q1.d (in)", '"in" as the unit'),
        ("Q2a.P (MW)", '"MW" as the unit'),
        ("Q4.e (%)", "Q4.e has no unit"),
        ("q1.d", "Q1.d and Q1.D"),
        ("Q9.x", "names no box"),
        ("Q1.Tmax", "Did you mean Q1.T_max?"),
        ("Q1_T (N m)", "Did you mean Q1.T?"),
        ("1.T", "Did you mean Q1.T?"),
    ],
)
def test_is_refused(heading, message):
    assert NAMES.is_meant(heading)
    assert message in refusal(NAMES.box, heading, PLACE)


@pytest.mark.parametrize(
    "heading", ["Q1", "Q1d", "Q1. Your name", "Q1.T [Score]", "Points - Q1.T", "Qty.ordered"]
)
def test_is_an_extra_column(heading):
    assert not NAMES.is_meant(heading)
