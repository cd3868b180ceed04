"""Where everything is on an answer sheet, and the code that names a page.

Lengths are in mm from the page's top left. A layout is stored with each printing,
so a sheet stays readable whatever later layouts look like.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from examwright.problem_bank.shapes import Shape

ID_FIELD = "student-id"  # the form field over the ID cells
TICK = 1.8  # how far each tick reaches into an open box, from its top and from its foot

# comb: a cell for each character, as release 1.0.0 printed. open: boxes with ticks, on an answer sheet.
# inline: such boxes in the booklet, under their parts.
Style = Literal["comb", "open", "inline"]


class Rect(NamedTuple):
    x: float
    y: float
    width: float
    height: float


_NOWHERE = Rect(0, 0, 0, 0)


@dataclass(frozen=True)
class Bubble:
    option: str
    rect: Rect  # the circle's bounding square


@dataclass(frozen=True)
class AnswerSpace:
    """One place to write an answer: cells, bubbles, or else free space."""

    frame: Rect
    cells: tuple[Rect, ...] = ()
    exponent_cells: tuple[Rect, ...] = ()
    bubbles: tuple[Bubble, ...] = ()
    is_open: bool = False  # the frame is printed, and only ticks part its cells
    unit_frame: Rect | None = None  # where the student writes the unit, if that has marks
    takes_several: bool = False  # any number of its bubbles may be filled


@dataclass(frozen=True)
class PlacedBox:
    name: str  # Q1a.T
    shape: Shape
    sheet: int  # which page of the answer sheet, from 1
    entry: AnswerSpace
    replacement: AnswerSpace | None = None  # anything written here takes the place of `entry`
    unit: str = ""  # printed beside it, as the problem declares it
    label: Rect = _NOWHERE  # of an open box; its top left corner is that of the whole row


@dataclass(frozen=True)
class Heading:
    question: str  # Q1a
    sheet: int
    rect: Rect


@dataclass(frozen=True)
class Layout:
    """An answer sheet. Its corner marks, code, name line and ID cells are the same on each page."""

    width: float
    height: float
    sheets: int
    corners: tuple[Rect, ...]  # solid squares: top left, top right, bottom right, bottom left
    code: Rect  # the QR code, without its quiet zone
    name_line: Rect
    id_cells: tuple[Rect, ...]
    boxes: tuple[PlacedBox, ...] = field(hash=False)  # slow to hash, and a layout is looked up for each paper
    headings: tuple[Heading, ...] = ()
    style: Style = "comb"
    scale: float = 1  # over 1 for large type


_CODE = re.compile(r"EW:([0-9A-Z]{1,12}):(\d{1,6}):(\d{1,6}):([AP])(\d{1,3})")


@dataclass(frozen=True)
class PageCode:
    """What a page's QR code says. It holds nothing of a student's ID, name or numbers."""

    exam: str  # the record's own code, in digits and capitals
    printing: int
    paper: int  # the paper's serial number in the record
    page: int  # from 1, counted apart for the questions and for the answer sheet
    is_sheet: bool

    def __str__(self) -> str:
        return f"EW:{self.exam}:{self.printing}:{self.paper}:{'A' if self.is_sheet else 'P'}{self.page}"

    @classmethod
    def parse(cls, text: str) -> "PageCode | None":
        found = _CODE.fullmatch(text)
        if found is None:
            return None
        exam, printing, paper, kind, page = found.groups()
        return cls(exam, int(printing), int(paper), int(page), kind == "A")


def span(cells: Sequence[Rect]) -> Rect:
    """The rectangle round a row of cells."""
    return cells[0]._replace(width=cells[-1].x + cells[-1].width - cells[0].x)


def rounded(x: float, y: float, width: float, height: float) -> Rect:
    return Rect(round(x, 2), round(y, 2), round(width, 2), round(height, 2))
