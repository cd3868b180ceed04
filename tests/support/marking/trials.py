"""Trials of the marking on the shipped problems, shared by the tests and benchmarks/marking.py."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from examwright.generator.loading import exam_of, restore_exam
from examwright.generator.variants import Draw, Variant
from examwright.grader.marking.marks import Answer
from examwright.grader.marking.questions import mark_question
from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.unit_systems import DEGREE
from examwright.problem_bank.loading import load_problem
from tests.support import students


class Trial(NamedTuple):
    story: str
    sheet: dict
    excused: tuple = ()  # the boxes that may lose marks
    makes_sense: bool = True  # no value in it is absurd or impossible


@cache
def question_of(problem, checkpoints=True, earned=True, offered=0):
    """A shipped problem, asked whole."""
    exam = exam_of(load_problem(problem))
    if offered or not (checkpoints and earned):
        settings = (
            f"checkpoints = {checkpoints}\nearned_follow_through = {earned}\nmultiple_choice = {offered}"
        )
        text = f'title = "Trial"\n{settings.lower()}\n[[question]]\nproblem = "{problem}"\n'
        files = {(problem, name): content for name, content in exam.tasks[0].problem.files.items()}
        exam = restore_exam({("", "exam.toml"): text.encode(), **files})
    return exam.questions[0]


def marks_of(variant, sheet):
    return mark_question(variant, {box: Answer(text) for box, text in sheet.items()}, None)


def losses(variant, trial):
    """The boxes that should have full marks and do not. Nonsense is marked without the rule that cuts it."""
    variant = variant if trial.makes_sense else leniently(variant)
    return [
        f"{trial.story}: {mark.box} is {mark.code} in {trial.sheet}, from {variant.draw.givens}"
        for mark in marks_of(variant, trial.sheet)
        if mark.marks != mark.out_of and mark.box not in trial.excused
    ]


def never_implied(variant):
    """Checkpoints that earn nothing when left blank: formulas, and all where no answer is a `number`."""
    boxes = variant.task.boxes.values()
    has_number = any(box.step.ask == "answer" and box.step.kind == "number" for box in boxes)
    checkpoints = [box for box in boxes if box.step.ask == "checkpoint"]
    return tuple(box.name for box in checkpoints if box.step.kind == "expression" or not has_number)


def right_sheets(variant, chance):
    """The key; and work to three figures with any picks and readings, with checkpoints and without."""
    key = students.work(variant)
    yield Trial("the key", students.sheet(variant, key))
    yield Trial("other units", students.sheet(variant, key, other_units=True))
    ways = {"rounded": students.rounded, "cut": students.cut, "mixed": students.mixed(chance)}
    for story, keep in ways.items():
        values = students.work(variant, keep)
        yield Trial(story, students.sheet(variant, values))
        alone = students.sheet(variant, values, checkpoints=False)
        yield Trial(f"{story}, answers alone", alone, never_implied(variant))
    if variant.task.policy.checkpoints:  # a reading that has no box cannot be followed
        own = students.work(variant, ways["mixed"], chance=chance)
        yield Trial("own picks and readings", students.sheet(variant, own))


def planted_sheets(variant, chance, each_box=None):
    """One mistake carried through, wherever the work can be finished. `each_box` limits their number."""
    for name, box in variant.task.boxes.items():
        mistakes = list((students.blunders(box.step, chance) | students.slips(box.step)).items())
        for story, mistake in chance.sample(mistakes, min(each_box or len(mistakes), len(mistakes))):
            keep = chance.choice((students.unrounded, students.rounded, students.cut))
            try:
                values = students.work(variant, keep, {name: mistake}, chance)
            except students.StuckError:
                continue
            yield Trial(
                f"{name}: {story}", students.sheet(variant, values), (box.name,), makes_sense(variant, values)
            )


def is_possible(step, value):
    low, high = step.plausible or ((0, 100) if step.unit.label == "%" else (-math.inf, math.inf))
    return not isinstance(value, float) or low <= value <= high


def makes_sense(variant, values):
    """Every number is possible, has its key's sign, and is within 100 times of it."""
    pairs = ((box.step, values[name], variant.key[name]) for name, box in variant.task.boxes.items())
    return all(
        isinstance(value, str)
        or value == key
        or (abs(key) and 0.01 <= _times(value, key) <= 100 and is_possible(step, value))
        for step, value, key in pairs
    )


def _times(value, key):
    return value / key if isinstance(key, float) else abs(value) / abs(key)


def leniently(variant):
    """With `earned_follow_through = false`."""
    return Variant(question_of(variant.draw.problem, earned=False), variant.draw)


# What a given comes to, in its own unit, when its number is taken to be in the plain SI one.
_UNCONVERTED = {
    **dict.fromkeys(("kN", "kW", "kPa", "kohm"), lambda value: value / 1000),
    "rpm": lambda value: value * 60 / math.tau,
    "degC": lambda value: value - 273.15,
}


def habits(variant):
    """One mistake all through the question: a given misread or not converted, or a calculator in radians."""
    givens = variant.task.problem.givens
    for name, value in variant.draw.givens.items():
        if name not in givens or not isinstance(value, float):
            continue
        unit = givens[name].unit
        ways = {} if unit.offset else {"doubled": 2 * value, "halved": value / 2}
        ways |= {"not converted": _UNCONVERTED[unit.text](value)} if unit.text in _UNCONVERTED else {}
        for story, taken in ways.items():
            misread = Variant(
                variant.question, Draw(variant.draw.problem, {**variant.draw.givens, name: taken})
            )
            with suppress(students.StuckError):
                yield f"{name} {story}", students.work(misread, students.rounded)
    if any(each.unit.text == "degree" for each in givens.values()):
        formulas = {step.name: step.rule.formula for step in variant.task.steps if step.kind == "number"}
        wrong = {name: replace(own, node=_in_radians(own.node)) for name, own in formulas.items()}
        with suppress(students.StuckError):
            yield "radians", students.work(variant, students.rounded, wrong)


def _in_radians(node):
    node, function = tree.with_children(node, _in_radians), getattr(node, "function", "")
    if function in ("sin", "cos", "tan"):
        return tree.Call(function, (tree.InUnit(node.operands[0], DEGREE),))
    if function in ("asin", "acos", "atan", "atan2"):
        return tree.Operation("*", (node, tree.Number(1, "1", DEGREE)))
    return node


def other_conventions(variant):
    """Right answers, with the checkpoints as another book has them."""
    key = students.work(variant, students.rounded)
    boxes = variant.task.boxes.items()
    names = [name for name, box in boxes if box.step.ask == "checkpoint" and box.step.kind == "number"]
    if names and any(box.step.ask == "answer" and box.step.kind == "number" for _, box in boxes):
        moved = {name: 1.37 * key[name] + 143 for name in names}
        yield Trial("another datum", students.sheet(variant, key | moved))


def near_misses(variant, chance):
    """The key, with one `number` answer 3% off: each that the usual tolerance holds, and its sheet."""
    key = students.work(variant)
    for name, box in variant.task.boxes.items():
        step = box.step
        if step.kind == "number" and step.ask == "answer" and step.rule.own_tolerance is None and key[name]:
            yield box.name, students.sheet(variant, key | {name: key[name] * chance.choice((0.97, 1.03))})


def costs_more_than_a_box(variant, values):
    """Whether more was lost than one box, one halved answer for absurdity, and any impossible value."""
    steps = {box.name: box.step for box in variant.task.boxes.values()}
    marks = marks_of(variant, students.sheet(variant, values))
    marks = [m for m in marks if is_possible(steps[m.box], values[steps[m.box].name])]
    lost = [m for m in marks if m.marks != m.out_of and not steps[m.box].rule.by_hand]
    halved = [m for m in lost[1:] if m.marks == m.out_of / 2 and steps[m.box].ask == "answer"]
    return len(lost) > 1 + (bool(halved) and not makes_sense(variant, values))


def wrong_boxes(variant, values):
    return sum(
        mark.code in ("wrong", "slip", "review")
        for mark in marks_of(variant, students.sheet(variant, values))
    )


def two_slips(variant, chance):
    """An honest sheet with two unrelated mistakes, each carried on. None if there cannot be one."""
    boxes = variant.task.boxes
    ways = {
        name: [*students.blunders(box.step, chance).values(), *students.slips(box.step).values()]
        for name, box in boxes.items()
    }
    names = [name for name in boxes if ways[name]]
    for _ in range(10 if len(names) > 1 else 0):
        mistakes = {name: chance.choice(ways[name]) for name in chance.sample(names, 2)}
        with suppress(students.StuckError):
            return students.sheet(variant, students.work(variant, students.rounded, mistakes, chance))
    return None
