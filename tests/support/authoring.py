"""Small problem and exam files, written as an author would."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from examwright.cli import main
from examwright.faults import InputError
from examwright.generator.loading import load_exam
from examwright.problem_bank.folders import Folder
from examwright.problem_bank.loading import read_problem
from examwright.problem_bank.solver import solve

SHAFT = """\
title = "Solid shaft in torsion"
tags = ["shaft", "torsion"]
statement = "A solid shaft transmits << P >> at << N >>. The shear stress must not exceed << tau >>."
valid = ["20[mm] <= d_min <= 90[mm]"]

[parts]
a = "Find the least diameter."
b = "Choose the next multiple of 5 mm."

[givens]
P = { draw = "10..60 step 2.5", unit = "kW" }
N = { draw = [720, 960, 1440], unit = "rpm" }
tau = { draw = "35..60 step 5", unit = "MPa" }

[steps.T]
part = "a"
label = "Torque"
formula = "P / N"
unit = "N*m"
ask = "checkpoint"
marks = 2

[steps.d_min]
part = "a"
label = "Least diameter"
formula = "(16 * T / (pi * tau))**(1/3)"
unit = "mm"
marks = 3
slips = [{ formula = "(32 * T / (pi * tau))**(1/3)", says = "Used the modulus for bending.", marks = 1 }]

[steps.d]
part = "b"
label = "Chosen diameter"
kind = "standard"
formula = "5[mm] * ceil(d_min / 5[mm])"
unit = "mm"
marks = 1

[[cases]]
givens = { P = 20, N = 960, tau = 45 }
expect = { T = 198.9, d_min = 28.24, d = 30 }
"""

# Made-up figures.
BEARINGS = """\
# A comment
name,number,d [mm],C [kN]
light,6201,10,5
medium,6202,20,8
heavy,6203,40,32
"""

_GIVENS = """\
a = { value = 20, unit = "mm" }
b = { value = 1, unit = "cm" }
N = { value = 60, unit = "rpm" }
hot = { value = 80, unit = "degC" }
cold = { value = 68, unit = "degF" }
theta = { value = 30, unit = "degree" }
n = { value = 3 }
joint = { draw = ["lap", "butt"] }
"""


def changed(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def problem_of(text, **files):
    """`files` are tables, by name without `.csv`."""
    stored = {f"{name}.csv": content.encode() for name, content in files.items()}
    return read_problem(Folder.stored({"own.toml": text.encode(), **stored}), "own.toml")


def with_steps(steps, givens=""):
    """A problem on some fixed givens, a choice of `joint`, and the table `t` of bearings."""
    text = f'title = "T"\nstatement = ""\n[tables]\nt.file = "t.csv"\n[givens]\n{_GIVENS}{givens}\n{steps}'
    return problem_of(text, t=BEARINGS)


def step_of(formula, unit="", more="", name="x"):
    tolerance = 'tolerance = "1 K"' if unit in ("degC", "degF") else ""
    return f"[steps.{name}]\nformula = '''{formula}'''\nunit = '{unit}'\n{tolerance}\n{more}\n"


def solved(steps, givens="", **known):
    return solve(with_steps(steps, givens), {"joint": "lap", **known})


def value_of(formula, unit="", more=""):
    return solved(step_of(formula, unit, more))["x"]


def refused(words):
    """Expects a fault whose message holds these words."""
    return pytest.raises(InputError, match=re.escape(words))


def line_of(text, words):
    (number,) = [number for number, line in enumerate(text.split("\n"), 1) if words in line]
    return number


def write(folder, **files):
    """TOML files, by name without `.toml`."""
    for name, text in files.items():
        Path(folder, f"{name}.toml").write_text(text, encoding="utf-8")


def exam_in(folder, questions='[[question]]\nproblem = "shaft.toml"', top='seed = "one"', **problems):
    write(folder, exam=f'title = "Test"\n{top}\n{questions}\n', **{"shaft": SHAFT, **problems})
    return load_exam(Path(folder, "exam.toml"))


def run(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert "examwright failed" not in result.stderr
    return result
