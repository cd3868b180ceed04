"""The agreed cases in tests/samples/typed-answers.json."""

import json
from pathlib import Path

import pytest

from examwright.grader.reading.numbers import read_number

CASES = json.loads((Path(__file__).parents[2] / "samples" / "typed-answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["why"])
def test_sample(case):
    reading = read_number(case["text"], case["unit"])
    assert reading.outcome == case["outcome"]
    assert reading.value == (case["value"] and pytest.approx(case["value"], rel=1e-9))
    assert reading.readings == pytest.approx(tuple(case.get("readings", ())), rel=1e-9)
    assert bool(reading.why) == (case["outcome"] not in ("value", "blank"))
