"""Where each box of a page really is, and which have writing in them."""

from collections.abc import Iterator, Sequence

import numpy as np

from examwright.generator.geometry import AnswerSpace, Layout, PlacedBox, Rect
from examwright.scans.handwriting.bubbles import find_bubbles, ink_of_bubbles
from examwright.scans.handwriting.outlines import find_outline, window_of
from examwright.scans.handwriting.strips import Paper, Strip, Window
from examwright.scans.ink import Grey, Ink, patches, pixels, smoothed, without_shadows

Cells = tuple[Rect, ...]  # that are printed in a row; an open box is one

_FAINTEST_INK = 0.04


def number_row(entry: AnswerSpace) -> Cells:
    return (entry.frame,) if entry.is_open else entry.cells


class Survey:
    def __init__(
        self, page: Grey, layout: Layout, boxes: Sequence[PlacedBox], is_black_and_white: bool
    ) -> None:
        """`page` is aligned and evenly lit."""
        self.entries = [entry for box in boxes for entry in (box.entry, box.replacement) if entry]
        # Bubbles are read with the shadows left in, as a filling is as broad as they are.
        self.ink = 1 - page * np.float32(1 / 255)
        clear = without_shadows(self.ink)
        outlines = {cells: find_outline(clear, cells) for cells in (layout.id_cells, *self._rows()) if cells}
        if layout.style == "inline" and layout.id_cells and not outlines[layout.id_cells].is_found:
            del outlines[layout.id_cells]  # not every page of a booklet has them
        shifts = [(*cells[0][:2], *outline.shift) for cells, outline in outlines.items()]
        shifts += [
            (*each.frame[:2], *find_bubbles(self.ink, each.bubbles)) for each in self.entries if each.bubbles
        ]
        self._shifts = np.array(shifts or [(0, 0, 0, 0)])
        if layout.style == "comb":  # whose outlines are pale, and so show what the scanner does to pencil
            is_black_and_white |= 2 * sum(outline.is_grey for outline in outlines.values()) < len(outlines)
        self.paper = Paper(clear, is_black_and_white)
        for outline in outlines.values():
            self.paper.lift_outline(outline.edges, outline.window.top, outline.window.bottom)
        windows = {cells: outline.window for cells, outline in outlines.items()}
        for entry in self.entries:
            if entry.is_open and entry.cells:
                left, top, _, bottom = windows[number_row(entry)]
                places = [left + pixels(cell.x - entry.frame.x) for cell in entry.cells]
                self.paper.lift_ticks(places, top, bottom)
            elif entry.exponent_cells:
                windows[entry.cells] = self._past_times_ten(
                    windows[entry.cells], windows[entry.exponent_cells]
                )
        self._windows = windows
        self.pen, self.strips = self._writing(windows)

    def _rows(self) -> Iterator[Cells]:
        for entry in (entry for entry in self.entries if not entry.bubbles):
            yield from (
                number_row(entry),
                entry.exponent_cells,
                (entry.unit_frame,) if entry.unit_frame else (),
            )

    def _past_times_ten(self, number: Window, power: Window) -> Window:
        """A long number runs on towards the exponent's cells, over the printed ×10."""
        low = number.bottom - pixels(0.8)
        self.paper.erase(Window(number.right + pixels(0.6), low - pixels(3), power.left - pixels(0.4), low))
        return number._replace(right=power.left - pixels(1))

    def _writing(self, windows: dict[Cells, Window]) -> tuple[float, dict[Cells, Strip]]:
        """How dark the student's pen is, and the writing of each row that has any."""
        levels = {cells: (self.paper.darkness(each), self._noise(each)) for cells, each in windows.items()}
        pen = float(np.median([dark for dark, noise in levels.values() if dark > 2 * noise] or [0]))
        strips = {
            cells: self.paper.strip(windows[cells], noise, max(dark, 0.06))
            for cells, (dark, noise) in levels.items()
            if dark > max(noise, 0.12 * pen)
        }
        return pen, {cells: strip for cells, strip in strips.items() if strip}

    def halves(self, cells: Cells) -> list[Strip]:
        """Each line alone, if a row has one line of writing above another."""
        strip, window = self.strips[cells], self._windows[cells]
        if strip.parting is None:
            return []
        return self.paper.halves(window, strip.parting, self._noise(window), strip.darkness)

    def _noise(self, window: Window) -> float:
        """Most of a box is bare paper, so its paler pixels show how dark the noise is there."""
        ranked = np.sort(window.of(self.paper.ink)[::4, ::4], axis=None)
        low, high = float(ranked[ranked.size // 4]), float(ranked[ranked.size * 3 // 5])
        return min(max(high + 2.5 * (high - low), _FAINTEST_INK), 0.15)

    def faintest(self, rect: Rect) -> float:
        """The least darkness there that is ink."""
        return self._noise(window_of(rect))

    def found_at(self, rect: Rect) -> Window:
        """By the shift of the nearest outline."""
        right, lower = self._shifts[np.abs(self._shifts[:, :2] - rect[:2]).sum(axis=1).argmin(), 2:].tolist()
        return window_of(rect._replace(x=rect.x + right, y=rect.y + lower))

    def has_writing(self, frame: Rect) -> bool:
        ink = smoothed(self.found_at(frame).grown(-pixels(0.8)).of(self.paper.ink))
        return any(max(mark[2:]) > pixels(1.6) for mark in patches(ink > 1.5 * self.faintest(frame)))

    def ink_of(self, entry: AnswerSpace) -> Ink:
        """What is inside its cells or bubbles, clear of all print."""
        if entry.bubbles:
            return ink_of_bubbles(self.ink, entry.bubbles)
        window = self.found_at(entry.frame).grown(-pixels(0.6))
        return np.asarray(window.of(self.paper.ink) * (window.of(self.paper.printed) == 0))
