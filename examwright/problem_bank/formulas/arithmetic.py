"""Operators and functions on floats, made safe against the dust of floating point."""

import math
import operator
from collections.abc import Callable
from typing import Any

_SNAP = 1e-9


class NoValueError(ValueError):
    """A formula has no value here. The message says why."""


# What working out a formula can raise: `math` reports a bad argument as a ValueError.
FAILURES = (ArithmeticError, ValueError)


def reason(error: Exception) -> str:
    if isinstance(error, NoValueError):
        return str(error)
    if isinstance(error, ZeroDivisionError):
        return "it divides by zero"
    return "it is too large" if isinstance(error, OverflowError) else "it is not a real number"


def add(a: float, b: float) -> float:
    total = a + b
    return 0.0 if abs(total) < 1e-13 * abs(a) else total


def subtract(a: float, b: float) -> float:
    return add(a, -b)


def equal(a: Any, b: Any) -> bool:
    return bool(a == b or (not isinstance(a, str) and math.isclose(a, b, rel_tol=_SNAP)))


def _snapped(x: float) -> float:
    """0.035 / 0.005 is 7, and not a little more."""
    whole = round(x)
    return whole if abs(x - whole) <= _SNAP * max(1.0, abs(x)) else x


def floor(x: float) -> float:
    return float(math.floor(_snapped(x)))


def _round(x: float, places: float = 0.0) -> float:
    """Halves go away from zero, as they do by hand."""
    scale = math.pow(10, places)
    return math.copysign(floor(abs(x) * scale + 0.5), x) / scale


def _trigonometric(function: Callable[[float], float]) -> Callable[[float], float]:
    def clean(angle: float) -> float:
        ratio = function(angle)
        if abs(ratio) > 1e13:
            raise NoValueError("it takes the tangent of a right angle")
        return 0.0 if abs(ratio) < 1e-14 * abs(angle) else ratio

    return clean


def _root(gap: Callable[[float], float], low: float, high: float) -> float:
    at_low, at_high = gap(low), gap(high)
    if at_low == 0 or at_high == 0:
        return low if at_low == 0 else high
    if (at_low > 0) == (at_high > 0):
        raise NoValueError("its equation has the same sign at both ends of the search")
    for _ in range(200):
        middle = (low + high) / 2
        at_middle = gap(middle)
        if at_middle == 0 or abs(high - low) <= 1e-14 * abs(middle):
            break
        low, high = (middle, high) if (at_middle > 0) == (at_low > 0) else (low, middle)
    if abs(at_middle) > 1e-6 * max(abs(at_low), abs(at_high)):
        raise NoValueError("its equation jumps across zero, and has no root there")
    return middle


def _slope(function: Callable[[float], float], at: float) -> float:
    """The five-point rule: good to about ten figures, and bounded in time whatever a student wrote."""
    h = 1e-3 * (abs(at) or 1.0)
    rise = 8 * (function(at + h) - function(at - h)) - function(at + 2 * h) + function(at - 2 * h)
    return rise / (12 * h)


OPERATORS: dict[str, Callable[..., Any]] = {
    "+": add,
    "-": subtract,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "%": lambda a, b: 0.0 if _snapped(a / b) == floor(a / b) else a % b,
    "negative": operator.neg,
    "not": operator.not_,
}
SIGNS: dict[str, Callable[[Any, Any], bool]] = {
    "==": equal,
    "!=": lambda a, b: not equal(a, b),
    "<": lambda a, b: a < b and not equal(a, b),
    ">": lambda a, b: a > b and not equal(a, b),
    "<=": lambda a, b: a <= b or equal(a, b),
    ">=": lambda a, b: a >= b or equal(a, b),
}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sin": _trigonometric(math.sin),
    "cos": _trigonometric(math.cos),
    "tan": _trigonometric(math.tan),
    "asin": lambda x: math.asin(_snapped(x) if abs(x) > 1 else x),
    "acos": lambda x: math.acos(_snapped(x) if abs(x) > 1 else x),
    "atan": math.atan,
    "atan2": math.atan2,
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "abs": abs,
    "min": min,
    "max": max,
    "clamp": lambda x, low, high: min(max(x, low), high),
    "ceil": lambda x: -floor(-x) + 0.0,
    "floor": floor,
    "round": _round,
    "revs": lambda turning: turning / math.tau,
}
# These take a formula as a function of one of its names.
OF_A_FORMULA: dict[str, Callable[..., float]] = {"root": _root, "diff": _slope}
