"""Labelled lines as the reader would see them: untidy writing in a box, then a scanner's damage."""

from dataclasses import dataclass, replace
from pathlib import Path

import cv2
import numpy as np

from examwright.generator.geometry import TICK
from examwright.generator.open_layout import INDENT
from examwright.scans.handwriting import units
from examwright.scans.handwriting.alphabet import ALPHABET, spelt
from examwright.scans.handwriting.strips import STEP, Paper, Window
from examwright.scans.ink import Ink, pixels
from examwright.scans.pages import PIXELS_PER_MM
from training import digit_sets, glyphs
from training.writer import Mark, Pen, Writer, extent

SCALE = 8  # pixels to the mm, as at 200 dpi
AROUND = 4.5  # mm of paper round the box
_COMMONEST = "N N N kN mm mm m s s kg Nm N·m kW W MPa kPa rad V A J"
UNITS = (*(each.replace("*", "") for each in units.UNITS), *_COMMONEST.split() * 6)
_LETTERS = [each for each in ALPHABET if each.isalpha() or each == "?"]


@dataclass
class Example:
    picture: Ink
    text: str
    columns: list[tuple[int, str]]  # where the middle of each character is
    loss: float | None = None  # when it was last read


@dataclass(frozen=True)
class Box:
    height: float
    pitch: float  # of its cells
    is_open: bool = False
    has_ticks: bool = False


class Examples:
    def __init__(self, folder: Path, chance: np.random.Generator) -> None:
        self.chance, self.between = chance, chance.uniform
        self.tablet = glyphs.from_tablet(folder, held_out=False)
        self.traced, self.fonts = glyphs.from_pictures(folder), glyphs.from_fonts(folder)
        self.drawn, self.squares = glyphs.drawn(chance), glyphs.from_squares(folder, chance, held_out=False)
        self.pictures = digit_sets.pictures(folder, held_out=False)
        self.swiss_pictures = digit_sets.swiss_digits(folder, held_out=False)
        self.swiss = glyphs.from_scans(self.swiss_pictures)
        self.noise = chance.standard_normal((400, 1600), np.float32)

    def make(self) -> Example:
        while True:
            box = self._box()
            size = self.chance.triangular(3, 4.6, max(0.6 * box.height, 7.6))
            writer = Writer(self._glyph, self.chance, size)
            writer.distortion = self.between(0.2, 1)
            is_pasted = writer.sometimes(0.2)
            marks = self._in_pictures(writer, box) if is_pasted else self._line(writer, box)
            if extent(marks)[2] < 75 and (example := self._scanned(writer, marks, box, is_pasted)):
                return example

    def _box(self) -> Box:
        kind = self.chance.random()
        if kind < 0.4:
            return Box(9, 7 if kind < 0.32 else 5.5)
        pitch = 6 if kind < 0.8 else self.between(5.5, 8.5)  # large type has wider places
        return Box(self.between(11.5, 14), pitch, is_open=True, has_ticks=kind < 0.88)

    def _glyph(self, character: str) -> glyphs.Glyph:
        sources = [self.drawn, self.squares, self.fonts]
        shares = [0.3, 0.45, 0.25]
        if character.isdigit():
            sources += [self.traced, self.swiss, self.tablet[self.chance.integers(len(self.tablet))]]
            shares = [0.24, 0.05, 0.02, 0.29, 0.19, 0.21]
        source = sources[np.searchsorted(np.cumsum(shares[:-1]), self.chance.random())]
        own = source.get(character) or self.fonts.get(character) or self.drawn[character]
        return own[self.chance.integers(len(own))]

    def _number(self, writer: Writer, most: int = 6) -> str:
        count = min(writer.pick((1, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6)), most)
        text = "".join(writer.pick("0011122344556778899") for _ in range(count))
        if writer.sometimes(0.65) and count > 1:
            at = self.chance.integers(not writer.sometimes(0.04), count)
            text = text[:at] + writer.pick("..,") + text[at:]
        elif count > 2 and most > 4 and writer.sometimes(0.2):  # as in N mm for N m
            text = text[:4] + "0" * self.chance.integers(2, 5)
        elif count > 3 and writer.sometimes(0.12):
            text = text[:-3] + writer.pick(", ") + text[-3:]
        return writer.pick("-----+=") + text if writer.sometimes(0.15) else text

    def _compound(self, writer: Writer) -> str:
        """A complex number or a vector, with short parts so that the line is."""
        a, b, c = (self._number(writer, 3).lstrip("-+=") for _ in range(3))
        first, second, third = writer.pick(("", "", "-")), writer.pick("+-"), writer.pick("+-")
        unit, gap = writer.pick("jji"), writer.pick((",", ", ", ", ", ";", "; "))
        return writer.pick(
            (
                f"{first}{a}{second}{b}{unit}",
                f"{first}{a}{second}{unit}{b}",
                f"{a}∠{first}{b}°",
                f"{a}∠{first}{b}°",
                f"({first}{a}{gap}{second.strip('+')}{b})",
                f"({a}{gap}{first}{b}{gap}{c})",
                f"{a}i{second}{b}j{third}{c}k",
            )
        )

    def _line(self, writer: Writer, box: Box) -> list[Mark]:
        y = box.height / 2 + self.chance.normal(0, 0.12 * max(box.height - writer.size, 1))
        if box.is_open and writer.sometimes(0.2):  # on its foot, as on a ruled line
            y = box.height - writer.size / 2 - self.between(0.2, 2)
        way, lapse = self.chance.random(2)
        looseness = self.between(0.15, 0.4) if writer.sometimes(0.55) else self.between(0.4, 1)
        is_free = way < (0.27 if not box.is_open else 0.45 if box.has_ticks else 1)

        def write(text: str, after: float = 0, is_free: bool = is_free) -> list[Mark]:
            if is_free:
                return writer.freely(text, after + self.between(0.6, 4.5), y)
            start = np.ceil(after / box.pitch - 0.2) * box.pitch
            body, _, power = text.partition("^")
            is_squeezed = way > 0.8 and " " not in body
            place = writer.squeezed if is_squeezed else writer.in_cells
            marks = place(body, start, y, box.pitch, looseness)
            return (
                marks + writer.freely(f"^{power}", extent(marks)[2] + self.between(0.3, 4), y)
                if power
                else marks
            )

        def after(marks: list[Mark], text: str) -> list[Mark]:
            return marks + write(text, extent(marks)[2], is_free or writer.sometimes(0.5))

        if box.is_open and not box.has_ticks and writer.sometimes(0.45):
            return write(self._compound(writer), is_free=True)
        if lapse < 0.13:
            power = writer.pick(("", "", "-")) + str(writer.pick((*range(10), 1, 1, 2, 2, 3, 4, 10, 12)))
            form = writer.pick(("x10^",) * 7 + ("·10^", "e", "E"))
            marks = after(write(self._number(writer, 3)), form + power)
            marks = [replace(mark, says="x") if mark.says == "·" else mark for mark in marks]
            return after(marks, writer.pick(UNITS)) if writer.sometimes(0.1) else marks
        if lapse < 0.28:
            return after(write(self._number(writer, 4)), writer.pick(UNITS))
        if lapse < 0.32:
            word = "".join(writer.pick(_LETTERS) for _ in range(self.chance.integers(1, 6)))
            return write(writer.pick(UNITS) if writer.sometimes(0.65) else word)
        if lapse < 0.33:
            return write(f"{self._number(writer, 2)}/{self._number(writer, 2)}")
        if lapse < 0.45:
            return self._corrected(writer, write(self._number(writer, 4)), box, y)
        marks = write(self._number(writer))
        if lapse < 0.49:
            return writer.overwritten(marks)
        if lapse < 0.515:
            at = writer.pick([index for index, mark in enumerate(marks) if mark.says.isdigit()])
            return [*marks[:at], *writer.crossed_out(marks[at : at + 1]), *marks[at + 1 :]]
        if lapse < 0.56:
            rubbed = write(self._number(writer))
            faintness = self.between(0.08, 0.26)
            return marks + [replace(mark, says="", pressure=faintness) for mark in rubbed]
        if lapse < 0.58:
            left, _, right, bottom = extent(marks)
            underline = np.column_stack([(left - 1, right + 1), bottom + self.between(0.5, 1.5, 2)])
            return [*marks, Mark("", [underline])]
        if lapse < 0.595:
            return [
                Mark("", [writer.character(".", 1).points]).moved(self.between(1, 30), self.between(1, 8))
            ]
        return marks

    def _corrected(self, writer: Writer, first: list[Mark], box: Box, y: float) -> list[Mark]:
        struck, way = writer.crossed_out(first), self.chance.random()
        left, top, right, _ = extent(struck)
        if way < 0.2:
            return struck
        if way < 0.62:
            return struck + writer.freely(self._number(writer, 5), right + self.between(1, 5), y)
        size = self.between(2.4, 3.6)
        level = max(top - size / 2 - self.between(0.2, 1.5), self.between(-0.7, 0.3))
        above = writer.freely(self._number(writer, 5), left + self.between(0, 15), level, size)
        return above if writer.sometimes(0.5) else struck + above  # the reader may cut the two apart

    def _in_pictures(self, writer: Writer, box: Box) -> list[Mark]:
        """Its digits only hold places, for pictures."""
        return writer.in_cells(self._number(writer), 0, box.height / 2, box.pitch, self.between(0.1, 0.4))

    def _paste(self, page: Ink, writer: Writer, marks: list[Mark], box: Box, darkness: float) -> None:
        """Digits as they were scanned, with their own pens, and sometimes through a few large pixels."""
        name = writer.pick(("mnist",) * 5 + ("nsysu",) * 7 + ("swiss",) * 6 + ("semeion",) * 2)
        digits = writer.pick(self.swiss_pictures) if name == "swiss" else self.pictures[name]
        is_coarse = name in ("mnist", "semeion") and writer.sometimes(0.5)
        is_as_scanned = name in ("nsysu", "swiss") and writer.sometimes(0.7)
        share = self.between(0.6, 0.9) if name == "semeion" or is_coarse else self.between(0.8, 1.1)
        for mark in marks:
            image = digits.images[writer.pick(np.flatnonzero(digits.labels == int(mark.says)))]
            if is_coarse:
                image = image[4:24, 4:24] if name == "mnist" else np.pad(image, ((0, 0), (3, 3)))
                image = cv2.dilate(image, np.ones(self.chance.integers(1, 4, 2), np.uint8))
                image = cv2.resize(image, (self.chance.integers(8, 13),) * 2, interpolation=cv2.INTER_AREA)
            size = np.array([box.pitch * self.between(0.85, 1.15), self.between(7, 10.5)]) * share * SCALE
            if name == "semeion" and not is_coarse:
                size[0] *= 0.8
            strength = self.between(0.75, 1.3) / 255 if is_as_scanned else darkness / image.max()
            ink = cv2.resize(image * np.float32(strength), size.astype(int), interpolation=cv2.INTER_CUBIC)
            if name == "nsysu":  # there are few, so each is seen often
                turn = cv2.getRotationMatrix2D(size / 2, self.chance.normal(0, 6), self.between(0.9, 1.15))
                ink = cv2.warpAffine(ink, turn, ink.shape[::-1])
            left, top = ((mark.points.mean(axis=0) * SCALE) - size / 2).astype(int).clip(0)
            part = page[top : top + ink.shape[0], left : left + ink.shape[1]]
            part *= 1 - ink[: part.shape[0], : part.shape[1]].clip(0, 1) * self.between(0.75, 1)

    def _scanned(self, writer: Writer, marks: list[Mark], box: Box, is_pasted: bool) -> Example | None:
        indent = INDENT * box.has_ticks
        width = max(extent(marks)[2] + self.between(-1, 9), 16) + indent
        edges = np.array([0, width]) if box.is_open else np.arange(0, width + box.pitch - 1, box.pitch)
        edges, top, bottom = edges + AROUND, AROUND, AROUND + box.height
        marks = [mark.moved(AROUND + indent, AROUND) for mark in marks]
        # Sizes that are a multiple of 4 keep the two scales in step.
        size = (np.array([bottom + AROUND, edges[-1] + AROUND]) * SCALE // 4 * 4).astype(int)
        page, pen = np.ones(size, np.float32), Pen.any(self.chance)
        pen = replace(pen, width=min(pen.width, writer.size / 8))
        pasted = [mark for mark in marks if is_pasted and mark.says.isdigit()]
        self._paste(page, writer, pasted, box, pen.darkness)
        pen.draw(page, [m for m in marks if not (is_pasted and m.says.isdigit())], SCALE, self.chance)
        written = page < 1 - 0.4 * min(pen.darkness, 1 - page.min())
        ticks = np.arange(indent, width - 2 if box.has_ticks else 0, box.pitch) + AROUND
        self._print(page, edges, ticks, top, bottom)
        is_black_and_white = writer.sometimes(0.05 if is_pasted else 0.3)
        ink = self._damaged(page, is_black_and_white)
        if is_black_and_white and written.any() and ink[written].mean() < 0.25:
            return None  # writing that the scanner has lost teaches nothing
        ink = cv2.resize(ink, None, fx=PIXELS_PER_MM / SCALE, fy=PIXELS_PER_MM / SCALE)
        paper = Paper(ink, is_black_and_white)
        paper.lift_outline([pixels(edge) for edge in edges], pixels(top), pixels(bottom))
        if len(ticks):
            paper.lift_ticks([pixels(tick) for tick in ticks], pixels(top), pixels(bottom))
        window = Window(pixels(edges[0]), pixels(top), pixels(edges[-1]), pixels(bottom))
        darkness = max(paper.darkness(window) * self.between(0.85, 1.2), 0.06)
        strip = paper.strip(window, self.between(0.035, 0.07), darkness)
        if strip is None:
            return None
        columns = []
        for mark in (mark for mark in marks if mark.says):
            left, high, right, low = extent([mark])
            column = int(((left + right) / 2 * PIXELS_PER_MM - strip.left) * strip.zoom // STEP)
            is_shown = strip.extent.top - 3 < (high + low) / 2 * PIXELS_PER_MM < strip.extent.bottom + 3
            if not (is_shown and 0 <= column < strip.picture.shape[2] // STEP):
                return None
            columns.append((column, _said(mark)[-1]))
        return Example(strip.picture, "".join(map(_said, marks)), columns)

    def _print(self, page: Ink, edges: Ink, ticks: Ink, top: float, bottom: float) -> None:
        """The outline, a little out of place, and dust."""
        x, y, drift = self.chance.normal(0, (0.08, 0.08, 0.1))
        lines = [[(edge + x, top), (edge + x + drift / 4, bottom)] for edge in edges]
        lines += [[(edges[0], level + y - drift), (edges[-1], level + y + drift)] for level in (top, bottom)]
        guides = [
            [(tick + x, end + y), (tick + x, end + y + TICK)]
            for tick in ticks
            for end in (top, bottom - TICK)
        ]
        darkest = self.between(0.6, 1) if guides else self.between(0.2, self.between(0.5, 1))
        for own, darkness in (guides, self.between(0.2, 0.5)), (lines, darkest):
            mask = np.zeros(page.shape, np.uint8)
            points = ((np.array(own) * SCALE - 0.5) * 8).astype(np.int32)
            cv2.polylines(mask, list(points), False, 255, 1 + (self.chance.random() < 0.3), cv2.LINE_AA, 3)
            page *= 1 - mask * np.float32(darkness / 255)
        for _ in range(self.chance.integers(1, 5) if self.chance.random() < 0.12 else 0):
            row, column, side = self.chance.integers((0, 0, 1), (*page.shape, 3))
            page[row : row + side, column : column + side] *= self.between(0.2, 0.9)

    def _damaged(self, page: Ink, is_black_and_white: bool) -> Ink:
        softest = 0.95 if is_black_and_white else self.between(0.9, 1.8)
        page = cv2.GaussianBlur(page, (0, 0), self.between(0.45, softest))
        top, left = self.chance.integers(0, np.subtract(self.noise.shape, page.shape))
        noise = self.noise[top : top + page.shape[0], left : left + page.shape[1]]
        page = page + noise * self.between(0.003, self.between(0.01, 0.035))
        if is_black_and_white:
            page += self.between(0, 1) * (page - cv2.GaussianBlur(page, (0, 0), 1.5))
            return (page < self.between(0.52, 0.8)).astype(np.float32)
        if self.chance.random() < 0.12:  # a copier's background removal
            page = np.minimum((page - 0.1) * self.between(1.15, 1.35), 1)
        quality = (cv2.IMWRITE_JPEG_QUALITY, int(self.between(40, 90)))
        grey = cv2.imdecode(cv2.imencode(".jpg", cv2.convertScaleAbs(page, alpha=235), quality)[1], 0)
        shade = self.between(0, self.between(0, 0.04), (3, 8)).astype(np.float32)
        return np.maximum(1 - grey * np.float32(1 / 235) + cv2.resize(shade, page.shape[::-1]), 0)


def _said(mark: Mark) -> str:
    return spelt(mark.says.replace("·", "."))
