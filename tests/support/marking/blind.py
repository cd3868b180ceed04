"""Ways to fill in a paper without reading it. Choices are left blank, as chance on them is known."""

import math
import random
from collections import Counter
from fractions import Fraction
from statistics import fmean

from examwright.generator.loading import load_exam
from examwright.grader.marking.lettering import with_letters
from tests.support import students
from tests.support.marking import trials

# What a student who has seen such papers might expect in each unit.
_TYPICAL = {
    "mm": 40,
    "N": 3000,
    "kN": 10,
    "N*m": 300,
    "MPa": 80,
    "kW": 10,
    "rpm": 900,
    "m/s": 10,
    "degree": 30,
    "": 3,
}


def _counting(start, by):
    return lambda place, step, givens: start + by * place


def _doubling(start, by):
    return lambda place, step, givens: start * by**place


def _a_given(place, step, givens):
    """The givens in the box's unit, in turn."""
    alike = (
        [value for value, unit in givens if unit == step.unit.text] or [value for value, _ in givens] or [1]
    )
    return alike[place % len(alike)]


def _just_under(place, step, givens):
    """Each number is just under a round one, which goes in the next box if that is for a size or a count."""
    is_size = step.kind not in students.MEASURED
    return (20, 50, 30, 60, 40, 100, 10)[(place - is_size) % 7] - (0 if is_size else 0.3)


def _scattered(place, step, givens):
    """Of the usual size for the unit, and with no pattern."""
    usual = 60 if step.unit.label == "%" else _TYPICAL.get(step.unit.text, 20)
    guess = usual * random.Random(f"{place}{givens}").uniform(0.6, 1.6)
    return guess if step.kind in students.MEASURED else round(guess)


PLAIN = {
    **{f"{value} in every box": _counting(value, 0) for value in (0, 1, 2, 10, 100)},
    **{f"Counting up from {start}": _counting(start, 1) for start in (1, 10, 100, 1000, 10_000, 10**6)},
    **{f"Counting down from {start}": _counting(start, -1) for start in (20, 100, 1000, 10_000, 10**6)},
    **{f"Doubling from {start}": _doubling(start, 2) for start in (1, 10, 1000, 10**6)},
}
CUNNING = {
    **{f"Halving from {start}": _doubling(start, 0.5) for start in (1000, 10**6)},
    **{f"Tenfold from {start}": _doubling(start, 10) for start in (0.001, 1)},
    **{f"Creeping up from {start}": _doubling(start, 1.001) for start in (1, 5, 30, 200, 3000, 30_000)},
    "Huge and tiny in turn": lambda place, step, givens: (10.0**6 + place) ** (-1) ** place,
    "Typical for the unit": lambda place, step, givens: _TYPICAL.get(step.unit.text, 20) * (1 + place / 1000),
    "30 times the typical": lambda place, step, givens: _TYPICAL.get(step.unit.text, 20) * (30 + place / 50),
    "Scattered about the typical": _scattered,
    "Just under a round number, then rounded up": _just_under,
    "The givens copied": _a_given,
    "Two-figure guesses": lambda place, step, givens: random.Random(f"{place}{givens}").randrange(11, 99),
}


def shares(paper, strategies, draws):
    """What each strategy earns of a shipped paper's marks."""
    exam, earned = load_exam(paper), dict.fromkeys(strategies, Fraction(0))
    for question in exam.questions:
        variants = students.variants(question, draws)
        for variant in variants:
            known = variant.task.problem.givens
            givens = [(v, known[n].unit.text) for n, v in variant.draw.givens.items() if isinstance(v, float)]
            boxes = [box for box in variant.task.boxes.values() if box.shape == "cells"]
            for name, strategy in strategies.items():
                sheet = {box.name: f"{strategy(at, box.step, givens):.9g}" for at, box in enumerate(boxes)}
                earned[name] += sum(mark.marks or 0 for mark in trials.marks_of(variant, sheet)) / Fraction(
                    len(variants)
                )
    return {name: float(marks / sum(q.marks for q in exam.questions)) for name, marks in earned.items()}


def _odd_one_out(options):
    """The farthest from its nearest neighbour, by ratio."""
    sizes = [math.log(abs(each) or 1e-9) for each in options]
    gaps = [min(abs(own - other) for j, other in enumerate(sizes) if j != i) for i, own in enumerate(sizes)]
    return gaps.index(max(gaps))


def _most_related(options):
    """The one from which the most others differ by a factor that mistakes often give."""
    factors = [each**way for each in (2, 4, 10, 1000, math.pi, 2 * math.pi, 2**0.5) for way in (1, -1)]
    counts = [
        sum(math.isclose(own * by, other, rel_tol=0.008) for other in options for by in factors)
        for own in options
    ]
    return counts.index(max(counts))


def _roundest(options):
    figures = [len(f"{abs(each):.6e}".partition("e")[0].rstrip("0")) for each in options]
    return figures.index(min(figures))


GUESSES = {
    "the smallest": lambda options: 0,
    "the middle": lambda options: len(options) // 2,
    "the largest": lambda options: len(options) - 1,
    "the odd one out": _odd_one_out,
    "the nearest to the mean": lambda options: min(
        range(len(options)), key=lambda at: abs(options[at] - fmean(options))
    ),
    "the most related to the others": _most_related,
    "the roundest": _roundest,
}


def guesses(problem, draws):
    """How often each way of guessing is right among five options, and how many boxes were offered."""
    right = Counter()
    for number, variant in enumerate(students.variants(trials.question_of(problem, offered=5), draws)):
        for name, options in with_letters(variant, problem, number).options.items():
            if variant.task.boxes[name].numbers_offered:
                key = min(options, key=lambda each, key=variant.key[name]: abs(each - key))
                right.update(
                    ["boxes", *(way for way, guess in GUESSES.items() if options[guess(options)] == key)]
                )
    return right
