import sqlite3
from contextlib import closing
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from examwright.faults import InputError
from examwright.generator.geometry import Rect
from examwright.generator.layout_json import layout_from_json, layout_to_json
from examwright.generator.open_layout import Spot, lay_out_inline, lay_out_open, placed, unplaced
from examwright.generator.sheet_layout import BoxPlan

WORDS = st.lists(st.text("abcdefg ", min_size=1, max_size=90), min_size=2, max_size=6, unique=True)
KINDS = st.one_of(
    st.tuples(st.sampled_from(["cells", "line", "rubric"]), st.just(()), st.just(""), st.booleans()),
    st.tuples(st.just("bubbles"), WORDS.map(tuple)),
)


def numbers(*counts):
    return [BoxPlan(f"Q{q}.x{n}", "cells") for q, count in enumerate(counts, 1) for n in range(count)]


def gap(a, b):
    across = max(a.x - b.x - b.width, b.x - a.x - a.width)
    return max(across, a.y - b.y - b.height, b.y - a.y - a.height)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(KINDS, max_size=30), st.sampled_from(["a4", "letter"]), st.booleans())
def test_every_box_is_on_its_page_and_clear_of_all_else(kinds, size, is_large):
    plans = [BoxPlan(f"Q{n // 4}.x{n}", *kind) for n, kind in enumerate(kinds)]
    layout = lay_out_open(plans, size, is_large=is_large)
    assert [box.name for box in layout.boxes] == [plan.name for plan in plans if plan.shape != "rubric"]
    assert layout_from_json(layout_to_json(layout)) == layout
    for sheet in range(1, layout.sheets + 1):
        boxes = [box for box in layout.boxes if box.sheet == sheet]
        spaces = [rect for box in boxes for rect in (box.entry.frame, box.entry.unit_frame) if rect]
        printed = [*layout.corners, layout.code, *layout.id_cells, *(box.label for box in boxes)]
        printed += [heading.rect for heading in layout.headings if heading.sheet == sheet]
        assert all(gap(a, b) > 3.9 for a, b in combinations(spaces, 2))
        assert all(gap(a, b) > 2 for a in spaces for b in printed)
        assert all(a.x >= 10 and a.x + a.width < layout.width - 9.9 for a in spaces)


def test_a_number_box_is_roomy_and_has_a_place_for_each_character():
    (usual,), (large,) = (lay_out_open(numbers(1), "a4", is_large=each).boxes for each in (False, True))
    frame, cells = usual.entry.frame, usual.entry.cells
    assert (frame.width, frame.height, usual.replacement, usual.entry.exponent_cells) == (68, 13, None, ())
    assert (len(cells), cells[0].x) == (11, frame.x + 2)
    assert cells[-1].x + cells[-1].width == pytest.approx(frame.x + 68, abs=0.02)
    assert large.entry.frame[2:] == (95.2, 18.2)


def test_a_question_stays_on_one_page_unless_that_takes_another():
    whole, split = lay_out_open(numbers(8, 8), "a4"), lay_out_open(numbers(8, 9, 9), "a4")
    assert [(each.question, each.sheet) for each in whole.headings] == [("Q1", 1), ("Q2", 2)]
    assert [(each.question, each.sheet) for each in split.headings] == [
        ("Q1", 1),
        ("Q2", 1),
        ("Q2", 2),
        ("Q3", 2),
    ]


def test_options_that_fill_more_than_a_page_are_refused():
    with pytest.raises(InputError, match=r"the 40 options of Q1\.x do not fit"):
        lay_out_inline([BoxPlan("Q1.x", "bubbles", tuple(f"{n}" * 60 for n in range(40)))], "a4")


def test_an_inline_row_moves_whole_to_its_spot():
    rows = lay_out_inline(numbers(1), "a4")
    layout = placed(rows, 5, {"Q1.x0": Spot(3, 20, 100)})
    (box,) = layout.boxes
    assert (layout.sheets, box.sheet, box.entry.frame) == (5, 3, Rect(99, 100, 68, 13))
    assert box.entry.cells[0][:2] == (101, 100)
    assert unplaced(layout) == rows


def test_a_layout_that_release_1_stored_is_written_again_letter_for_letter():
    sample = Path(__file__).parents[1] / "record/samples/format-1.db"
    with closing(sqlite3.connect(f"{sample.as_uri()}?immutable=1", uri=True)) as db:
        ((stored,), *_) = db.execute("SELECT geometry FROM layouts")
    assert layout_to_json(layout_from_json(stored)) == stored
