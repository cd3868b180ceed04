"""Where inline boxes fell. TeX breaks the pages and says so, and the layout is made from that."""

import re
from collections.abc import Sequence

from examwright.faults import InputError, Place
from examwright.generator.geometry import Layout
from examwright.generator.open_layout import Spot, placed
from examwright.templates.tex.documents import said_by_document

_SPOT = re.compile(r"^Box (\d+) is on page (\d+) at (-?\d+) (-?\d+)$", re.MULTILINE)
_MM_PER_SCALED_POINT = 25.4 / 72.27 / 65536


def as_typeset(layouts: Sequence[Layout], said: str, pages: Sequence[range]) -> list[Layout]:
    """The layout of each paper in a TeX run, with its rows where TeX `said` that it put them."""
    return [
        _placed(layout, own, len(numbers)) if layout.style == "inline" else layout
        for layout, own, numbers in zip(layouts, said_by_document(said), pages, strict=True)
    ]


def _placed(layout: Layout, said: str, pages: int) -> Layout:
    found = sorted(tuple(map(int, each)) for each in _SPOT.findall(said))
    if [number for number, *_ in found] != list(range(len(layout.boxes))):
        raise InputError(
            Place("templates/booklet.tex"),
            'does not print each box once, as answers = "inline" needs',
            "Start again from the shipped booklet.tex, which prints part.boxes.",
        )
    spots = {
        box.name: Spot(page, _mm(x), round(layout.height - _mm(y), 1))
        for box, (_, page, x, y) in zip(layout.boxes, found, strict=True)
    }
    return placed(layout, pages, spots)


def _mm(scaled_points: int) -> float:
    return round(scaled_points * _MM_PER_SCALED_POINT, 1)
