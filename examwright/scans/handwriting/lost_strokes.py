"""Tells a black-and-white scan that kept the writing from one that left only specks of it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import cv2

from examwright.scans.handwriting.answers import likeliest_first
from examwright.scans.ink import Ink, pixels
from examwright.scans.pages import ScannedBox

_SPECK = pixels(1.2)  # the longer side of a mark that is no stroke
_FRAYED = 0.12  # shares of the ink that is in specks; decimal points alone come to less
_LOST = 0.5
_POINT_LOST = 0.003  # the least odds that one is, in any place
_DUST = pixels(0.7) ** 2
_EVIDENCE = pixels(3.5) ** 2  # about four digits' ink. Less may be just where the pen pressed hardest.


@dataclass(frozen=True)
class Fraying:
    """The area of the specks in a page's boxes, and of all the ink there."""

    specks: int
    ink: int

    @property
    def share(self) -> float:
        return self.specks / max(self.ink, 1)


def fraying_of(inks: Iterable[Ink]) -> Fraying:
    specks = whole = 0
    for ink in inks:
        stats = cv2.connectedComponentsWithStats((ink > 0.4).view("uint8"))[2][1:]
        areas = stats[:, cv2.CC_STAT_AREA]
        specks += int(areas[stats[:, 2:4].max(axis=1) < _SPECK].sum())
        whole += int(areas.sum())
    return Fraying(specks, whole)


def with_lost_point(box: ScannedBox) -> ScannedBox:
    """A point is the first thing to vanish, even where the strokes are whole."""
    text = box.text
    digits = re.match(r"-?(\d+)(?![\d.])", text)
    places = range(digits.start(1) + 1, digits.end(1)) if digits else ()
    pointed = ((f"{text[:at]}.{text[at:]}", _POINT_LOST) for at in places)
    return replace(box, alternatives=likeliest_first(*box.alternatives.items(), *pointed))


def allowing_for_loss(
    written: Sequence[ScannedBox], page: Fraying, script: Sequence[Fraying]
) -> list[ScannedBox]:
    """A pen that broke up in one box may have left nothing of a point or a whole answer in another.

    A page with little on it is trusted only if the pen came out whole on the student's other pages.
    """
    pages = [page] if page.ink >= _EVIDENCE else [page, *(each for each in script if each.ink > _DUST)]
    if any(each.ink >= _EVIDENCE for each in pages) and all(each.share < _FRAYED for each in pages):
        return list(written)
    doubt = "the scan has lost faint strokes" if page.share > _LOST else ""
    return [replace(each, is_shaky=True, doubt=doubt or each.doubt) for each in written]
