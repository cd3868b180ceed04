"""Tells a black-and-white scan that kept the writing from one that left only specks of it."""

import re
from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from examwright.scans.ink import Ink, pixels
from examwright.scans.pages import ScannedBox

_SPECK = pixels(1.2)  # the longer side of a mark that is no stroke
_FRAYED = 0.12  # shares of the ink that is in specks; decimal points alone come to less
_LOST = 0.5
_EVIDENCE = pixels(3.5) ** 2  # about four digits' ink. Less may be just where the pen pressed hardest.


def _specks_and_ink(ink: Ink) -> tuple[int, int]:
    """The area of the specks, and of all the ink."""
    stats = cv2.connectedComponentsWithStats((ink > 0.4).view(np.uint8))[2][1:]
    areas = stats[:, cv2.CC_STAT_AREA]
    return int(areas[stats[:, 2:4].max(axis=1) < _SPECK].sum()), int(areas.sum())


def with_lost_point(box: ScannedBox) -> ScannedBox:
    """A point is the first thing to vanish, even where the strokes are whole."""
    text = box.text
    digits = re.match(r"-?(\d+)(?![\d.])", text)
    places = range(digits.start(1) + 1, digits.end(1)) if digits else ()
    pointed = (f"{text[:at]}.{text[at:]}" for at in places)
    return replace(box, alternatives=tuple(dict.fromkeys([*box.alternatives, *pointed])))


def allowing_for_loss(written: Sequence[ScannedBox], inks: Sequence[Ink]) -> list[ScannedBox]:
    """A pen that broke up in one box may have left nothing of a point or a whole answer in another."""
    specks, ink = np.sum([(0, 0), *map(_specks_and_ink, inks)], axis=0)
    share = max(specks / max(ink, 1), _FRAYED if ink < _EVIDENCE else 0)
    if share < _FRAYED:
        return list(written)
    doubt = "the scan has lost faint strokes" if share > _LOST else ""
    return [replace(each, is_shaky=True, doubt=doubt or each.doubt) for each in written]
