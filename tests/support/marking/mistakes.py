"""Made-up classes that share a mistake, for the tests and benchmarks/mistakes.py."""

import math
import re
from functools import cache

from examwright.generator.loading import restore_exam
from examwright.generator.variants import Variant
from examwright.grader.causes.groups import find_groups
from examwright.grader.causes.scripts import Script
from examwright.problem_bank.loading import load_problem
from tests.support import students
from tests.support.marking import trials


@cache
def without_slips(problem):
    """A shipped problem with final answers only, and no named slips."""
    files = dict(load_problem(problem).files)
    text = files[f"{problem}.toml"].decode()
    slips = r"(?ms)^slips = \[(?:[^\n]*\]$|\n.*?^\])|^\[\[steps\.\w+\.slips\]\].*?\n\n"
    files[f"{problem}.toml"] = re.sub(slips, "", text).encode()
    exam = f'title = "Trial"\ncheckpoints = false\n[[question]]\nproblem = "{problem}"\n'
    own = {(problem, name): content for name, content in files.items()}
    question = restore_exam({("", "exam.toml"): exam.encode(), **own}).questions[0]
    assert not any(step.slips for step in question.tasks[problem].problem.steps.values())
    return question


def numbers(variant):
    return [name for name, box in variant.task.boxes.items() if box.step.kind == "number"]


def worked(variant, chance, mistakes=None):
    """What a student writes, to three or four figures. Some round at every step, and some never do."""
    keep = chance.choice((students.unrounded, students.rounded, students.mixed(chance)))
    values, figures = students.work(variant, keep, mistakes), chance.choice((3, 4))
    return values | {name: float(f"{values[name]:.{figures}g}") for name in numbers(variant)}


def changes_a_number(variant, mistakes, others=None):
    """Whether the mistakes put a `number` answer out of tolerance, beyond what the `others` do."""
    try:
        slipped, right = (
            students.work(variant, mistakes={**(others or {}), **mistakes}),
            students.work(variant, mistakes=others),
        )
    except students.StuckError:
        return False
    tolerance, steps = variant.task.tolerance, variant.task.problem.steps
    return any(
        slipped[name] and not tolerance(steps[name]).holds(slipped[name], right[name], right[name])
        for name in numbers(variant)
    )


def guessed(variant, chance):
    """Numbers of about the right size: within a factor of 10 or of 3, or within a half."""
    spread, figures = chance.choice((10, 3, 1.5)), chance.choice((2, 3, 3))
    return {
        name: float(f"{variant.key[name] * math.exp(chance.uniform(-1, 1) * math.log(spread)):.{figures}g}")
        for name in numbers(variant)
    }


def script_of(variant, values):
    marks = trials.marks_of(variant, students.sheet(variant, values))
    own = dict(zip(variant.task.boxes, marks, strict=True))
    written = {name: mark.value for name, mark in own.items() if mark.value is not None}
    return Script(variant, written, [name for name, mark in own.items() if mark.code != "correct"])


def groups_in(question, draws, sheets):
    """`sheets` holds each student's values, in the order of `draws`. Students are named by their place."""
    scripts = {n: script_of(Variant(question, draws[n]), values) for n, values in sheets.items()}
    return find_groups(next(iter(question.tasks.values())), {n: s for n, s in scripts.items() if s.numbers})


def question_from(text, settings="checkpoints = false"):
    exam = f'title = "Trial"\n{settings}\n[[question]]\nproblem = "p.toml"\n'
    return restore_exam({("", "exam.toml"): exam.encode(), ("p.toml", "p.toml"): text.encode()}).questions[0]


TIE = """
title = "A made-up tie rod"
statement = "A rod of diameter << d >> at << theta >> carries << W >>, with a factor << K >>."
[givens]
W = { draw = "11..97", unit = "kN", label = "Load" }
d = { draw = "21..59", unit = "mm", label = "Diameter of the rod" }
theta = { draw = "21..39", unit = "degree", label = "Slope" }
K = { draw = "1.15..1.85 step 0.1", label = "Shock factor" }
[steps.F]
label = "Force in the rod"
formula = "K * W / sin(theta)"
unit = "kN"
ask = "checkpoint"
marks = 3
[steps.A]
label = "Area"
formula = "pi * d**2 / 4"
unit = "mm**2"
ask = "checkpoint"
marks = 1
[steps.sigma]
label = "Stress"
formula = "F / A"
unit = "MPa"
marks = 2
"""


def tie_stress(givens, k=True, sine=lambda degrees: math.sin(math.radians(degrees)), radius=0.5):
    """By hand, in MPa. The keywords make the mistakes."""
    force = (givens["K"] if k else 1) * 1000 * givens["W"] / sine(givens["theta"])
    return force / (math.pi * (radius * givens["d"]) ** 2)
