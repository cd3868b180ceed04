"""What must hold of any sheet."""

import random
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from examwright.problem_bank import shipped
from examwright.templates.reason_text import ReasonText
from tests.support import students
from tests.support.marking import trials
from tests.support.marking.problems import marks_for, variant_of

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=200)


@cache
def variants_of(problem):
    return students.variants(trials.question_of(problem), 3)


@st.composite
def sheets(draw):
    """A variant, and values for it: ordinary work with some boxes blank, cut short or mere filler."""
    variant = draw(st.sampled_from(variants_of(draw(st.sampled_from(shipped.names(shipped.PROBLEMS))))))
    chance = random.Random(draw(st.integers(0, 10**6)))
    sheet = students.ordinary(variant, chance.random(), right=0.6)
    for box in variant.task.boxes.values():
        if box.shape == "cells":
            value = float(sheet[box.name])
            short = (float(f"{value:.2g}"), float(f"{value:.1g}"), None, 0.0, 1.0, 100.0)
            value = chance.choice(short) if chance.random() < 0.3 else value
            sheet[box.name] = "" if value is None else students.text(value)
    return variant, sheet


def outcome(variant, sheet):
    return {mark.box: (mark.code, mark.marks) for mark in trials.marks_of(variant, sheet)}


@SEEDED
@given(sheets())
def test_the_unit_of_an_answer_never_changes_a_mark(drawn):
    variant, sheet = drawn
    converted = {
        box.name: students.text(float(sheet[box.name]), box.step.unit.text)
        for box in variant.task.boxes.values()
        if box.shape == "cells" and sheet[box.name]
    }
    assert outcome(variant, sheet | converted) == outcome(variant, sheet)


@SEEDED
@given(st.sampled_from(["2800", "2.8 kN", "2.8e3", "0.0028 MN", "2800000 mN"]), st.integers(3700, 3900))
def test_a_wrong_value_stands_for_the_same_range_in_any_unit(written, later):
    """2800 N has three figures, so with 1000 N more it gives 3795 to 3805 N, and 1% beyond."""
    code = marks_for(variant_of("belt"), f"1.2468 | {written} | {later}")[2].code
    assert code == ("follow-through" if 3757.05 <= later <= 3843.05 else "wrong")


@SEEDED
@given(sheets(), st.data())
def test_making_an_answer_right_never_lowers_its_mark(drawn, data):
    variant, sheet = drawn
    name, box = data.draw(st.sampled_from(list(variant.task.boxes.items())))
    # The right pick is one that goes with the student's other picks, so those are made the key's.
    mended = [name, *(each for each, later in variant.task.problem.later_designs.items() if name in later)]
    right = students.sheet(variant, {each: variant.key[each] for each in mended})
    assert outcome(variant, sheet | right)[box.name][1] == box.marks


@SEEDED
@given(sheets())
def test_readable_answers_never_go_to_review_and_marks_are_in_bounds(drawn):
    for mark in trials.marks_of(*drawn):
        assert not mark.is_pending, ReasonText()(mark.reasons)
        assert 0 <= mark.marks <= mark.out_of
