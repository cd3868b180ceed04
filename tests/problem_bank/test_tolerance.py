import pytest

from examwright.problem_bank.formulas.tree import FormulaError
from examwright.problem_bank.tolerance import read_tolerance
from examwright.problem_bank.units import unit


def test_an_amount_is_converted_to_the_steps_unit():
    assert read_tolerance("1 rad/s", unit("rpm")).amount == pytest.approx(9.5493, rel=1e-4)


@pytest.mark.parametrize(("written", "declared"), [("1 Hz", "rpm"), ("1 rpm", "Hz"), ("0.5", "mm")])
def test_an_amount_that_could_mean_two_things_is_refused(written, declared):
    with pytest.raises(FormulaError, match="does not suit"):
        read_tolerance(written, unit(declared))
