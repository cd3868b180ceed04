import json
import re

import pytest

from examwright.problem_bank.units import COMMON_UNITS, UnknownUnitError, ask_pint, unit


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("W/m^2K", "W/(m^2*K)"),
        ("W/m2K", "W/(m**2*K)"),
        ("W/m²K", "W/(m²*K)"),
        ("W/m**2*K", "W/(m**2*K)"),
        ("W/m·K", "W/(m*K)"),
        ("kJ/kg K", "kJ/(kg*K)"),
        ("kJ/kg°C", "kJ/(kg*°C)"),
        ("Btu/h-ft-degF", "Btu/(h*ft*degF)"),
        ("kip-ft", "kip*ft"),
        ("ft-lb", "ft*lbf"),
        ("N.m", "N*m"),
        ("in4", "in**4"),
        ("kOhm", "kohm"),
        ("Mpa", "MPa"),
        ("klf", "kip/ft"),
    ],
)
def test_a_unit_as_a_book_prints_it_is_refused_with_its_spelling(written, meant):
    with pytest.raises(UnknownUnitError, match=re.escape(f"Did you mean {meant}?")):
        unit(written)


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ("W/(m**2*K)", "W/(m^2 K)"),
        ("kJ/kg/K", "kJ/(kg K)"),
        ("N*s/m**2", "N s/m^2"),
        ("kg/m³", "kg/m^3"),
        ("mm/delta_degC", "mm/°C"),
        ("N/mm**1.5", "N/mm^1.5"),
    ],
)
def test_a_divisor_with_one_reading_is_taken(written, label):
    assert unit(written).label == label


@pytest.mark.parametrize("written", ["cfm", "PS", "Pas", "Ns"])
def test_a_unit_that_pint_takes_for_another_is_refused(written):
    with pytest.raises(UnknownUnitError, match=f"for {written}"):
        unit(written)


def test_a_ton_must_say_which():
    with pytest.raises(UnknownUnitError, match="short_ton"):
        unit("ton")
    assert unit("short_ton").factor == pytest.approx(2000 * 0.45359237)


def test_each_common_unit_is_what_pint_says():
    texts = json.loads(COMMON_UNITS.read_bytes())
    assert {"mm", "N*m", "degC", "rpm"} <= texts.keys()
    for text in texts:
        own, pints = unit(text), ask_pint(text)
        assert (own.dimension, own.angle, own.parts) == (pints.dimension, pints.angle, pints.parts), text
        assert (own.factor, own.offset) == pytest.approx((pints.factor, pints.offset), rel=1e-12, abs=0), text
