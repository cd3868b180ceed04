import math
import random

import pytest

from examwright.grader.causes.groups import charged_step, skipped_steps
from examwright.templates.reason_text import ReasonText
from tests.support import students
from tests.support.marking import mistakes
from tests.support.marking.mistakes import tie_stress

QUESTION = mistakes.question_from(mistakes.TIE)
TASK = QUESTION.tasks["p"]
VARIANTS = students.variants(QUESTION, 30)


def groups(*ways, variants=VARIANTS):
    """The first students answer in these ways, and the rest rightly."""
    ways = [*ways, *[tie_stress] * (len(variants) - len(ways))]
    sheets = {n: {"sigma": float(f"{way(variants[n].givens):.3g}")} for n, way in enumerate(ways)}
    return mistakes.groups_in(QUESTION, [each.draw for each in variants], sheets)


def said(group):
    return ReasonText()(group.cause.reasons)


def wide(givens):
    return tie_stress(givens, radius=1)


def unshocked(givens):
    return tie_stress(givens, k=False)


def guess(givens):
    return tie_stress(givens) * random.Random(str(givens)).uniform(0.2, 3)


@pytest.mark.parametrize(
    ("way", "sentence", "step"),
    [
        (wide, "Used the diameter for the radius in the area.", "A"),
        (unshocked, "Left the shock factor out of the force in the rod.", "F"),
        (
            lambda givens: tie_stress(givens, sine=math.sin),
            "Had the calculator in radians, with angles in degrees, for the force in the rod.",
            "F",
        ),
        (
            lambda givens: tie_stress(givens, sine=lambda angle: math.cos(math.radians(angle))),
            "Used cos for sin in the force in the rod.",
            "F",
        ),
        (
            lambda givens: tie_stress(givens) / 1000,
            "Did not convert the load from kN to N in the force in the rod.",
            "F",
        ),
        (lambda givens: tie_stress(givens) * givens["d"], "Used the power 1 instead of 2 in the area.", "A"),
    ],
)
def test_a_mistake_is_found_from_final_answers_among_guesses(way, sentence, step):
    (group,) = groups(*[way] * 5, *[guess] * 7)
    assert (said(group), list(group.fits), charged_step(TASK, group.cause)) == (
        sentence,
        [0, 1, 2, 3, 4],
        step,
    )


def test_two_students_are_no_group_and_three_are():
    assert groups(wide, wide) == []
    assert len(groups(wide, wide, wide)) == 1


def test_students_with_the_same_numbers_count_once():
    assert groups(*[wide] * 6, variants=VARIANTS[:2] * 5) == []


def test_guesses_make_no_group():
    assert groups(*[guess] * 30) == []


def test_a_student_with_two_of_the_class_s_mistakes_is_in_both_groups():
    found = groups(*[wide] * 4, *[unshocked] * 4, lambda givens: tie_stress(givens, k=False, radius=1))
    assert sorted(list(group.fits) for group in found) == [[0, 1, 2, 3, 8], [4, 5, 6, 7, 8]]


def test_of_steps_that_fit_equally_the_dearest_is_charged():
    (group,) = groups(*[lambda givens: 2 * tie_stress(givens)] * 5)
    assert [charged_step(TASK, each) for each in (group.cause, *group.equals)] == ["F", "sigma", "A"]


def test_a_mistake_that_does_without_a_marked_step_says_so():
    question = mistakes.question_from(mistakes.TIE, settings="")
    sheets = {
        n: {"F": each.key["F"], "sigma": tie_stress(each.givens, k=False, sine=lambda angle: 1)}
        for n, each in enumerate(VARIANTS[:5])
    }
    (group,) = mistakes.groups_in(question, [each.draw for each in VARIANTS], sheets)
    assert said(group) == "Used the load instead of the force in the rod in the stress."
    assert skipped_steps(TASK, group.cause, group.fits) == ("F",)
