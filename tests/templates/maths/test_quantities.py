import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examwright.grader.reading.numbers import read_number
from examwright.problem_bank.units import unit
from examwright.templates.maths.plain import plain_text
from examwright.templates.maths.quantities import given_maths, result_maths

UNITS = [
    *("", "mm", "m", "cm", "um", "in", "ft", "mm**2", "m**3", "in**4", "N", "kN", "kgf", "lbf", "kip", "N*m"),
    *("lbf*in", "kip*ft", "N/mm", "MPa", "GPa", "psi", "ksi", "kgf/cm**2", "MPa**0.5", "W", "kW", "hp", "kJ"),
    *("s", "hour", "1/s", "Hz", "rpm", "rev", "rad/s", "rad/s**2", "degree", "radian", "percent", "m/s"),
    *("m/s**2", "kg", "kg/m", "kg/m**3", "kg*m**2", "kg/(m*s)", "mPa*s", "degC", "degF", "K", "delta_degC"),
    *("kJ/(kg*K)", "W/(m**2*K)", "V", "mA", "ohm", "kohm", "uF", "mW", "L/min"),
]


@pytest.mark.parametrize(
    ("value", "declared", "decimal", "maths"),
    [
        (198.94, "N*m", None, r"198.9\,\mathrm{N\,m}"),
        (198.94, "N*m", "comma", r"198{,}9\,\mathrm{N\,m}"),
        (36136.2, "W", None, r"36140\,\mathrm{W}"),
        (2.5, "", None, "2.5"),
        (2.50001, "", None, "2.500"),
        (1.0005, "", None, "1.001"),
        (9999.7, "", None, "10000"),
        (-0.0, "", None, "0"),
        (-0.0000123456, "m", None, r"-1.235\times10^{-5}\,\mathrm{m}"),
        (2e11, "Pa", None, r"2\times10^{11}\,\mathrm{Pa}"),
        (15, "degree", None, r"15{}^{\circ}"),
        (4, "percent", None, r"4\%"),
        (50, "1/s", None, r"50\,\mathrm{s^{-1}}"),
        (850, "W/(m**2*K)", None, r"850\,\mathrm{W/(m^{2}\,K)}"),
    ],
)
def test_a_result_has_four_figures(value, declared, decimal, maths):
    assert result_maths(value, unit(declared), decimal) == maths


@pytest.mark.parametrize(("value", "maths"), [(3.0, "3"), (0.1 + 0.2, "0.3"), (1234567.5, "1234567.5")])
def test_a_given_has_all_its_figures_and_no_dust(value, maths):
    assert given_maths(value, unit(""), None) == maths


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    digits=st.integers(-9999, 9999),
    more=st.integers(0, 99),
    power=st.integers(-9, 7),
    decimal=st.sampled_from([None, "point", "comma"]),
)
def test_what_is_printed_reads_back_as_the_same_value(digits, more, power, decimal):
    result, exact = float(f"{digits}e{power}"), float(f"{digits}.{more:02}e{power}")
    for declared in UNITS:
        for value, print_it in ((result, result_maths), (exact, given_maths)):
            text = plain_text(print_it(value, unit(declared), decimal))
            reading = read_number(text, declared, decimal)
            assert (reading.outcome, reading.value) == ("value", pytest.approx(value, rel=1e-9, abs=0)), text
