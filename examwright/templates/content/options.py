"""The options of a box as one student sees them, and what a paper says of how its answers are marked."""

from collections.abc import Iterator
from typing import NamedTuple

from examwright.generator.exam import Box, Task
from examwright.generator.variants import Variant
from examwright.grader.marking.lettering import meanings
from examwright.problem_bank.values import Value, to_figures
from examwright.templates.content.statement import Givens, TaskText, marks_number
from examwright.templates.maths.quantities import lone_unit_maths, number_maths, unit_suffix
from examwright.templates.maths.symbols import problem_symbols
from examwright.templates.sandbox.givens import NumberGiven
from examwright.templates.spans import Maths, Span, joined
from examwright.templates.wording import Wording

_INEXACT = 1 + 1e-11  # `number_maths` keeps the last zeros of a value only if it was rounded


class Option(NamedTuple):
    written: str  # what the student writes for it: a letter, or the option itself
    says: Span
    meaning: Value  # a choice's letter in the problem file, a number, or the option itself


def options_of(text: TaskText, variant: Variant, box: Box, givens: Givens) -> list[Option]:
    """In the student's own order. Nothing here tells which is right."""
    step = box.step
    if not box.is_lettered:
        return [Option(each, text.option(step, each, givens), each) for each in box.options]
    known = meanings(variant, step.name)
    if not box.numbers_offered:
        return [Option(letter, text.option(step, str(own), givens), own) for letter, own in known.items()]
    # All have the same count of figures, or 2.5 would stand out among 1.73 and 3.14.
    numbers = [float(each) for each in known.values()]
    figures = next((n for n in range(3, 10) if all(to_figures(each, n) == each for each in numbers)), 10)
    return [
        Option(
            letter,
            Maths(number_maths(number * _INEXACT, figures, text.decimal) + unit_suffix(step.unit)),
            number,
        )
        for letter, number in zip(known, numbers, strict=True)
    ]


def how_to_choose(wording: Wording, box: Box) -> Span:
    return wording.phrases("conventions")("choose_all" if box.step.rule.takes_several else "choose_one")


def symbol_units(text: TaskText, box: Box) -> Span:
    """For a formula's box, the unit of each symbol, as in "x in ft, w in lbf/ft". Empty for any other."""
    say, symbols = text.wording.phrases("boxes"), problem_symbols(text.task.problem)
    units: list[Span] = [
        say("symbol_in", symbol=NumberGiven(0, symbols[name]), unit=NumberGiven(0, lone_unit_maths(own)))
        for name, own in box.step.rule.symbol_units.items()
    ]
    return joined(", ", units)


def marking_notes(wording: Wording, task: Task) -> Iterator[Span]:
    """A student must be told beforehand of anything that costs marks."""
    say, policy, boxes = wording.phrases("conventions"), task.policy, task.boxes.values()
    if policy.negative and any(box.options and not box.step.rule.takes_several for box in boxes):
        yield say("negative", percent=marks_number(100 * policy.negative, wording.decimal))
    if any(box.asks_unit for box in boxes):
        yield say("units", percent=marks_number(100 * policy.unit_marks, wording.decimal))
    if policy.figures and any(box.step.rule.is_measured and not box.options for box in boxes):
        yield say("figures", least=policy.figures[0], most=policy.figures[1])
