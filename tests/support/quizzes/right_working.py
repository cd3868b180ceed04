"""Whether an exported question takes what right working gives."""

import html
import re

import pytest

from examwright.problem_bank.formulas.functions.vectors import components
from examwright.problem_bank.values import plain


def check_blanks(online, variant, values):
    """A Moodle question: its blanks have the boxes' shares of the marks, and take these values."""
    task = variant.task
    boxes = [box for box in task.boxes.values() if box.step.kind not in ("expression", "manual")]
    boxes.sort(key=lambda box: [*task.parts, ""].index(box.step.part))
    total, blanks = sum(box.marks for box in boxes), iter(online.blanks)
    for box in boxes:
        value = values[box.step.name]
        typed = components(value) if box.step.rule.components else [value]
        for each, blank in zip(typed, blanks, strict=False):
            assert blank.weight == box.marks / len(typed) / total * online.mark
            if box.is_lettered:
                check_options({answer.text: answer.share == 1 for answer in blank.answers}, variant, box)
                continue
            if not box.options and 0 < task.tolerance(box.step).share < 0.01:  # it asks for more figures
                each = variant.key[box.step.name]
            assert blank.mark(box.options.get(plain(each), each))[0] == 1, (box.name, each)
    assert len(online.blanks) == sum(len(box.step.rule.components) or 1 for box in boxes)


def check_options(options, variant, box):
    """`options` says whether each is right, by its HTML."""
    assert len(options) == len(box.options)
    right, key = [html.unescape(text) for text in options if options[text]], variant.key[box.step.name]
    if box.numbers_offered:
        assert [float(re.search(r"-?\d[\d.]*", text)[0]) for text in right] == [pytest.approx(key, rel=0.01)]
    elif box.is_lettered:
        said = [offer.says for offer in box.step.rule.offers if offer.letter in key]
        assert len(right) == len(said)
        assert {each for each in said if not re.search(r"[$<*'\"]", each)} <= set(right)
    else:
        assert box.options[plain(key)] in right or plain(key) in right
