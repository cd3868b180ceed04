"""Reads which bubble of a choice is filled, ticked, crossed or ringed, and which is cancelled."""

from collections.abc import Sequence
from functools import cache
from typing import Literal

import cv2
import numpy as np
from numpy.typing import NDArray

from examwright.generator.geometry import AnswerSpace, Bubble, Rect
from examwright.scans.ink import Grey, Ink, pixels, smoothed
from examwright.scans.pages import PIXELS_PER_MM, ScannedBox

State = Literal["empty", "chosen", "cancelled", "touched", "spoilt"]

_REACH = pixels(1.7)  # how far a row of bubbles is sought from its place
_BEYOND_MM = 2.6  # how far outside its outline a ring may be
_OUTLINE_MM = 0.45  # how far its blur reaches on each side
_DARKEST_SHADOW = 0.35
_SECTORS = 36

_DOUBTS = {"touched": "it may or may not be blank", "spoilt": "it may be crossed out or overwritten"}


def read_bubbles(box: str, page: Ink, entry: AnswerSpace, faintest: float) -> ScannedBox:
    shift = find_bubbles(page, entry.bubbles)
    states = {bubble.option: _state(page, bubble.rect, shift, faintest) for bubble in entry.bubbles}

    def options(*wanted: State) -> list[str]:
        return [option for want in wanted for option, state in states.items() if state == want]

    marked = options("chosen", "spoilt", "touched")
    if not marked:
        # A cross on the only filled bubble may have been meant to stress it.
        return ScannedBox(box, "", dict.fromkeys(options("cancelled"), 1))
    if entry.takes_several:  # a cancelled one may only have been crossed to choose it
        text, with_cancelled = (" ".join(sorted(each)) for each in (marked, marked + options("cancelled")))
        others = {with_cancelled: 1} if text != with_cancelled else {}
        return ScannedBox(box, text, others, _DOUBTS.get(states[marked[-1]], ""))
    doubt = "more than one bubble is marked" if len(marked) > 1 else _DOUBTS.get(states[marked[0]], "")
    return ScannedBox(box, marked[0], dict.fromkeys(marked[1:], 1), doubt)


def find_bubbles(page: Ink, bubbles: Sequence[Bubble]) -> tuple[float, float]:
    """How far in mm their printed circles are from where the layout has them."""
    fits = []
    for bubble in bubbles:
        circle = _circle(bubble.rect.width)
        ink = _around(page, bubble.rect, (0, 0), len(circle) // 2 + _REACH)
        fits.append(cv2.matchTemplate(np.minimum(ink, 0.25), circle, cv2.TM_CCORR))
    # The bubbles with least ink in them are the surest guide.
    inked = [float(_around(page, bubble.rect, (0, 0), pixels(1)).mean()) for bubble in bubbles]
    fit = np.average(fits, axis=0, weights=1 / (np.array(inked) + 0.03))
    if fit.max() < 0.02:
        return 0, 0
    y, x = np.unravel_index(fit.argmax(), fit.shape)
    return float(x - _REACH) / PIXELS_PER_MM, float(y - _REACH) / PIXELS_PER_MM


@cache
def _circle(diameter: float) -> Ink:
    """Answers to a thin circle, and not to even ink."""
    reach = pixels(diameter / 2 + 0.7)
    off = np.abs(np.hypot(*(np.indices((2 * reach + 1,) * 2) - reach)) - diameter / 2 * PIXELS_PER_MM)
    on, beside = off < 0.8, (off > 2) & (off < 4)
    return np.asarray(on / on.sum() - beside / beside.sum(), np.float32)


def _around(page: Ink, bubble: Rect, shift: tuple[float, float], reach: int) -> Ink:
    x, y = (np.add(bubble[:2], shift) + bubble.width / 2) * PIXELS_PER_MM - 0.5
    return np.asarray(cv2.getRectSubPix(page, (2 * reach + 1,) * 2, (x, y)), np.float32)


@cache
def _surroundings(diameter: float) -> tuple[Ink, Ink, NDArray[np.bool_]]:
    """For each pixel: its mm outside the bubble, its sector, and whether the option's words are there."""
    radius = diameter / 2
    reach = pixels(radius + _BEYOND_MM)
    y, x = (np.indices((2 * reach + 1,) * 2) - reach) / PIXELS_PER_MM
    sector = (np.arctan2(y, -x) / (2 * np.pi) + 0.5) * _SECTORS // 1 % _SECTORS
    return np.hypot(x, y) - radius, sector, (x >= radius + 1.1) & (np.abs(y) <= 2.1)


def ink_of_bubbles(page: Ink, bubbles: Sequence[Bubble]) -> Ink:
    """What is in and round them, clear of all print, side by side."""
    shift, (beyond, _, is_words) = find_bubbles(page, bubbles), _surroundings(bubbles[0].rect.width)
    is_clear = (np.abs(beyond) > _OUTLINE_MM) & (beyond < 1.8) & ~is_words
    return np.hstack([_around(page, each.rect, shift, len(beyond) // 2) * is_clear for each in bubbles])


def _unshaded(ink: Ink, beyond: Ink) -> Ink:
    """A shadow is as dark just outside the bubble, on some side, as it is inside. A filling is not."""
    broad = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((pixels(1.5),) * 2, np.uint8))
    outside = float(np.quantile(broad[(beyond > 1) & (beyond < 1.7)], 0.85))
    return np.asarray(ink - np.minimum(broad, min(outside, _DARKEST_SHADOW)))


def _state(page: Ink, bubble: Rect, shift: tuple[float, float], faintest: float) -> State:
    beyond, sector, is_words = _surroundings(bubble.width)
    ink = _unshaded(smoothed(_around(page, bubble, shift, len(beyond) // 2)), beyond)
    inside = ink[beyond < -0.6]
    is_ink = (ink > max(1.5 * faintest, 0.35 * float(inside.max()), 0.07)) & ~is_words
    is_written = is_ink & (np.abs(beyond) > _OUTLINE_MM)
    _, parts = cv2.connectedComponents(is_ink.view(np.uint8))
    inked = float(is_ink[beyond < -0.6].mean())
    if inked > 0.55 and (filling := _filling(is_ink)).any():
        # A cross that cancels sticks out on several sides, where an untidy filling only bulges.
        away = cv2.distanceTransform(1 - filling, cv2.DIST_L2, 3) / PIXELS_PER_MM
        is_arm = is_written & (away > 0.5) & (away < 1.3) & np.isin(parts, parts[filling > 0])
        sides = np.isin(np.arange(_SECTORS), sector[is_arm])
        arms = np.count_nonzero(sides & ~np.roll(sides, 1)) if sides.mean() < 0.5 else 0
        is_cross = inked < 0.75  # in a broad pen, with no filling under it
        return "chosen" if not arms else "spoilt" if arms == 1 or is_cross else "cancelled"
    # One stroke must go round, as other options' words and bubbles may be near.
    is_outside = is_written & (beyond > 0) & (beyond < _BEYOND_MM)
    covered = np.unique(parts[is_outside] * _SECTORS + sector[is_outside].astype(int))
    ringed = np.bincount(covered // _SECTORS).max(initial=0) / _SECTORS
    if inked > 0.16 or ringed > 0.45:
        return "chosen"
    return "touched" if inked > 0.04 or ringed > 0.25 or len(covered) > 0.7 * _SECTORS else "empty"


def _filling(is_ink: NDArray[np.bool_]) -> Grey:
    """The ink that is too broad to be strokes."""
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (pixels(2.2),) * 2)
    whole = is_ink.astype(np.uint8)
    outlines, _ = cv2.findContours(whole, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    gaps = [outline for outline in outlines if cv2.contourArea(outline) < pixels(1.2) ** 2]
    cv2.drawContours(whole, gaps, -1, (1,), cv2.FILLED)
    return np.asarray(cv2.morphologyEx(whole, cv2.MORPH_OPEN, disc), np.uint8)
