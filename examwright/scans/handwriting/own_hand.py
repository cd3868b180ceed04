"""Learns a writer's hand from the digits on the page that are sure, and weighs the unsure ones by it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from examwright.scans.handwriting.alphabet import DIGITS
from examwright.scans.handwriting.lines import Line
from examwright.scans.ink import Ink

_SURE = 0.97
_ALIKE = 0.65  # the cosine of two shapes, above which their likeness is evidence
_WEIGHT = 14  # a perfect likeness makes a digit about e^5, or 130, times as likely


def in_own_hand(lines: Sequence[Line]) -> list[Line]:
    """One student's 1 is like another's 7, but seldom like their own."""
    if not lines:
        return []
    chances = np.concatenate([line.chances for line in lines])
    shapes = np.concatenate([_directions(line.shapes) for line in lines])
    digits = chances[:, DIGITS]
    mass = digits.sum(axis=1)
    is_sure = (mass > 0.5) & (digits.max(axis=1) > _SURE * mass)
    unsure = np.flatnonzero((mass > 0.01) & (digits.max(axis=1) <= _SURE * mass))
    likeness = shapes[unsure] @ shapes[is_sure].T
    known = digits[is_sure].argmax(axis=1)
    nearest = np.stack(
        [likeness[:, known == digit].max(axis=1, initial=_ALIKE) for digit in range(10)], axis=1
    )
    weighed = digits[unsure] * np.exp(_WEIGHT * (nearest - _ALIKE))
    digits[unsure] = weighed * (mass[unsure] / weighed.sum(axis=1))[:, None]
    ends = np.cumsum([len(line.chances) for line in lines])
    return [replace(line, chances=own) for line, own in zip(lines, np.split(chances, ends), strict=False)]


def _directions(shapes: Ink) -> Ink:
    """Each column with its neighbours, so that it matters less where a character falls among them."""
    padded = np.pad(shapes, ((1, 1), (0, 0)))
    wide = shapes + 0.5 * (padded[:-2] + padded[2:])
    return np.asarray(wide / (np.linalg.norm(wide, axis=1, keepdims=True) + 1e-6), np.float32)
