from dataclasses import replace

import pytest

from examwright.faults import InputError
from examwright.problem_bank.problem import Quantity
from examwright.problem_bank.units import unit
from examwright.templates.maths.symbols import problem_symbols, symbol_maths
from tests.support.key_lines import made_up_problem


def quantity(name, symbol=""):
    return Quantity(name, unit(""), "", symbol, {})


@pytest.mark.parametrize(
    ("name", "maths"),
    [
        ("tau_max", r"\tau_{\mathrm{max}}"),
        ("d1", "d_{1}"),
        ("T1_C", "T_{1C}"),
        ("sigma_t", r"\sigma_{t}"),
        ("lambda", r"\lambda"),
        ("mu", r"\mu"),
        ("Fr_C", "F_{rC}"),
        ("Sy", "S_{y}"),
        ("FS", r"\mathrm{FS}"),
        ("ratio", r"\mathrm{ratio}"),
        ("load_ratio", r"\mathrm{load\ ratio}"),
        ("D_i_wear", r"D_{i,\mathrm{wear}}"),
        ("x1_2", "x_{1,2}"),
        ("l_over_d", "l/d"),
        ("Delta_T", r"\Delta T"),
        ("Se_prime", "S'_{e}"),
        ("m_dot_h", r"\dot{m}_{h}"),
        ("theta_ddot", r"\ddot{\theta}"),
        ("dT1", "dT_{1}"),
        ("σ_x", r"{\sigma }_{x}"),
    ],
)
def test_a_symbol_comes_from_the_name(name, maths):
    assert symbol_maths(quantity(name)) == maths


def test_a_reynolds_number_is_told_from_a_reaction_by_its_unit():
    assert symbol_maths(quantity("Re")) == r"\mathrm{Re}"
    assert symbol_maths(replace(quantity("Re"), unit=unit("N"))) == "R_{e}"


def test_the_authors_symbol_comes_first():
    assert symbol_maths(quantity("wrap", r"\theta")) == r"\theta"


def test_a_symbol_that_does_more_than_print_is_refused_at_its_line(tmp_path):
    problem = made_up_problem(tmp_path, {"d": "1"}, r"""x = { formula = "d", symbol = '\input{a}' }""")
    with pytest.raises(InputError, match=r"made-up\.toml:7: .*\\input"):
        problem_symbols(problem)
