"""The marking on every shipped problem. benchmarks/marking.py makes the same trials on 200 draws."""

import random
import tomllib
from itertools import islice
from pathlib import Path

import pytest

from examwright.generator.variants import Draw, Variant
from examwright.problem_bank import shipped
from examwright.problem_bank.solver import Solution
from tests.support import students
from tests.support.marking import trials

DRAWS = 12
PROBLEMS = shipped.names(shipped.PROBLEMS)
PRINTED = tomllib.loads((Path(__file__).parents[2] / "samples/printed-keys.toml").read_text(encoding="utf-8"))


def each_draw(problem, checkpoints=True):
    variants = students.variants(trials.question_of(problem, checkpoints), DRAWS)
    return [(variant, random.Random(number)) for number, variant in enumerate(variants)]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_right_work_earns_full_marks_and_one_mistake_costs_one_box(problem):
    tried = [
        (variant, trial)
        for variant, chance in each_draw(problem)
        for trial in (*trials.right_sheets(variant, chance), *trials.planted_sheets(variant, chance, 2))
    ]
    tried += [
        (variant, trial)
        for variant, chance in each_draw(problem, checkpoints=False)
        for trial in trials.right_sheets(variant, chance)
    ]
    assert [loss for variant, trial in tried for loss in trials.losses(variant, trial)] == []


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_search_for_a_habit_sends_nothing_to_review(problem):
    (variant,) = students.variants(trials.question_of(problem), 1)
    sheets = (students.sheet(variant, values) for _, values in islice(trials.habits(variant), 0, 12, 3))
    assert [mark for sheet in sheets for mark in trials.marks_of(variant, sheet) if mark.is_pending] == []


def test_hardly_any_number_that_is_three_per_cent_off_passes():
    passed = [
        mark.marks == mark.out_of
        for problem in PROBLEMS
        for variant, chance in each_draw(problem)[:4]
        for box, sheet in trials.near_misses(variant, chance)
        for mark in trials.marks_of(variant, sheet)
        if mark.box == box
    ]
    assert len(passed) > 400
    assert sum(passed) < 0.005 * len(passed)


@pytest.mark.parametrize("key", PRINTED["keys"], ids=lambda key: key["problem"])
def test_a_real_key_earns_its_marks_but_for_its_known_errors(key):
    question = trials.question_of(key["problem"])
    problem = question.tasks[key["problem"]].problem
    known = Solution(problem, {name: problem.givens[name].read(own) for name, own in key["givens"].items()})
    variant = Variant(question, Draw(problem.id, {name: known[name] for name in problem.givens}))
    marks = trials.marks_of(variant, {f"Q1.{name}": str(value) for name, value in key["printed"].items()})
    filled = {mark.box.removeprefix("Q1."): mark for mark in marks if mark.written}
    assert filled.keys() == key["printed"].keys()
    # A wrong checkpoint before right answers is `implied`, and so is noticed though it costs nothing.
    noticed = {name for name, mark in filled.items() if mark.marks != mark.out_of or mark.code == "implied"}
    assert noticed == set(key.get("errors", ()))


@pytest.mark.parametrize(
    "problem",
    [
        "gear.coaxial-reducer",  # linked picks, and a ratio that is rounded in its box
        "bearing.self-aligning-selection",  # one wrong value in two boxes
        "heat.counterflow-exchanger",  # a tolerance finer than three figures
        "thermo.rankine-cycle",  # a fluid's state from a temperature that was not converted
    ],
)
def test_a_misread_given_is_charged_once(problem):
    for variant in students.variants(trials.question_of(problem), 10)[::5]:
        for story, values in trials.habits(variant):
            if trials.costs_more_than_a_box(variant, values):
                assert trials.wrong_boxes(variant, values) == 1, story
