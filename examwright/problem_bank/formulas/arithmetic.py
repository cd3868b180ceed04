"""Operators on floats that ignore floating-point error, so that 0.1 + 0.2 equals 0.3."""

import math
import operator
from collections.abc import Callable
from typing import Any

_SNAP = 1e-9
_CANCELLED = 1e-13  # a sum under this share of its first term is zero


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
    return total - total if abs(total) < _CANCELLED * abs(a) else total


def subtract(a: float, b: float) -> float:
    left = a - b
    return left - left if abs(left) < _CANCELLED * abs(a) else left


def equal(a: Any, b: Any) -> bool:
    return bool(a == b or (not isinstance(a, str) and math.isclose(a, b, rel_tol=_SNAP)))


def snapped(x: float) -> float:
    """The whole number that x differs from only by floating-point error, or else x."""
    whole = round(x)
    miss = abs(x - whole)
    return whole if miss <= _SNAP or miss <= _SNAP * abs(x) else x


def floor(x: float) -> float:
    return float(math.floor(snapped(x)))


def power(base: Any, exponent: Any) -> Any:
    """A real base has only a real power: (-8)**0.5 has no value."""
    try:
        return math.pow(base, exponent)
    except TypeError:  # one of them is complex
        return base**exponent


OPERATORS: dict[str, Callable[..., Any]] = {
    "+": add,
    "-": subtract,
    "*": operator.mul,
    "/": operator.truediv,
    "**": power,
    "%": lambda a, b: 0.0 if snapped(a / b) == floor(a / b) else a % b,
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
