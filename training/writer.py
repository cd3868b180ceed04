"""A made-up student who writes untidily. Lengths are in mm, from the top left of the box."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import cv2
import numpy as np

from examwright.scans.handwriting.alphabet import CROSSED_OUT, OVERWRITTEN, RAISED
from examwright.scans.ink import Ink
from examwright.scans.simulation.strokes import Stroke
from training.glyphs import Glyph

T = TypeVar("T")

_SMALL = "acemnorsuvwxz"
_HANGING = "gjpyµ"

# Its share of the writers, and the least and the most of each field of a `Pen`.
PenKind = tuple[float, Sequence[float], Sequence[float]]
PENS: Sequence[PenKind] = (
    (0.38, (0.25, 0.65, 0, 0), (0.7, 1, 0.3, 0.1)),  # a dark pen
    (0.38, (0.15, 0.45, 0.1, 0), (0.4, 0.8, 0.55, 0.15)),  # a thin ballpoint
    (0.24, (0.2, 0.22, 0.1, 0.15), (0.6, 0.6, 0.5, 0.5)),  # a pencil
)


@dataclass(frozen=True)
class Mark:
    """A character, or something else that the pen did."""

    says: str  # nothing, for a mark that is not to be read
    strokes: Sequence[Stroke]
    pressure: float = 1

    @property
    def points(self) -> Stroke:
        return np.vstack(self.strokes)

    def moved(self, x: float, y: float) -> "Mark":
        return replace(self, strokes=[stroke + np.array([x, y]) for stroke in self.strokes])


def extent(marks: Sequence[Mark]) -> tuple[float, float, float, float]:
    points = np.vstack([stroke for mark in marks for stroke in mark.strokes])
    return (*points.min(axis=0), *points.max(axis=0))


class Writer:
    def __init__(self, glyph_of: Callable[[str], Glyph], chance: np.random.Generator, size: float) -> None:
        self.glyph_of, self.chance, self.size = glyph_of, chance, size
        self.between = chance.uniform
        self.slant = chance.normal(0.04, 0.13)
        self.breadth = np.exp(chance.normal(0, 0.17))
        self.gap = self.between(0.05, 0.42)
        self.distortion = 1.0  # of each character's own shape
        self.unevenness = self.between(0.03, 0.16)
        self.point_drop = self.between(0.3, 0.55) if chance.random() < 0.93 else self.between(-0.05, 0.3)

    def pick(self, options: Sequence[T]) -> T:
        return options[self.chance.integers(len(options))]

    def sometimes(self, share: float) -> bool:
        return self.chance.random() < share

    def character(self, character: str, size: float, widest: float = 99) -> Mark:
        """About the middle of a line of digits that are `size` high."""
        if character in ".,·":
            drop = (
                0 if character == "·" else self.point_drop if character == "." else self.between(0.35, 0.62)
            )
            stroke = self._comma(size) if character == "," else self._point()
            return Mark(character, [stroke]).moved(0, drop * size)
        height, drop = self._place_on_line(character)
        height *= size * np.exp(np.clip(self.chance.normal(0, self.unevenness), -0.35, 0.3))
        turn, slant, breadth = self.chance.normal((0, self.slant, 0), (0.06, 0.07, 0.12))
        shape = np.array([[self.breadth * np.exp(breadth), turn], [-turn - slant, 1]])
        waves, phases = self.chance.normal(0, 3.2, (2, 2)), self.between(0, 6.3, 2)
        sway = self.between(0, 0.07, 2) * (0.4 if character in "-=1" else 1) * self.distortion
        # One half grows at the other's cost, as the loop of a 9 may be tiny or most of it.
        share = self.distortion * character.isalnum()
        lopsided, taper = self.chance.normal(0, (0.3, 0.25)).clip(-0.65, 0.65) * share
        glyph = [each + each[:, 1:] * each * (taper, lopsided) for each in self.glyph_of(character)]
        glyph = [(each + sway * np.sin(each @ waves + phases)) @ shape for each in glyph]
        low, high = np.vstack(glyph).min(axis=0), np.vstack(glyph).max(axis=0)
        fit = min(widest / max((high - low)[0] * height, 0.1), 1)
        scale = height * np.array([fit, fit ** self.between(0, 1.3)])
        return Mark(character, [(each - (low + high) / 2) * scale + (0, drop * size) for each in glyph])

    def _place_on_line(self, character: str) -> tuple[float, float]:
        """Its height, and how far its middle lies below the line's, as shares of a digit's height."""
        if character in "-=+":
            return self.between(0.35, 1 if character == "-" else 0.75), self.chance.normal(0, 0.1)
        if character == "°":
            return self.between(0.25, 0.4), -0.45
        if character in "()":
            return self.between(1.1, 1.6), self.chance.normal(0, 0.06)
        if character in "i;":
            return self.between(0.65, 1), self.between(0, 0.2) + 0.2 * (character == ";")
        if character in _SMALL:
            height = self.between(0.45, 0.9)
            return height, (1 - height) / 2 * self.between(0 if character == "x" else 0.5, 1.1)
        if character in _HANGING:
            return self.between(0.8, 1.2), self.between(0.1, 0.45)
        return (1, 0) if character.isdigit() else (self.between(0.85, 1.25), 0)

    def _point(self) -> Stroke:
        if self.sometimes(0.6):
            return np.cumsum(
                self.chance.normal(0, self.between(0.01, self.between(0.05, 0.4)), (3, 2)), axis=0
            )
        turns = np.linspace(0, self.between(5, 13), 10)
        return np.column_stack([np.cos(turns), np.sin(turns)]) * self.between(0.05, 0.45, 2)

    def _comma(self, size: float) -> Stroke:
        length, lean, bend = self.between((0.2, -0.15, -0.08), (0.65, 0.8, 0.3))
        along = np.linspace(-0.5, 0.5, 6)
        return np.column_stack([bend * (1 - 4 * along**2) - lean * along, along]) * length * size

    def freely(self, text: str, x: float, y: float, size: float | None = None) -> list[Mark]:
        """From x, about the line y. Signs and digits after ^ are raised."""
        marks, size = [], size or self.size
        start, slope, is_raised = x, self.chance.normal(0, 0.018), False
        rise, shrink = self.between((0.35, 0.45), (0.75, 0.8))
        for before, character in zip(" " + text, text, strict=False):
            is_raised = character == RAISED or (is_raised and character in "-0123456789")
            if character in " " + RAISED:
                x += size * self.between(0.1, 0.7) * (character == " ")
                continue
            own = size * shrink if is_raised else size
            mark = self.character(character, own)
            left, _, right, _ = extent([mark])
            level = y + slope * (x - start) - is_raised * rise * size + self.chance.normal(0, 0.045 * own)
            says = RAISED + character if before == RAISED else character
            marks.append(replace(mark.moved(x - left, level), says=says))
            gap = self.gap + self.chance.normal(0, 0.08)
            x += right - left + own * max(gap, 0.1 if character in ".,·" else -0.03)
        return marks

    def in_cells(self, text: str, x: float, y: float, pitch: float, looseness: float = 0.3) -> list[Mark]:
        """One character to a cell, from the cell that starts at x."""
        lean = self.chance.normal(0, 0.8 * looseness, 2)
        widest = pitch * (0.65 + 0.5 * looseness)
        return [
            self.character(character, self.size, widest).moved(
                *(lean + self.chance.normal((x + (index + 0.5) * pitch, y), (looseness, 0.7 * looseness)))
            )
            for index, character in enumerate(text)
            if character != " "
        ]

    def squeezed(self, text: str, x: float, y: float, pitch: float, looseness: float = 0.3) -> list[Mark]:
        """A digit to a cell, and the decimal mark by the border between two."""
        at = next((index for index, character in enumerate(text) if character in ".,"), 0)
        if not at:
            return self.in_cells(text, x, y, pitch, looseness)
        marks = self.in_cells(text[:at] + text[at + 1 :], x, y, pitch, looseness)
        near = np.vstack([mark.points for mark in marks[at - 1 : at + 1]])
        for attempt in range(12):
            point = self.character(text[at], self.size)
            point = point.moved(x + at * pitch + self.chance.normal(-0.3, 0.7), y + 0.1 * attempt)
            if np.hypot(*(near - point.points.mean(axis=0)).T).min() > 0.9:
                break
        return [*marks[:at], point, *marks[at:]]

    def crossed_out(self, marks: Sequence[Mark]) -> list[Mark]:
        left, top, right, bottom = extent(marks) + self.between(0, 1.5) * np.array([-1, 0, 1, 0])
        along, way = np.linspace(left, right, 7), self.chance.random()

        def line(start: float, end: float) -> Stroke:
            return np.column_stack([along, np.linspace(start, end, 7) + self.chance.normal(0, 0.2, 7)])

        if len(marks) == 1:
            way = 0.6 + 0.4 * way
        if way < 0.5:
            count = self.pick((1, 1, 1, 2, 2, 3))
            levels = self.chance.normal((top + bottom) / 2, 0.1 * (bottom - top) * count**0.5, (count, 2))
            strokes = [line(*ends) for ends in levels]
        elif way < 0.6:
            strokes = [line(bottom, top) if self.sometimes(0.8) else line(top, bottom)]
        elif way < 0.7:
            strokes = [line(bottom, top), line(top, bottom)]
        elif way < 0.9:
            across = np.arange(left, right + 1.6, self.between(0.4, 1.6))
            zigzag = np.column_stack([across, np.resize([top, bottom], len(across))])
            strokes = [zigzag + self.chance.normal(0, 0.4, zigzag.shape)]
        else:
            down = np.linspace(top, bottom, self.chance.integers(5, 12))
            zigzag = np.column_stack([np.resize([left, right], len(down)), down])
            strokes = [zigzag + self.chance.normal(0, 0.5, zigzag.shape)]
        return [*(replace(mark, says="") for mark in marks), Mark(CROSSED_OUT, strokes)]

    def overwritten(self, marks: Sequence[Mark]) -> list[Mark]:
        """One digit was first another, and is gone over heavily."""
        at = self.pick([index for index, mark in enumerate(marks) if mark.says.isdigit()])
        mark = marks[at]
        first = self.character(self.pick("0123456789".replace(mark.says, "")), self.size, 5.5)
        again = [stroke + self.chance.normal(0, 0.17, 2) for stroke in mark.strokes]
        heavy = Mark(OVERWRITTEN + mark.says, [*mark.strokes, *again], self.between(1.1, 1.5))
        under = replace(first.moved(*self.chance.normal(mark.points.mean(axis=0), 0.4)), says="")
        return [*marks[:at], under, heavy, *marks[at + 1 :]]


@dataclass(frozen=True)
class Pen:
    width: float
    darkness: float
    skipping: float  # how much of its darkness it may lose from place to place
    grain: float

    @classmethod
    def any(cls, chance: np.random.Generator, kinds: Sequence[PenKind] = PENS) -> "Pen":
        _, low, high = kinds[chance.choice(len(kinds), p=[share for share, _, _ in kinds])]
        return cls(*chance.uniform(low, high))

    def draw(self, page: Ink, marks: Sequence[Mark], scale: float, chance: np.random.Generator) -> None:
        """`page` has paper as 1, and `scale` pixels to the mm."""
        for pressure in {mark.pressure for mark in marks}:
            own = [mark for mark in marks if mark.pressure == pressure]
            left, top, right, bottom = ((np.add(extent(own), (-1, -1, 1, 1))) * scale).clip(0).astype(int)
            part = page[top:bottom, left:right]
            if not part.size:
                continue
            # OpenCV's pens are a whole number of pixels wide, so it draws at twice the size.
            mask = np.zeros((2 * part.shape[0], 2 * part.shape[1]), np.uint8)
            lines = [
                ((each * scale - (left, top)) * 16).astype(np.int32) for mark in own for each in mark.strokes
            ]
            width = round(2 * scale * (self.width + 0.15 * (pressure != 1)))
            cv2.polylines(mask, [np.vstack([each, each[-1:]]) for each in lines], False, 255, width, shift=3)
            patches = chance.uniform(
                1 - self.skipping, 1.05, (np.divide(part.shape, 1.2 * scale) + 2).astype(int)
            )
            ink = cv2.resize(patches.astype(np.float32), part.shape[::-1]) * (self.darkness * pressure / 255)
            ink *= cv2.resize(mask, part.shape[::-1], interpolation=cv2.INTER_AREA)
            if self.grain > 0.1:
                ink *= 1 + self.grain * (2 * chance.random(part.shape, np.float32) - 1)
            part *= 1 - ink.clip(0, 0.97)
