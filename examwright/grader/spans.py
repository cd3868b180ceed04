"""The range of values that a student may have had in hand, and what a formula makes of such ranges."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, NamedTuple

from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.values import Value, Values, to_figures

_MOST_CORNERS = 5  # inputs; beyond that, each one's direction is found by itself
_MOST_SIZES = 24

Point = dict[str, Value]
Work = Callable[[Values], Any]


class Span(NamedTuple):
    """A size, a word or a formula has all three alike."""

    low: Any
    unrounded: Any
    high: Any


def only(value: Value) -> Span:
    return Span(value, value, value)


def three_figures(value: float) -> tuple[float, float]:
    """Rounded and cut."""
    digits, power = f"{value:.11e}".split("e")
    return to_figures(value * (1 + 1e-12), 3), float(f"{digits[:-9]}e{power}")


def worked_to_three_figures(unrounded: float, values: Iterable[float], *also: float) -> Span:
    """The range of some values, each as it is, rounded or cut."""
    own = [unrounded, *values]
    low, high = min(own), max(own)
    ends = (low, high, *three_figures(low), *three_figures(high), *also)
    return Span(min(ends), unrounded, max(ends))


def through(work: Work, givens: Values, inputs: Mapping[str, Span]) -> Span | None:
    """The range of a formula's results. None if it has none on these values."""
    results = [result for _, result in _results(work, givens, inputs)]
    return Span(min(results), results[0], max(results)) if results else None


def sizes_through(
    work: Work, givens: Values, inputs: Mapping[str, Span], sought: Value | None
) -> list[Value]:
    """Each count, size or word that a formula gives within the ranges. `sought` is never passed over."""
    results = _results(work, givens, inputs)
    found = dict.fromkeys(result for _, result in results)
    if len(found) > 1:
        low, high = (end(results, key=lambda each: each[1]) for end in (min, max))
        _between(work, low, high, 6, lambda a, b: len(found) < _MOST_SIZES, found)
        if isinstance(sought, float) and sought not in found:
            _between(work, low, high, 40, lambda a, b: min(a, b) < sought < max(a, b), found)
    return list(found)


def _between(
    work: Work,
    a: tuple[Point, Any],
    b: tuple[Point, Any],
    depth: int,
    is_wanted: Callable[[Any, Any], bool],
    found: dict[Value, None],
) -> None:
    if depth and a[1] != b[1] and is_wanted(a[1], b[1]):
        ends: Any = b[0]
        halfway = {
            name: value if value == ends[name] else (value + ends[name]) / 2 for name, value in a[0].items()
        }
        for middle in _tried(work, [halfway]):
            found[middle[1]] = None
            _between(work, a, middle, depth - 1, is_wanted, found)
            _between(work, middle, b, depth - 1, is_wanted, found)


def _results(work: Work, givens: Values, inputs: Mapping[str, Span]) -> list[tuple[Point, Any]]:
    """On the unrounded values first, then at the corners of the ranges."""
    centre: Point = dict(givens)
    ranges = {}
    for name, span in inputs.items():
        centre[name] = span.unrounded
        if span.low != span.high:
            ranges[name] = (span.low, span.high)
    if not ranges:
        return _tried(work, [centre])
    corners = (
        product(*ranges.values()) if len(ranges) <= _MOST_CORNERS else _far_corners(work, centre, ranges)
    )
    return _tried(work, [centre, *(centre | dict(zip(ranges, corner, strict=True)) for corner in corners)])


def _far_corners(
    work: Work, centre: Point, ranges: Mapping[str, tuple[float, float]]
) -> Iterator[Sequence[float]]:
    """A number rises or falls with each input. A size may wait for several, so all move together too."""
    rising = []
    for name, ends in ranges.items():
        tried = _tried(work, [centre | {name: end} for end in ends])
        rising.append(ends[::-1] if len(tried) == 2 and tried[0][1] > tried[1][1] else ends)
    yield from zip(*rising, strict=True)
    yield from zip(*ranges.values(), strict=True)


def _tried(work: Work, points: Iterable[Point]) -> list[tuple[Point, Any]]:
    results = []
    for point in points:
        try:
            results.append((point, work(point)))
        except FAILURES:  # a formula that fails on a student's values gives no follow-through
            continue
    return results


def power_of_ten(value: float, low: float, high: float) -> int | None:
    """The power of ten by which a value misses a band, if that is all that is wrong with it."""
    if low <= 0 <= high or value == 0 or (value > 0) != (low > 0):
        return None
    power = round(math.log10(abs(value)) - math.log10(abs(low + high) / 2))
    return power if 0 < abs(power) <= 12 and low <= value / 10.0**power <= high else None
