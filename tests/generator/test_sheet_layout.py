from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examwright.faults import InputError
from examwright.generator.layout_json import layout_from_json, layout_to_json
from examwright.generator.sheet_layout import BoxPlan, lay_out, option_space

OPTIONS = st.lists(st.text("abM12 ", min_size=1, max_size=45), min_size=2, max_size=20, unique=True)
SHAPES = st.sampled_from([("cells",), ("cells",), ("line",), ("rubric",)]) | st.tuples(
    st.just("bubbles"), OPTIONS.map(tuple)
)
PLANS = st.lists(SHAPES, max_size=40).map(
    lambda shapes: [BoxPlan(f"Q{index // 7 + 1}.x{index}", *shape) for index, shape in enumerate(shapes)]
)


def numbers(count):
    return [BoxPlan(f"Q{index // 11 + 1}.x{index}", "cells") for index in range(count)]


def overlap(a, b):
    across = min(a.x + a.width, b.x + b.width) - max(a.x, b.x)
    down = min(a.y + a.height, b.y + b.height) - max(a.y, b.y)
    return across > 0.01 and down > 0.01


def places(entry):
    bubbles = [rect for bubble in entry.bubbles for rect in (bubble.rect, option_space(entry, bubble))]
    return [*entry.cells, *entry.exponent_cells, *bubbles] or [entry.frame]


@settings(derandomize=True, max_examples=25, deadline=None)
@given(PLANS, st.sampled_from(["a4", "letter"]))
def test_everything_is_in_order_within_the_margins_and_apart(plans, paper_size):
    layout = lay_out(plans, paper_size)
    assert [box.name for box in layout.boxes] == [plan.name for plan in plans if plan.shape != "rubric"]
    order = [(box.sheet, box.entry.frame.y) for box in layout.boxes]
    assert order == sorted(order)
    for sheet in range(1, layout.sheets + 1):
        rects = [*layout.corners, layout.code, layout.name_line, *layout.id_cells]
        rects += [heading.rect for heading in layout.headings if heading.sheet == sheet]
        for box in (box for box in layout.boxes if box.sheet == sheet):
            rects += places(box.entry) + places(box.replacement)
        assert not [pair for pair in combinations(rects, 2) if overlap(*pair)]
        for x, y, width, height in rects:
            assert min(x, y, layout.width - x - width, layout.height - y - height) > 9.9


@pytest.mark.parametrize("count", range(15, 50, 3))
def test_each_page_names_its_questions_and_no_heading_is_stranded(count):
    layout = lay_out(numbers(count), "a4")
    wanted = dict.fromkeys((box.sheet, box.name.split(".")[0]) for box in layout.boxes)
    assert [(heading.sheet, heading.question) for heading in layout.headings] == list(wanted)


def test_a_number_has_eight_cells_and_a_power_of_ten_twice():
    (box,) = lay_out(numbers(1), "a4").boxes
    assert {(cell.width, cell.height) for cell in box.entry.cells} == {(7, 9)}
    for entry in (box.entry, box.replacement):
        assert (len(entry.cells), len(entry.exponent_cells)) == (8, 3)
        assert [*entry.cells, *entry.exponent_cells] == sorted([*entry.cells, *entry.exponent_cells])


@pytest.mark.parametrize(("count", "pages"), [(0, 1), (20, 1), (40, 2), (65, 3)])
def test_page_count(count, pages):
    assert lay_out(numbers(count), "a4").sheets == pages


def test_a_short_sheet_has_more_room_between_rows():
    def pitch(count):
        first, second, *_ = lay_out(numbers(count), "a4").boxes
        return second.entry.frame.y - first.entry.frame.y

    assert pitch(5) > pitch(65) > 10


def test_too_many_options_are_refused_by_name():
    with pytest.raises(InputError, match=r"the 500 options of Q2\.size do not fit"):
        lay_out([BoxPlan("Q2.size", "bubbles", tuple(map(str, range(500))))], "letter")


def test_a_layout_comes_back_from_json_as_it_was():
    layout = lay_out(
        [*numbers(30), BoxPlan("Q9.é", "bubbles", ("是", "no")), BoxPlan("Q9.v", "line")], "letter"
    )
    read = layout_from_json(layout_to_json(layout))
    assert read == layout
    assert read.boxes[0].entry.cells[0].width == 7
