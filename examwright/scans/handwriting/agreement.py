"""Weighs two independent readers' opinions of a line. The key plays no part."""

from collections.abc import Callable

from examwright.scans.handwriting.lines import Line
from examwright.scans.handwriting.readings import Readings, ranked
from examwright.scans.handwriting.second_reader import read_again
from examwright.scans.ink import Ink

_PLAIN = 0.98  # a line that the first reader is this sure of is not worth the second's time
_CORRECTED = 0.2  # the second reader would read what is crossed out, and it is not shown gaps
_WEIGHTS = 0.9, 0.25  # they see the same ink, and the second often misses a point
_OVERLOOKED = 0.005  # the least that a reader can give a reading, however sure it is of another
_AT_A_LOSS = 0.03  # the probability that it gives each, if it saw no number at all


def agreed(line: Line, read: Callable[[Ink], Readings]) -> Readings:
    first = read(line.chances)
    if first.best[1] > _PLAIN or first.corrected > _CORRECTED or line.strip.gaps:
        return first
    chances = read_again(line.strip)
    return first if chances is None else together(first, read(chances))


def together(first: Readings, second: Readings) -> Readings:
    """A reading is likely only if neither reader finds it unlikely."""
    odds = dict.fromkeys([*first.odds, *second.odds], 1.0)
    for readings, weight in zip((first, second), _WEIGHTS, strict=True):
        least = _AT_A_LOSS * readings.no_number
        for text in odds:
            odds[text] *= max((readings.odds.get(text, 0) + least) ** weight, _OVERLOOKED)
    no_number = first.no_number ** _WEIGHTS[0] * _AT_A_LOSS ** _WEIGHTS[1]
    return Readings(ranked(odds, sum(odds.values()) + no_number), first.corrected)
