"""Characters as pen strokes, from a tablet, from pictures and fonts that are traced, and drawn."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from examwright.scans.handwriting.alphabet import ALPHABET, spelt
from examwright.scans.ink import Ink
from examwright.scans.simulation import strokes
from examwright.scans.simulation.strokes import Stroke
from training import digit_sets
from training.forms import FORMS

Glyph = list[Stroke]  # about its middle, and 1 high; a flat one is 1 wide
Glyphs = dict[str, list[Glyph]]  # by character

_WIDTHS = {"mw": 1.9, "acenorsuvxzMNWΩ°∠-+=": 1.4, "ijlI();": 0.5}
_LETTERS = [chr(code) for code in range(65, 123) if spelt(chr(code)) in ALPHABET and chr(code).isalpha()]


def from_tablet(folder: Path, *, held_out: bool) -> list[Glyphs]:
    """One set for each writer."""
    return [_sorted(iter(own)) for own in digit_sets.pen_digits(folder, held_out=held_out)]


def from_squares(folder: Path, chance: np.random.Generator, *, held_out: bool) -> Glyphs:
    """These have lost their widths, so each is given several."""
    return _sorted(
        (character, [stroke * (width, 1) for stroke in glyph])
        for character, glyph in digit_sets.pen_characters(folder, held_out=held_out)
        for width in [_width(character, chance) for _ in range(4)]
    )


def from_pictures(folder: Path) -> Glyphs:
    def traced() -> Iterator[tuple[str, Glyph]]:
        sets = digit_sets.pictures(folder, held_out=False)
        for name in ("mnist", "semeion"):
            for image, label in zip(sets[name].images, sets[name].labels, strict=True):
                # Semeion's digits were stretched to fill a square.
                size = (84, 84) if name == "mnist" else (24 if label == 1 else 44, 64)
                large = cv2.resize(image, size, interpolation=cv2.INTER_CUBIC)
                yield str(label), _traced(cv2.GaussianBlur(large, (0, 0), 1.2) / large.max())

    return _sorted(traced())


def from_scans(writers: list[digit_sets.Digits]) -> Glyphs:
    def traced() -> Iterator[tuple[str, Glyph]]:
        for own in writers:
            for image, label in zip(own.images, own.labels, strict=True):
                smooth = cv2.GaussianBlur(image, (0, 0), 1)
                yield str(label), _traced(smooth / (0.65 * smooth.max()))  # or a pencil's strokes break up

    return _sorted(traced())


def from_fonts(folder: Path) -> Glyphs:
    def traced() -> Iterator[tuple[str, Glyph]]:
        for file in sorted((folder / "fonts").iterdir()):
            font = ImageFont.truetype(file, 110)
            for character in [*"0123456789", *_LETTERS]:
                image = Image.new("L", (220, 220))
                ImageDraw.Draw(image).text((50, 150), character, 255, font, "ls")
                yield character, _traced(np.asarray(image) / 255)

    return _sorted(traced())


def drawn(chance: np.random.Generator, copies: int = 100) -> Glyphs:
    def each() -> Iterator[tuple[str, Glyph]]:
        for character, forms in FORMS.items():
            for form in (*forms, *strokes.FORMS.get(character, ())) * copies:
                width = _width(character, chance)
                glyph = strokes.drawn(form, chance, chance.uniform(0.015, 0.06))
                yield character, [_hurried(stroke, chance) * (width, 1) for stroke in glyph]

    return _sorted(each())


def _width(character: str, chance: np.random.Generator) -> float:
    """As a share of its height."""
    usual = next((width for letters, width in _WIDTHS.items() if character in letters), 1)
    return usual * chance.uniform(0.45, 0.85)


def _hurried(stroke: Stroke, chance: np.random.Generator) -> Stroke:
    """The pen may land or lift early, or leave a hook as it does."""
    for _ in range(2):
        way, stroke = chance.random(), stroke[::-1]
        if way < 0.12:
            stroke = np.vstack([stroke, stroke[-1] + chance.normal(0, 0.09, 2)])
        elif way < 0.24:
            stroke = stroke[: round(len(stroke) * chance.uniform(0.85, 1))]
    return stroke


def _sorted(glyphs: Iterator[tuple[str, Glyph]]) -> Glyphs:
    by_character = defaultdict(list)
    for character, glyph in glyphs:
        if glyph:
            points = np.vstack(glyph)
            low, high = points.min(axis=0), points.max(axis=0)
            size = max((high - low)[0 if character in "-=" else 1], 1e-3)
            by_character[character].append([(stroke - (low + high) / 2) / size for stroke in glyph])
    return dict(by_character)


def _traced(image: Ink) -> Glyph:
    """The outline of a skeleton runs along each of its branches and back, as a pen could."""
    from skimage.morphology import skeletonize  # measuring does without it

    outlines, _ = cv2.findContours(
        skeletonize(image > 0.45).view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE
    )
    paths = (outline[:, 0].astype(float) for outline in outlines)
    smooth = (sum(np.roll(path, shift, axis=0) for shift in range(-2, 3))[::2] / 5 for path in paths)
    return [np.vstack([path, path[:1]]) for path in smooth]
