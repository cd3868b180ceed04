"""Weighs each digit of a script by the same writer's other digits."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from examwright.scans.handwriting.alphabet import DIGITS
from examwright.scans.handwriting.lines import Line
from examwright.scans.ink import Ink

# These were fitted on writers whom the model has not seen, with long scripts, short ones and mixed hands.
_ALIKE, _STEEPNESS = (
    0.59,
    9.2,
)  # a digit has one vote at this cosine of the two shapes, and 43 at a cosine of 1
_WEIGHT = 2.6  # of the votes, against the model's own opinion
_LEAST_TRUST = 0.17  # in that opinion, where there are many votes
_SOME_VOTES = 10
_ROUNDS = 2


def in_own_hand(lines: Sequence[Line]) -> list[Line]:
    """One student's 1 is like another's 7, but seldom like their own.

    A shape that is unlike all their 7s is also less likely to be one, and so may be a digit not yet seen.
    """
    if not lines:
        return []
    chances = np.concatenate([line.chances for line in lines])
    digits = chances[:, DIGITS]
    columns = np.flatnonzero(digits.sum(axis=1) > 0.01)
    shapes = np.concatenate([_directions(line.shapes) for line in lines])[columns]
    places = np.concatenate([np.arange(len(line.chances)) + 10_000 * n for n, line in enumerate(lines)])[
        columns
    ]
    mass = digits[columns].sum(axis=1, keepdims=True)
    votes = np.exp(_STEEPNESS * (shapes @ shapes.T - _ALIKE)) * mass.T
    votes[abs(places[:, None] - places) <= 1] = 0  # a character does not vouch for itself
    evidence = votes.sum(axis=1, keepdims=True)
    belief = digits[columns] / mass
    alone = belief ** (1 - (1 - _LEAST_TRUST) * evidence / (evidence + _SOME_VOTES))
    for _ in range(_ROUNDS):
        others = (mass * belief).sum(axis=0) - mass * belief  # how many of each digit there are besides
        belief = alone * ((1 + votes @ belief) / (0.5 + others)) ** _WEIGHT
        belief /= belief.sum(axis=1, keepdims=True)
    digits[columns] = belief * mass
    ends = np.cumsum([len(line.chances) for line in lines])
    return [replace(line, chances=own) for line, own in zip(lines, np.split(chances, ends), strict=False)]


def _directions(shapes: Ink) -> Ink:
    """Each column with its neighbours, so that it matters less where a character falls among them."""
    padded = np.pad(shapes, ((1, 1), (0, 0)))
    wide = shapes + 0.5 * (padded[:-2] + padded[2:])
    return np.asarray(wide / (np.linalg.norm(wide, axis=1, keepdims=True) + 1e-6), np.float32)
