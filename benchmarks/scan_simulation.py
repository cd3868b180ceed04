"""Simulated scans: a printed sheet that is filled in untidily, and then damaged."""

import io
from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np
from PIL import Image

from examwright.generator.geometry import PlacedBox, Rect
from examwright.scans.ink import Grey, Ink
from training.digit_sets import Digits
from training.glyphs import Glyph, Glyphs
from training.writer import Mark, Pen, Writer, extent

DPI = 300
MM = DPI / 25.4

# Assumptions, not measurements: shares of students who use cells or ticks so, and of boxes with each lapse.
MANNERS = {"neat": 0.5, "loose": 0.25, "squeezed": 0.15, "across": 0.1}
LAPSES = {"power": 0.06, "unit": 0.04, "corrected": 0.05, "overwritten": 0.02, "rubbed out": 0.02, "": 0.81}
COMMAS = 0.15
ON_THE_FOOT = 0.25  # who stand their digits on the foot of a tall box, among its ticks
# Those of the simulation with CROHME's writers, so that the two can be compared.
FIRMER_PENS = (
    (0.35, (0.39, 0.7, 0.2, 0), (0.39, 0.9, 0.2, 0)),
    (0.45, (0.23, 0.5, 0.4, 0), (0.39, 0.7, 0.4, 0)),
    (0.2, (0.39, 0.28, 0.4, 0.4), (0.56, 0.55, 0.4, 0.4)),
)


class Student:
    """Writes with one person's digits, other people's letters, and drawn signs."""

    def __init__(self, digits: Glyphs, others: Glyphs, chance: np.random.Generator) -> None:
        def glyph_of(character: str) -> Glyph:
            own = digits.get(character) or others[character]
            return own[chance.integers(len(own))]

        self.chance, self.letters = chance, set(others)
        self.writer, self.pen = Writer(glyph_of, chance, chance.uniform(3.8, 6.5)), Pen.any(chance)
        self.manner = self._one_of(MANNERS)
        self.point = "," if chance.random() < COMMAS else "."
        self.lift = chance.uniform(0.5, 2) if chance.random() < ON_THE_FOOT else None

    def write_legibly(self) -> None:
        """Each character as its writer shaped it, seldom touching the next, with an ordinary pen."""
        writer = self.writer
        writer.distortion, writer.slant, writer.breadth, writer.unevenness = 0, 0, 1, 0.08
        writer.gap = self.chance.uniform(0.1, 0.35)
        self.pen = replace(self.pen, width=min(self.pen.width, 0.42))

    def _one_of(self, shares: dict[str, float]) -> str:
        return str(self.chance.choice(list(shares), p=list(shares.values())))

    def fill(self, page: Ink, box: PlacedBox, text: str) -> None:
        writer, entry, lapse = self.writer, box.entry, self._one_of(LAPSES)
        if lapse == "power" and "e" not in text:
            text = _with_power(text)
        number, _, power = text.partition("e")
        other = f"{float(number) * self.chance.uniform(0.3, 3):.3g}".partition("e")[0]
        marks = self._number(number, entry.cells)
        top, level = entry.frame.y, self._level(entry.frame)
        if lapse == "corrected" and not power:
            marks = writer.crossed_out(self._number(other, entry.cells))
            left, high, right, _ = extent(marks)
            if box.replacement and writer.sometimes(0.7):
                marks += self._number(number, box.replacement.cells)
            elif writer.sometimes(0.7):
                marks += writer.freely(number, right + 3, level)
            else:
                marks += writer.freely(number, left + 3, max(high - 2.2, top - 0.4), 2.8)
        elif lapse == "overwritten":
            marks = writer.overwritten(marks)
        elif lapse == "rubbed out":
            marks += [replace(mark, pressure=0.2) for mark in self._number(other, entry.cells)]
        unit = box.unit.replace("*", "")
        if power and entry.exponent_cells and writer.sometimes(0.75):
            marks += self._number(power, entry.exponent_cells)
        elif power:
            marks += writer.freely(f"x10^{power}", extent(marks)[2] + 2, level)
        elif lapse == "unit" and set(unit) <= self.letters:
            marks += writer.freely(unit, extent(marks)[2] + 2.5, level)
        self.pen.draw(page, marks, MM, self.chance)

    def _level(self, rect: Rect) -> float:
        """The middle of the line of writing."""
        if self.lift is None or rect.height < 2 * self.writer.size:
            return rect.y + rect.height / 2
        return rect.y + rect.height - self.lift - self.writer.size / 2

    def _number(self, text: str, cells: Sequence[Rect]) -> list[Mark]:
        x, _, pitch, _ = cells[0]
        text, y = text.replace(".", self.point), self._level(cells[0])
        if self.manner == "across" and len(cells) > 3:
            return self.writer.freely(text, x + self.chance.uniform(0.8, 5), y + self.chance.normal(0, 0.4))
        place = self.writer.squeezed if self.manner == "squeezed" else self.writer.in_cells
        return place(text, x, y, pitch, 0.8 if self.manner == "loose" else 0.3)

    def paste(self, page: Ink, box: PlacedBox, text: str, digits: Digits) -> None:
        """A scanned digit to a cell, each as faint and as far off centre as its writer left it."""
        number, _, power = text.partition("e")
        if box.entry.is_open:
            number, power = text, ""
        places = [
            *zip(number, box.entry.cells, strict=False),
            *zip(power, box.entry.exponent_cells, strict=False),
        ]
        for character, (x, y, width, height) in places:
            if not character.isdigit():
                self.pen.draw(
                    page, self.writer.in_cells(character, x, y + height / 2, width), MM, self.chance
                )
                continue
            image = digits.images[self.chance.choice(np.flatnonzero(digits.labels == int(character)))]
            size = np.array([width, self.chance.uniform(7, 9)]) * MM
            ink = cv2.resize(image / np.float32(255), size.astype(int), interpolation=cv2.INTER_CUBIC)
            left, top = round(x * MM), round((y + height / 2) * MM - size[1] / 2)
            page[top : top + ink.shape[0], left : left + ink.shape[1]] *= 1 - ink.clip(0, 1)


def _with_power(text: str) -> str:
    """The same number, to the same figures."""
    digits, _, power = np.format_float_scientific(float(text), trim="-").partition("e")
    return f"{digits}e{int(power)}" if int(power) else text


def office_scan(page: Grey, chance: np.random.Generator) -> Image.Image:
    """At 200 dpi: askew, scaled, blurred, noisy and compressed, and sometimes upside down."""
    size = page.shape[1] * 2 // 3, page.shape[0] * 2 // 3
    angle = chance.uniform(-2, 2) + 180 * (chance.random() < 0.25)
    move = cv2.getRotationMatrix2D((page.shape[1] / 2, page.shape[0] / 2), angle, chance.uniform(0.96, 1.01))
    blurred = cv2.GaussianBlur(page, (0, 0), chance.uniform(0.8, 1.6))
    askew = cv2.warpAffine(blurred, move * 2 / 3, size, borderValue=255)
    return _compressed(askew * chance.uniform(0.92, 1), chance)


def copier_scan(page: Grey, chance: np.random.Generator) -> Image.Image:
    """Black and white as a copier makes it, which first sharpens the page to keep thin lines."""
    grey = np.asarray(office_scan(page, chance), np.float32)
    sharpened = grey + 0.8 * (grey - cv2.GaussianBlur(grey, (0, 0), 1.5))
    return Image.fromarray(sharpened > chance.uniform(150, 170))


def plain_threshold_scan(page: Grey, chance: np.random.Generator) -> Image.Image:
    """Black and white with no sharpening, and often set too light."""
    threshold = chance.uniform(130, 200)
    return office_scan(page, chance).point(lambda level: 255 * (level > threshold), "1")


def phone_photo(page: Grey, chance: np.random.Generator) -> Image.Image:
    """In perspective on a dark desk, with the paper bowed and the light uneven."""
    height, width = page.shape
    y, x = np.indices(page.shape, np.float32)
    bow = np.sin(np.pi * y / height) * np.float32(MM)
    bowed = cv2.remap(
        page, x + bow * chance.uniform(-1, 1), y + bow * chance.uniform(-1, 1), cv2.INTER_LINEAR
    )
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], np.float32)
    size = (2250, 3000)
    seen = (square * 0.84 + 0.08 + chance.uniform(-0.06, 0.06, (4, 2))) * size
    view = cv2.getPerspectiveTransform(np.float32(square * (width, height)), np.float32(seen))
    photo = cv2.warpPerspective(cv2.GaussianBlur(bowed, (0, 0), 1.2), view, size, borderValue=70)
    light = cv2.resize(
        chance.uniform(0.5, 0.95, (5, 4)).astype(np.float32), size, interpolation=cv2.INTER_CUBIC
    )
    return _compressed(photo * light, chance)


def _compressed(levels: Ink, chance: np.random.Generator) -> Image.Image:
    noisy = levels + chance.standard_normal(levels.shape, np.float32) * chance.uniform(1, 5)
    packed = io.BytesIO()
    Image.fromarray(noisy.clip(0, 255).astype(np.uint8)).save(
        packed, "JPEG", quality=int(chance.integers(45, 80))
    )
    return Image.open(packed)


SCANNERS = {
    "grey": office_scan,
    "phone": phone_photo,
    "copier": copier_scan,
    "black and white": plain_threshold_scan,
}
