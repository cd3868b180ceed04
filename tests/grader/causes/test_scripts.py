"""Causes in one student's answers. The written values are worked by hand."""

import pytest

from examwright.generator.variants import Draw, Variant
from examwright.grader.causes.scripts import Script
from examwright.templates.reason_text import ReasonText
from tests.support.marking import mistakes

PIN = """
title = "A made-up pin"
statement = "<< F >> << d >> << t >> << alpha >>"
[givens]
F = { value = 40, unit = "kN", label = "Pull" }
d = { value = 20, unit = "mm" }
t = { value = 12, unit = "mm" }
alpha = { value = 30, unit = "degree" }
[steps.tau]
formula = "F / (2 * pi * d**2 / 4)"
unit = "MPa"
[steps.p]
formula = "F / (2 * d * t)"
unit = "MPa"
[steps.H]
formula = "F * cos(alpha)"
unit = "kN"
[steps.V]
formula = "F * sin(alpha)"
unit = "kN"
"""
RIGHT = {"tau": 63.7, "p": 83.3, "H": 34.6, "V": 20.0}
VARIANT = Variant(mistakes.question_from(PIN), Draw("p", {"F": 40.0, "d": 20.0, "t": 12.0, "alpha": 30.0}))


def repeated(**wrong):
    fits = Script(VARIANT, RIGHT | wrong, wrong).repeated()
    return [(fit.boxes, ReasonText()(fit.cause.reasons)) for fit in fits]


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        ({"tau": 127.0, "p": 167.0}, "the same factor of 2"),
        ({"H": 6.17, "V": -39.5}, "calculator in radians"),
        ({"tau": 0.0637, "p": 0.0833, "H": 0.0346, "V": 0.02}, "Did not convert the pull from kN to N"),
        ({"H": 20.0, "V": 34.6}, "Swapped H and V"),
    ],
)
def test_one_habit_explains_several_boxes(wrong, words):
    ((boxes, sentence),) = repeated(**wrong)
    assert boxes == tuple(wrong)
    assert words in sentence


@pytest.mark.parametrize(
    "wrong", [{"tau": 127.0}, {"tau": 127.0, "H": 6.17}, {"tau": 50.0, "p": 71.0}, {"tau": 0.0, "p": 0.0}]
)
def test_one_box_or_unrelated_ones_are_no_habit(wrong):
    assert repeated(**wrong) == []
