"""The range of values that a student may have had in hand, and what a formula makes of such ranges."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.values import Value, Values, to_figures

_MOST_CORNERS = 5  # inputs; beyond that, each one's direction is found by itself
_MOST_SIZES = 24
_MOST_POWER = 30
_TINY = 1e-300
_HUGE = 1 / _TINY
_CONVERSION = 6e-6  # a size that was given in another unit, to six figures

Point = dict[str, Value]
Evaluation = Callable[[Values], Any]


class Span(NamedTuple):
    """The lowest, the unrounded and the highest value. For a size, a word or a formula they are equal."""

    low: Any
    unrounded: Any
    high: Any


def only(value: Any) -> Span:
    return Span(value, value, value)


def three_figures(value: float) -> tuple[float, float]:
    """Rounded and cut."""
    size = abs(value)
    if not _TINY < size < _HUGE:
        return value, value
    scale = 10.0 ** (2 - math.floor(math.log10(size)))
    digits = value * scale * (1 + 1e-12)
    return round(digits) / scale, int(digits) / scale


def worked_to_three_figures(unrounded: float, *others: float) -> Span:
    """The range of some values, each as it is, rounded or cut."""
    own = sorted((unrounded, *others))
    low, high = own[0], own[-1]
    own += three_figures(low) if low == high else three_figures(low) + three_figures(high)
    own.sort()  # quicker than `min` and `max`
    return Span(own[0], unrounded, own[-1])


def through(work: Evaluation, givens: Values, inputs: Mapping[str, Span]) -> Span | None:
    """The range of a formula's results. None if it has none on these values."""
    points = _points(work, givens, inputs)
    try:
        results = [work(point) for point in points]
    except FAILURES:
        # Part of a range may run off a table. But results that lie either side of a pole are no range.
        tried = _tried(work, points)
        results = [result for _, result in tried]
        if not tried or (tried[0][0] is not points[0] and min(results) < 0 < max(results)):
            return None
    centre = results[0]
    results.sort()
    if len(results) > 3 and centre in (results[0], results[-1]) and results[0] != results[-1]:
        # The formula turns within some input's range, so the corners alone miss its peak.
        edges = (corner | {name: points[0][name]} for name in inputs for corner in points[1:])
        results = sorted([*results, *(result for _, result in _tried(work, edges))])
    return Span(results[0], centre, results[-1]) if math.isfinite(results[-1] - results[0]) else None


def corner_results(work: Evaluation, givens: Values, inputs: Mapping[str, Span]) -> list[Any]:
    """The result from the unrounded inputs, and then those from the ends of their ranges."""
    return [result for _, result in _tried(work, _points(work, givens, inputs))]


def sizes_through(
    work: Evaluation, givens: Values, inputs: Mapping[str, Span], sought: Value | None
) -> list[Value]:
    """Each count, size or word that a formula gives within the ranges. `sought` is never passed over."""
    results = _tried(work, _points(work, givens, inputs))
    found = dict.fromkeys(result for _, result in results)
    if len(found) > 1:
        low, high = (end(results, key=lambda each: each[1]) for end in (min, max))
        _between(work, low, high, 6, lambda a, b: len(found) < _MOST_SIZES, found)
        if isinstance(sought, float) and sought not in found:
            _between(work, low, high, 40, lambda a, b: min(a, b) < sought < max(a, b), found)
    return list(found)


def _between(
    work: Evaluation,
    a: tuple[Point, Any],
    b: tuple[Point, Any],
    depth: int,
    is_wanted: Callable[[Any, Any], bool],
    found: dict[Value, None],
) -> None:
    """Adds the results on the line from `a` to `b`, by halving each wanted gap up to `depth` times."""
    moving = [name for name, end in b[0].items() if end != a[0][name]]
    gaps = [(a, b, depth)]
    while gaps:
        a, b, depth = gaps.pop()
        if not (depth and a[1] != b[1] and is_wanted(a[1], b[1])):
            continue
        halfway: Any = a[0].copy()
        for name in moving:
            halfway[name] = (halfway[name] + b[0][name]) / 2
        try:
            middle = halfway, work(halfway)
        except FAILURES:
            continue
        found[middle[1]] = None
        gaps += (middle, b, depth - 1), (a, middle, depth - 1)


def _points(work: Evaluation, givens: Values, inputs: Mapping[str, Span]) -> list[Point]:
    """The unrounded values first, then the corners of the ranges."""
    centre: Point = dict(givens)
    ranges = {}
    for name, (low, unrounded, high) in inputs.items():
        centre[name] = unrounded
        if low != high:
            ranges[name] = (low, high)
    if len(ranges) > _MOST_CORNERS:
        far = _far_corners(work, centre, ranges)
        return [centre, *(centre | dict(zip(ranges, corner, strict=True)) for corner in far)]
    corners = [centre]
    for name, (low, high) in ranges.items():
        before, corners = corners, []
        for corner in before:
            lower, higher = corner.copy(), corner.copy()
            lower[name], higher[name] = low, high
            corners += lower, higher
    return [centre, *corners] if ranges else corners


def _far_corners(
    work: Evaluation, centre: Point, ranges: Mapping[str, tuple[float, float]]
) -> Iterator[Sequence[float]]:
    """A number rises or falls with each input. A size may wait for several, so all move together too."""
    rising = []
    for name, ends in ranges.items():
        tried = _tried(work, [centre | {name: end} for end in ends])
        rising.append(ends[::-1] if len(tried) == 2 and _is_more(tried[0][1], tried[1][1]) else ends)
    yield from zip(*rising, strict=True)
    yield from zip(*ranges.values(), strict=True)


def _is_more(a: Any, b: Any) -> bool:
    return bool(a > b if isinstance(a, float | str) else abs(a) > abs(b))


def _tried(work: Evaluation, points: Iterable[Point]) -> list[tuple[Point, Any]]:
    results = []
    for point in points:
        try:
            results.append((point, work(point)))
        except FAILURES:  # a formula that fails on a student's values gives no follow-through
            continue
    return results


def power_of_ten(value: float, low: float, high: float) -> int | None:
    """The power of ten by which a value misses a band, if that is all that is wrong with it."""
    if not ((value > 0 and low > 0) or (value < 0 and high < 0)):
        return None
    power = round(math.log10(abs(value)) - (math.log10(abs(low)) + math.log10(abs(high))) / 2)
    return power if 0 < abs(power) <= _MOST_POWER and low <= value / 10.0**power <= high else None


def is_size(value: float, size: float) -> bool:
    return math.isclose(value, size, rel_tol=min(_CONVERSION, 0.01 / (abs(size) or 1)))


def names_size(value: float, size: float) -> bool:
    """4.88 is a fair way to write the size 4.877. But 101 is not 101.5, as it may be a size of its own."""
    if value == size or is_size(value, size):
        return True
    if not (size % 1 and value % 1 and math.isclose(value, size, rel_tol=0.01)):
        return False
    return any(is_size(value, short) for short in short_forms(size))


def short_forms(size: float) -> tuple[float, ...]:
    """Rounded or cut to three figures, or rounded to four."""
    return *three_figures(size), to_figures(size, 4)
