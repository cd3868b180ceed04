"""Places open boxes: on the pages of an answer sheet, or in the booklet under their parts.

A box is one row: its label, its symbol, a rectangle to write in, and its unit. Ticks along the rectangle
lead students to space out their digits, as a point that touches a digit is what the reader misses most.
Nothing here is told an answer, so a box cannot give one away.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from math import ceil
from typing import NamedTuple

from examwright.generator.geometry import AnswerSpace, Bubble, Heading, Layout, PlacedBox, Rect, rounded
from examwright.generator.sheet_layout import (
    MARGIN,
    BoxPlan,
    PaperSize,
    body_bottom,
    empty_layout,
    too_many_options,
)

LARGE_SCALE = 1.4
PART_WIDTH, SYMBOL_WIDTH = 8.0, 22.0
CLEAR = 2.5  # nothing prints this close to a box or a bubble, so that a ring round one can be read
_TOP = 34.5
_INLINE_MARGINS = 33.0  # what a booklet's page leaves beside its text and marks

_WIDTH, _UNIT_WIDTH, _PLACES = 68.0, 26.0, 11
INDENT = 2.0  # of the first place, as a 1 on the outline would be lost in it
_LEAST_LABEL_WIDTH, _LABEL_HEIGHT, _HEADING_HEIGHT = 40.0, 6.0, 6.0
_BUBBLE, _BUBBLE_ROW, _LETTER_WIDTH = 5.0, 10.0, 1.9


class _Spacing(NamedTuple):
    height: float  # of a box
    gap: float
    keeps_questions_whole: bool


_INLINE_HEIGHT = 13.0
# From the roomiest to the tightest.
_SPACINGS = (_Spacing(13, 5, True), _Spacing(13, 4, True), _Spacing(12, 4, True), _Spacing(12, 4, False))


class Spot(NamedTuple):
    """Where TeX put the top left corner of a row."""

    page: int
    x: float
    y: float


@dataclass(frozen=True)
class _Rows:
    """Makes rows of one size, each with its top left corner at the origin."""

    width: float
    height: float
    scale: float

    def row(self, plan: BoxPlan) -> PlacedBox:
        unit_left = self.width - _UNIT_WIDTH * self.scale**0.5
        left = unit_left - 4 - _WIDTH * self.scale
        label_width = left - SYMBOL_WIDTH * self.scale - CLEAR
        is_wordy = plan.shape == "bubbles" and self._option_width(plan) > self.width - left
        is_stacked = plan.shape == "line" or is_wordy or label_width < _LEAST_LABEL_WIDTH * self.scale
        top = _LABEL_HEIGHT * self.scale + CLEAR if is_stacked else 0
        if plan.shape == "line":
            left = (PART_WIDTH + SYMBOL_WIDTH) * self.scale
        if plan.shape == "bubbles":
            entry = self._bubbles(plan, PART_WIDTH * self.scale if is_stacked else left, top)
            label_width = left - CLEAR
        else:
            frame = rounded(left, top, unit_left - 4 - left, self.height * self.scale)
            place = (frame.width - INDENT) / _PLACES
            places = (rounded(left + INDENT + n * place, top, place, frame.height) for n in range(_PLACES))
            unit = rounded(unit_left, top, self.width - unit_left, frame.height) if plan.asks_unit else None
            entry = AnswerSpace(
                frame, tuple(places) if plan.shape == "cells" else (), is_open=True, unit_frame=unit
            )
        size = (self.width, top - CLEAR) if is_stacked else (label_width, entry.frame.height)
        return PlacedBox(plan.name, plan.shape, 1, entry, unit=plan.unit, label=rounded(0, 0, *size))

    def _option_width(self, plan: BoxPlan) -> float:
        return (_BUBBLE + _LETTER_WIDTH * max(map(len, plan.options))) * self.scale + 2 * CLEAR + 2

    def _bubbles(self, plan: BoxPlan, left: float, top: float) -> AnswerSpace:
        room, wanted, size = self.width - left, self._option_width(plan), _BUBBLE * self.scale
        columns = max(1, min(len(plan.options), int(room / wanted)))
        width = min(room / columns, wanted + 8)
        height = max(_BUBBLE_ROW, 4.5 * ceil(wanted / room) + 2) * self.scale
        bubbles = []
        for index, option in enumerate(plan.options):
            row, column = divmod(index, columns)
            y = top + row * height + (height - size) / 2
            bubbles.append(Bubble(option, rounded(left + column * width + CLEAR, y, size, size)))
        frame = rounded(left, top, columns * width, ceil(len(bubbles) / columns) * height)
        return AnswerSpace(frame, bubbles=tuple(bubbles), is_open=True, takes_several=plan.takes_several)


def lay_out_open(plans: Sequence[BoxPlan], paper_size: PaperSize, *, is_large: bool = False) -> Layout:
    """The roomiest answer sheet among those with the fewest pages."""
    empty = _empty(paper_size, is_large)
    written = [plan for plan in plans if plan.shape != "rubric"]
    return min((_filled(empty, written, each) for each in _SPACINGS), key=lambda layout: layout.sheets)


def lay_out_inline(plans: Sequence[BoxPlan], paper_size: PaperSize, *, is_large: bool = False) -> Layout:
    """Rows for a booklet, all at the origin until `placed` is told where TeX put them."""
    empty = _empty(paper_size, is_large)
    rows = _Rows(empty.width - _INLINE_MARGINS, _INLINE_HEIGHT, empty.scale)
    boxes = tuple(_fitting(rows, plan, empty) for plan in plans if plan.shape != "rubric")
    return replace(empty, style="inline", boxes=boxes)


def placed(layout: Layout, pages: int, spots: Mapping[str, Spot]) -> Layout:
    """An inline layout with each row moved to its spot. Every page of such a paper counts as a sheet."""
    return replace(layout, sheets=pages, boxes=tuple(moved(box, spots[box.name]) for box in layout.boxes))


def unplaced(layout: Layout) -> Layout:
    return placed(layout, 1, {box.name: Spot(1, 0, 0) for box in layout.boxes})


def instructions_height(layout: Layout) -> float:
    return 15 * layout.scale**2


def row_width(layout: Layout) -> float:
    return layout.width - (_INLINE_MARGINS if layout.style == "inline" else 2 * MARGIN)


def row_height(box: PlacedBox) -> float:
    return box.entry.frame.y + box.entry.frame.height - box.label.y


def moved(box: PlacedBox, spot: Spot) -> PlacedBox:
    def shift(rect: Rect) -> Rect:
        return rounded(rect.x - box.label.x + spot.x, rect.y - box.label.y + spot.y, *rect[2:])

    old = box.entry
    entry = replace(
        old,
        frame=shift(old.frame),
        cells=tuple(map(shift, old.cells)),
        bubbles=tuple(replace(bubble, rect=shift(bubble.rect)) for bubble in old.bubbles),
        unit_frame=old.unit_frame and shift(old.unit_frame),
    )
    return replace(box, sheet=spot.page, entry=entry, label=shift(box.label))


def _empty(paper_size: PaperSize, is_large: bool) -> Layout:
    return replace(empty_layout(paper_size), style="open", scale=LARGE_SCALE if is_large else 1)


def _fitting(rows: _Rows, plan: BoxPlan, layout: Layout) -> PlacedBox:
    box = rows.row(plan)
    if _TOP + (_HEADING_HEIGHT + 5) * layout.scale + row_height(box) > body_bottom(layout):
        raise too_many_options(plan)
    return box


def _filled(empty: Layout, plans: Sequence[BoxPlan], spacing: _Spacing) -> Layout:
    rows, bottom = _Rows(row_width(empty), spacing.height, empty.scale), body_bottom(empty)
    heading = _HEADING_HEIGHT * empty.scale
    boxes: list[PlacedBox] = []
    headings: list[Heading] = []
    sheet, y = 1, _TOP + instructions_height(empty)
    for question, own in groupby(plans, lambda plan: plan.question):
        question_rows = [_fitting(rows, plan, empty) for plan in own]
        whole = heading + 3 + sum(row_height(row) + spacing.gap for row in question_rows) - spacing.gap
        if spacing.keeps_questions_whole and boxes and y + whole > bottom >= _TOP + whole:
            sheet, y = sheet + 1, _TOP
        for index, row in enumerate(question_rows):
            needs_heading = index == 0
            if y + (heading + 3) * needs_heading + row_height(row) > bottom:
                sheet, y, needs_heading = sheet + 1, _TOP, True
            if needs_heading:
                headings.append(Heading(question, sheet, rounded(MARGIN, y, rows.width, heading)))
                y += heading + 3
            boxes.append(moved(row, Spot(sheet, MARGIN, y)))
            y += row_height(row) + spacing.gap
    return replace(empty, sheets=sheet, boxes=tuple(boxes), headings=tuple(headings))
