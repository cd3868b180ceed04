"""Numbers, units and values. No number has a thousands separator, which could be read as a decimal sign."""

import cmath
import math
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from examwright.problem_bank.formulas.functions.vectors import COMPOUND, components, each_component
from examwright.problem_bank.problem import Given
from examwright.problem_bank.units import Unit
from examwright.templates.tex.escaping import SYMBOLS

FIGURES = 4
EXACT_FIGURES = 8
EVERY_FIGURE = 12  # any more would show floating-point error
IMAGINARY = r"\mathrm{j}"
_STATED_FIGURES = 6
_NUDGE = 1 + 1e-14
_PLAIN_POWERS = range(-4, 7)  # 0.0001 to 9999999 print without a power of ten
_CLOSE = ("", r"\%", SYMBOLS["°"])
_IN_UNITS = str.maketrans(SYMBOLS | {"%": r"\%", "_": r"\_"})


def rounded(value: Any, figures: int) -> Any:
    """Halves go away from zero, as they do by hand, though a float may lie just below one."""
    if isinstance(value, COMPOUND):
        return each_component(lambda each: rounded(each, figures), value)
    return float("%.*g" % (figures, value * _NUDGE)) + 0.0  # noqa: UP031  (quicker than a nested format)


@lru_cache(maxsize=4096, typed=True)
def own_figures(value: float) -> int:
    """How many figures print the value exactly (at least four); or four, if eight are not enough."""
    ending = (n for n in range(FIGURES, EXACT_FIGURES + 1) if _is_exact(rounded(value, n), value))
    return next(ending, FIGURES)


@lru_cache(maxsize=4096, typed=True)  # a value is printed again in each step that uses it
def clear_of_a_half(value: float, figures: int) -> int:
    """`figures`, or one more if the value lies halfway, as 9.6875 does, and could round either way."""
    return figures + bool(rounded(value * (1 - 1e-10), figures) != rounded(value * (1 + 1e-10), figures))


@lru_cache(maxsize=16_384, typed=True)
def number_maths(value: Any, figures: int, decimal: str | None) -> str:
    """Trailing zeros are kept only where the value was rounded: 2.5, but 2.500 for 2.5001."""
    if isinstance(value, COMPOUND):
        return _compound_maths(value, figures, decimal)
    near = rounded(value, figures)
    digits, _, exponent = f"{near:.{figures - 1}e}".partition("e")
    power = int(exponent)
    if power in _PLAIN_POWERS:
        digits, power = f"{near:.{max(figures - 1 - power, 0)}f}", 0
    if "." in digits and (figures >= EVERY_FIGURE or _is_exact(near, value)):
        digits = digits.rstrip("0").rstrip(".")
    digits = with_decimal_sign(digits, decimal)
    return rf"{digits}\times10^{{{power}}}" if power else digits


def _compound_maths(value: Any, figures: int, decimal: str | None) -> str:
    """`(3, 4, 5)` or `(3+4j)`. The brackets keep it whole before a unit or within a product."""
    parts = [number_maths(each, figures, decimal) for each in components(each_component(float, value))]
    if not isinstance(value, complex):
        return "(" + (r";\ " if decimal == "comma" else r",\ ").join(parts) + ")"
    real, imaginary = parts
    if "0" in parts:
        return real if imaginary == "0" else imaginary + IMAGINARY
    return f"({real}{'' if value.imag < 0 else '+'}{imaginary}{IMAGINARY})"


def polar_maths(value: Any, figures: int, decimal: str | None) -> str:
    size, angle = (number_maths(x, figures, decimal) for x in (abs(value), math.degrees(cmath.phase(value))))
    return rf"{size}\angle {{{angle}}}{SYMBOLS['°']}"


def _is_exact(near: float, value: float) -> bool:
    return abs(near - value) <= 1e-12 * abs(value)


def with_decimal_sign(digits: str, decimal: str | None) -> str:
    return digits.replace(".", "{,}") if decimal == "comma" else digits


def given_maths(value: float, unit: Unit, decimal: str | None) -> str:
    """A value with all its figures, and its unit."""
    return number_maths(value, EVERY_FIGURE, decimal) + unit_suffix(unit)


def stated_maths(given: Given, value: Any, decimal: str | None) -> str:
    """A given as its author wrote it: with its trailing zeros, or as a size and an angle."""
    if isinstance(value, COMPOUND):
        is_polar = given.formula is not None and getattr(given.formula.node, "function", "") == "polar"
        maths = (polar_maths if is_polar else number_maths)(value, _STATED_FIGURES, decimal)
    elif value in given.places:
        maths = with_decimal_sign(f"{value:.{given.places[value]}f}", decimal)
    else:
        return given_maths(value, given.unit, decimal)
    return maths + unit_suffix(given.unit)


def result_maths(value: float, unit: Unit, decimal: str | None) -> str:
    return number_maths(value, FIGURES, decimal) + unit_suffix(unit)


def unit_suffix(unit: Unit) -> str:
    """What follows a number: a thin space and the unit, but no space before ° or %."""
    maths = _unit(unit.parts)
    return maths if maths in _CLOSE else rf"\,{maths}"


def unit_maths(unit: Unit) -> str:
    return _unit(unit.parts)


def lone_unit_maths(unit: Unit) -> str:
    """A unit printed beside a box. Degrees are spelt `deg`, as a lone ° is easy to miss."""
    return r"\mathrm{deg}" if unit.label == "°" else unit_maths(unit)


@cache
def _unit(parts: tuple[tuple[str, float], ...]) -> str:
    above = [_raised(symbol, power) for symbol, power in parts if power > 0]
    below = [_raised(symbol, -power) for symbol, power in parts if power < 0]
    if not above:  # 5 1/s could be read as a mixed number
        above, below = [_raised(symbol, power) for symbol, power in parts], []
    top, bottom = r"\,".join(above), r"\,".join(below)
    if len(below) > 1:
        bottom = f"({bottom})"
    maths = f"{top}/{bottom}" if below else top
    return maths if maths in _CLOSE else rf"\mathrm{{{maths}}}"


def _raised(symbol: str, power: float) -> str:
    maths = symbol.translate(_IN_UNITS)
    if power == 1:
        return maths
    base = f"{{{maths}}}" if maths.endswith("}") else maths
    return f"{base}^{{{Fraction(power).limit_denominator(1000)}}}"
