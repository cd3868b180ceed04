"""Cuts the writing of one box out of a page, as the picture that the line model reads."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import cv2
import numpy as np
from numpy.typing import NDArray

from examwright.generator.geometry import TICK
from examwright.scans.ink import Ink, pixels, smoothed
from examwright.scans.pages import PIXELS_PER_MM

T = TypeVar("T", bound=np.generic)

HEIGHT = 32  # of the model's picture, in pixels
STEP = 4  # the model reads one column for this many pixels

_LINE = 4  # pixels on each side of a printed line that its blur may reach
_TICK = pixels(TICK) + 3  # with the blur at its tip
_RULED = 0.25  # marks the place of a printed line, even if the scan has lost it
_ERASED = 1.5
_GAP = pixels(9)  # more than lies between two 1s in neighbouring cells
_SPACED = pixels(7.5)
_AROUND = pixels(4)
_OWN = pixels(1)  # a mark belongs to a box if its middle is no further out than this
_LEAST_LINE = pixels(2.5)  # the height of the smallest writing
_ROOM = 13  # pixels of the picture for each stroke across the line
_PALEST = 0.2  # of a mark, as a share of the darkest in its box
_DOT, _STROKE = 3, 20  # the least area of each, in pixels
_BLOT = 100  # the greatest area of a heavy point
_SURELY_INK = 0.1


class Window(NamedTuple):
    """A part of a page, in pixels."""

    left: int
    top: int
    right: int
    bottom: int

    def grown(self, by: int) -> "Window":
        return Window(max(self.left - by, 0), max(self.top - by, 0), self.right + by, self.bottom + by)

    def of(self, page: NDArray[T]) -> NDArray[T]:
        return page[self.top : self.bottom, self.left : self.right]


@dataclass(frozen=True)
class Strip:
    picture: Ink  # layers: the writing at full contrast, the lines printed under it, and the writing evened
    ink: Ink  # the writing alone at full contrast, at the page's scale
    extent: Window  # of the writing
    left: float  # where the picture starts, in pixels of the page
    zoom: float  # across it
    darkness: float
    longest: int  # of its separate marks, in pixels
    gaps: tuple[int, ...]  # columns of the picture where so much is left empty that a point may be lost
    dots: tuple[int, ...]  # columns with a dot that stands apart, low on the line
    has_spaced_dot: bool  # one of those has a character's room to itself, so the pen did not just rest there
    is_cut: bool  # it runs far out of its box, or over print, so some of it may not be shown
    parting: int | None  # a row of the page with bare paper between two lines of writing


class Paper:
    """A page's ink, from which the printed outlines are lifted one at a time."""

    def __init__(self, ink: Ink, is_black_and_white: bool) -> None:
        self.ink = ink
        self.printed = np.zeros_like(ink)
        self.is_black_and_white = is_black_and_white

    def lift_outline(self, edges: Sequence[int], top: int, bottom: int) -> None:
        """A line is as dark as most of its length, so a stroke that crosses it is kept."""
        self._lift_uprights(edges, top, bottom)
        for y in (top, bottom):
            across = slice(y - _LINE, y + _LINE), slice(edges[0] - _LINE, edges[-1] + _LINE)
            band = self.ink[across]
            # In stretches, as a line on bowed paper drifts.
            count = max(band.shape[1] // pixels(16), 1)
            stretches = band[:, : band.shape[1] // count * count].reshape(len(band), count, -1)
            self._lift(across, np.asarray(cv2.resize(typical(stretches, axis=2), band.shape[::-1])))

    def lift_ticks(self, places: Sequence[int], top: int, bottom: int) -> None:
        self._lift_uprights(places, top, top + _TICK)
        self._lift_uprights(places, bottom - _TICK, bottom)

    def _lift_uprights(self, places: Sequence[int], top: int, bottom: int) -> None:
        down = slice(top, bottom), np.add.outer(places, np.arange(-_LINE, _LINE)).ravel()
        self._lift(down, typical(self.ink[down][_LINE:-_LINE], axis=0, share=0.25))

    def _lift(self, where: tuple[slice, Any], line: Ink) -> None:
        self.ink[where] = np.maximum(self.ink[where] - line, 0) / np.maximum(1 - line, 0.5)
        self.printed[where] = np.maximum(self.printed[where], _RULED + line)

    def erase(self, window: Window) -> None:
        """Take out printed words, and with them whatever was written there."""
        window.of(self.ink)[:] = 0
        window.of(self.printed)[:] = _ERASED

    def darkness(self, box: Window) -> float:
        """Of the strokes in a box. A dot may be much darker than its digits, so it does not count."""
        clear = smoothed(box.of(self.ink))[box.of(self.printed) == 0]
        if clear.size <= _BLOT:
            return 0
        beside_blot, darkest = np.partition(clear, (-_BLOT, -_STROKE))[[-_BLOT, -_STROKE]].tolist()
        return float(min(darkest, 2 * beside_blot) if beside_blot > _SURELY_INK else darkest)

    def halves(self, box: Window, parting: int, faintest: float, darkness: float) -> list[Strip]:
        """Two lines of writing, each alone. One is squeezed in, and may be partly outside its box."""
        windows = box._replace(bottom=parting - _OWN), box._replace(top=parting + _OWN)
        return [replace(s, is_cut=True) for each in windows if (s := self.strip(each, faintest, darkness))]

    def strip(self, box: Window, faintest: float, darkness: float) -> Strip | None:
        """None if the box is empty. Writing may run out of it, and a neighbour's may run in."""
        around = box.grown(_AROUND)
        ink, printed = around.of(self.ink), around.of(self.printed)
        # What is left of a line is faint in grey, but as black as the pen in black and white.
        leftover = printed * 4 if self.is_black_and_white else np.maximum(printed - _RULED, 0) * 0.3
        is_ink = smoothed(ink) > max(faintest, _PALEST * darkness) + leftover
        _, labels, stats, middles = cv2.connectedComponentsWithStats(is_ink.view(np.uint8))
        x, y = (middles + around[:2]).T
        # Words may be printed close on the left, but they do not reach the box as a stray first digit does.
        reaches = (around.left + stats[:, 0] + stats[:, 2] > box.left - _LINE) & (stats[:, 3] > _LEAST_LINE)
        is_own = (
            ((box.left - 2 < x) | reaches)
            & (x < box.right + _OWN)
            & (box.top - _OWN < y)
            & (y < box.bottom + _OWN)
        )
        is_own[0] = True  # the paper
        # Lines and ticks leave slivers, and the writing would be shown small among them.
        inset = np.minimum(abs(y - box.top), abs(y - box.bottom)) + stats[:, 3] / 2
        off_print = np.bincount(labels[is_ink & (printed == 0)], minlength=len(stats))
        is_sliver = inset < np.where(off_print < _DOT, _TICK + _LINE, _LINE + 1)
        marks = stats[1:][(is_own & ~is_sliver & (stats[:, cv2.CC_STAT_AREA] >= _DOT))[1:]]
        if not len(marks):
            return None
        if not is_own.all():
            ink = ink * (1 - cv2.dilate((~is_own)[labels].view(np.uint8), np.ones((3, 3), np.uint8)))
        left, top, right, bottom = _extent(marks)
        close = Window(left, top, right, bottom).grown(pixels(1))
        own = close.of(ink) / np.float32(darkness)
        if self.is_black_and_white:  # what is left of a cell's side would pass for a 1
            is_on_line = cv2.erode(close.of(printed), np.ones((1, 5), np.uint8)) > 0
            own = np.where(is_on_line, cv2.morphologyEx(own, cv2.MORPH_OPEN, np.ones((1, 3), np.uint8)), own)
        tall = max(bottom - top + pixels(1.6), pixels(5.5))
        zoom_down = HEIGHT / tall
        zoom = _zoom_across(own, zoom_down)
        margin = pixels(4 if self.is_black_and_white else 2.5)
        width = -int(-(right - left + 2 * margin) * zoom // STEP) * STEP
        move = np.array(
            [
                [zoom, 0, -zoom * (left - margin)],
                [0, zoom_down, (HEIGHT - zoom_down * (top + bottom - 1) - 1) / 2],
            ]
        )
        if zoom_down < 0.7:  # or thin strokes would fall between the pixels
            ink = np.asarray(cv2.GaussianBlur(ink, (1, 3), 0.4 / zoom_down))
        layers = [cv2.warpAffine(layer, move, (width, HEIGHT)) for layer in (ink / darkness, printed)]
        layers.append(_evened(np.asarray(layers[0]), max(_PALEST, 2 * faintest / darkness)))
        dots = _dots(own)
        sure_dots = () if self.is_black_and_white else dots  # which leaves crumbs of pale strokes and lines
        return Strip(
            np.clip(layers, 0, 1.6, dtype=np.float32),
            own,
            Window(around.left + left, around.top + top, around.left + right, around.top + bottom),
            around.left + left - margin,
            zoom,
            darkness,
            int(marks[:, 2:4].max()),
            tuple(int((middle - left + margin) * zoom // STEP) for middle in _gaps(marks)),
            tuple(int((x + close.left - left + margin) * zoom // STEP) for x in sure_dots),
            any(_room_at(own, x) > _SPACED for x in dots),
            min(top, left, len(ink) - bottom, ink.shape[1] - right) <= 0
            or _ERASED in printed[top:bottom, left:right],
            _parting(marks, around.top),
        )


def _evened(picture: Ink, palest: float) -> Ink:
    """Each character at full contrast, as one may be written much more lightly than the next."""
    darkest = cv2.dilate(cv2.blur(picture, (2, 2)).max(axis=0, keepdims=True), np.ones((1, 11), np.uint8))
    return np.asarray(picture / np.maximum(cv2.blur(darkest, (5, 1)), palest))


def _zoom_across(ink: Ink, zoom_down: float) -> float:
    """Cramped writing is stretched, so that each character and point has columns of its own."""
    usual = min(4.5 / PIXELS_PER_MM, 1.5 * zoom_down)
    strokes = np.count_nonzero(np.diff(ink > 0.5), axis=1) / 2  # that each row of pixels crosses
    return float(np.clip(_ROOM * np.sort(strokes)[len(ink) * 2 // 3] / ink.shape[1], usual, 1.6 * usual))


def _extent(marks: NDArray[Any]) -> Window:
    """Round the marks. Dust far above or below the strokes is left out, or they would be shown small."""
    left, top, width, height, area = marks.T
    bottom = top + height
    is_stroke = area >= min(_STROKE, area.max())
    highest, lowest = top[is_stroke].min() - pixels(1), bottom[is_stroke].max() + pixels(1.5)
    return Window(
        int(left.min()),
        int(max(top.min(), highest)),
        int((left + width).max()),
        int(min(bottom.max(), lowest)),
    )


def _parting(marks: NDArray[Any], offset: int) -> int | None:
    _, top, _, height, _ = marks[marks[:, 1].argsort()].T
    ends, starts = np.maximum.accumulate(top + height)[:-1], top[1:]
    above = np.cumsum(height > _LEAST_LINE)
    is_tall = (above[:-1] > 0) & (above[:-1] < above[-1])  # there are characters on both sides
    partings = (ends + starts)[(starts >= ends) & is_tall] // 2
    return offset + int(partings[0]) if len(partings) else None


def _gaps(marks: NDArray[Any]) -> list[int]:
    left, _, width, _, area = marks[marks[:, 0].argsort()].T
    ends, starts = np.maximum.accumulate(left + width)[:-1], left[1:]
    is_gap = (starts - ends > _GAP) & (np.minimum(area[:-1], area[1:]) >= _STROKE)
    return [int(middle) for middle in (ends + starts)[is_gap] // 2]


def _dots(ink: Ink) -> list[float]:
    _, _, stats, middles = cv2.connectedComponentsWithStats((ink > 0.5).view(np.uint8))
    is_dot = (stats[:, 2:4].max(axis=1) <= pixels(1.2)) & (middles[:, 1] > 0.6 * len(ink))
    return [float(x) for x in middles[is_dot, 0]]


def _room_at(ink: Ink, x: float) -> int:
    """Between the characters on either side, if there are any."""
    inked = np.flatnonzero(ink[: len(ink) * 3 // 5].max(axis=0) > 0.3)
    after = int(np.searchsorted(inked, x))
    return int(inked[after] - inked[after - 1]) if 0 < after < len(inked) else 0


def typical(ink: Ink, axis: int, share: float = 0.4) -> Ink:
    """What is found along most of each line of pixels: so print, and not handwriting."""
    return np.asarray(np.sort(ink, axis).take(int(share * ink.shape[axis]), axis))
