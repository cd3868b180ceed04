"""Open boxes: what `box_row.tex` and `answer_sheet.tex` print."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from examwright.generator.geometry import TICK, AnswerSpace, Bubble, Layout, PlacedBox, Rect
from examwright.generator.open_layout import CLEAR, PART_WIDTH, SYMBOL_WIDTH, row_width
from examwright.templates.paper.boxes import parts
from examwright.templates.paper.boxes.parts import Caption, space
from examwright.templates.tex.escaping import latex
from examwright.templates.tex.pdf_paths import circle, literal, rectangle

_OUTLINE = "0.2 G 0.25 w"  # the reader finds each box by it, so it must survive a black-and-white copier


def open_page(layout: Layout, number: int, captions: Mapping[str, Caption]) -> dict[str, Any]:
    boxes = [box for box in layout.boxes if box.sheet == number]
    places = [(box.name.partition(".")[0], captions[box.name].part) for box in boxes]
    starts_part = [above != own for above, own in pairwise([None, *places])]
    drawing = (
        f"{parts.corners(layout)} {parts.bands(layout, number)} {parts.GUIDES} {parts.name_lines(layout)} S"
    )
    return {
        "number": number,
        "drawing": latex(literal(drawing)),
        "points": round(10 * layout.scale),
        "headings": [
            parts.heading_words(each, layout) | {"space": space(_indented(each.rect, 1))}
            for each in layout.headings
            if each.sheet == number
        ],
        "rows": [
            open_row(box, captions[box.name], layout, shows_part=is_first)
            for box, is_first in zip(boxes, starts_part, strict=True)
        ],
    }


def open_row(box: PlacedBox, caption: Caption, layout: Layout, *, shows_part: bool = False) -> dict[str, Any]:
    entry, frame, indent = box.entry, box.entry.frame, PART_WIDTH * layout.scale
    symbol_width, unit_left = SYMBOL_WIDTH * layout.scale, frame.x + frame.width + CLEAR
    unit_space = frame._replace(x=unit_left, width=box.label.x + row_width(layout) - unit_left)
    paths = [circle(bubble.rect) for bubble in entry.bubbles] or [rectangle(frame)]
    if entry.unit_frame:
        paths.append(rectangle(entry.unit_frame))
    return {
        "drawing": latex(literal(f"{_ticks(entry)}{_OUTLINE} {' '.join(paths)} S")),
        "points": round(10 * layout.scale),
        "part": latex(caption.part if shows_part else ""),
        "part_space": space(_indented(box.label._replace(width=indent), 1)),
        "label": latex(caption.label or (caption.symbol if entry.bubbles else "")),
        "label_space": space(_indented(box.label, indent)),
        "symbol": latex("" if entry.bubbles else caption.symbol),
        "symbol_space": space(frame._replace(x=frame.x - CLEAR - symbol_width, width=symbol_width)),
        "unit": latex("" if entry.bubbles or entry.unit_frame else caption.unit),
        "unit_space": space(unit_space),
        "asks_unit": entry.unit_frame
        and space(unit_space._replace(y=frame.y - 3.3, x=unit_left + 1.5, height=2.4)),
        "options": [
            {"space": space(_beside(bubble, entry)), "text": latex(text)}
            for bubble, text in zip(entry.bubbles, caption.options, strict=True)
        ],
    }


def _ticks(entry: AnswerSpace) -> str:
    paths = [
        f"{x:.2f} {start:.2f} m {x:.2f} {start + TICK:.2f} l"
        for x, y, _, height in entry.cells
        for start in (y, y + height - TICK)
    ]
    return f"{parts.GUIDES} {' '.join(paths)} S " if paths else ""


def _indented(rect: Rect, by: float) -> Rect:
    return rect._replace(x=rect.x + by, width=rect.width - by)


def _beside(bubble: Bubble, entry: AnswerSpace) -> Rect:
    """Where a bubble's words print: from the bubble to the next column."""
    width = entry.frame.width / len({each.rect.x for each in entry.bubbles})
    height = entry.frame.height / len({each.rect.y for each in entry.bubbles}) - 1
    x, y, size, _ = bubble.rect
    return Rect(x + size + CLEAR, y + (size - height) / 2, width - size - 2 * CLEAR, height)
