"""The values that givens and steps take, and the ways an author writes them."""

import cmath
import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, cast

from examwright import limits
from examwright.problem_bank.formulas.functions import COMPLEX, VECTORS
from examwright.problem_bank.formulas.functions.vectors import COMPOUND, Vector, components, each_component
from examwright.problem_bank.formulas.tree import FormulaError
from examwright.problem_bank.units import Unit, UnknownUnitError, unit

# A number in its declared unit, a word, or the formula of an `expression` step. The steps of kind `complex`
# and `vector` have values of their own (`COMPOUND`), which the functions here take too.
Value = float | str
Values = Mapping[str, Value]

NUMBER = r"[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d{1,3})?"
_RANGE = re.compile(rf"\s*({NUMBER})\s*\.\.\s*({NUMBER})(?:\s+step\s+({NUMBER}))?\s*")
_QUANTITY = re.compile(rf"\s*({NUMBER})\s*\[?([^\[\]]*)\]?\s*")
_RANGE_REMEDY = 'Write a range as "10..60 step 2.5", or a list as [720, 960, 1440].'


def plain(value: Value | complex | Vector) -> str:
    """As text, without the dust of floating point: 30, 0.25, lap, 3+4j, (3, 4, 5)."""
    if isinstance(value, COMPOUND):
        parts = [plain(each) for each in components(value)]
        return (
            f"({', '.join(parts)})" if isinstance(value, Vector) else "+".join(parts).replace("+-", "-") + "j"
        )
    return value if isinstance(value, str) else f"{value + 0.0:.12g}"


def to_figures(value: float, figures: int) -> float:
    if isinstance(value, COMPOUND):
        return cast(float, each_component(partial(to_figures, figures=figures), value))
    return float("%.*g" % (figures, value))  # noqa: UP031  (twice as quick as a nested format)


def same(a: Value, b: Value) -> bool:
    if isinstance(a, str) or isinstance(b, str):
        return a == b
    if isinstance(a, COMPOUND) or isinstance(b, COMPOUND):
        return type(a) is type(b) and len(components(a)) == len(components(b)) and abs(a - b) <= 1e-9 * abs(a)
    return math.isclose(a, b, rel_tol=1e-9)


def to_stored(value: complex) -> dict[str, float]:
    """A complex number, for `json.dumps`. A vector is stored as a list."""
    return {"re": value.real, "im": value.imag}


def from_stored(value: Any) -> Any:
    if type(value) is float:
        return value
    if isinstance(value, dict):
        return complex(value["re"], value["im"])
    return Vector(value) if isinstance(value, list) else value


def compound(text: str) -> Any:
    """An author's `3+4j`, `5∠53.1°` or `(3, 4, 5)`. None for any other text."""
    bare = text.replace(" ", "")
    if re.fullmatch(rf"\({NUMBER}(?:,{NUMBER}){{1,2}}\)", bare):
        return Vector(map(float, bare[1:-1].split(",")))
    if found := re.fullmatch(rf"({NUMBER})∠({NUMBER})°", bare):
        return cmath.rect(float(found[1]), math.radians(float(found[2])))
    return complex(bare) if re.fullmatch(rf"(?:{NUMBER}(?=[-+]))?{NUMBER}j", bare) else None


def compound_of(form: str, written: Value) -> Value:
    value = compound(written) if isinstance(written, str) else complex(written)
    if value is None or form != (VECTORS[len(value) - 2] if isinstance(value, Vector) else COMPLEX):
        raise FormulaError(
            f"is {plain(written)}, which is not {form}", 'Write it as in "3+4j" or "(3, 4, 5)".'
        )
    return cast(Value, value)


def known_unit(text: str) -> Unit:
    try:
        return unit(text.strip())
    except UnknownUnitError as error:
        raise FormulaError(f"has the unknown unit {text}", str(error)) from error


def quantity(text: str) -> tuple[float, Unit]:
    """`20`, `20 kW` or `20[kW]`."""
    found = _QUANTITY.fullmatch(text)
    if found is None or not math.isfinite(float(found[1])):
        raise FormulaError(f"is {text}, which is not a number", "Write one such as 20, or 20 kW.")
    return float(found[1]), known_unit(found[2])


def number_in(declared: Unit, written: Value) -> float:
    """A bare number is in the declared unit already."""
    if not isinstance(written, str):
        return float(written)
    number, own = quantity(written)
    if not own.text:
        return number
    if own.dimension != declared.dimension or own.angle != declared.angle:
        raise FormulaError(
            f"is in {own.label}, which does not convert to {declared.label or 'a plain number'}",
            "Give the bare number, or a unit of the same kind.",
        )
    return to_figures(declared.from_si(own.to_si(number)), 12)


def ends(text: str) -> tuple[float, float]:
    low, high, _ = _range(text)
    return float(low), float(high)


def bounds(text: str) -> tuple[float, float]:
    """A range that may be open at one end, as `1..` is."""
    low, dots, high = (part.strip() for part in text.partition(".."))
    if dots and bool(low) != bool(high):
        end, _ = ends(f"{low or high}..{low or high}")
        return (end, math.inf) if low else (-math.inf, end)
    return ends(text)


def series(written: str | Sequence[Value]) -> tuple[Value, ...]:
    """Every value of a range or a list, once."""
    if isinstance(written, str):
        return _every_value(*_range(written))
    if not written:
        raise FormulaError("is an empty list", _RANGE_REMEDY)
    if len({isinstance(each, str) for each in written}) > 1:
        raise FormulaError("mixes words and numbers", "Put quotes on all of them, or on none.")
    return tuple(dict.fromkeys(each if isinstance(each, str) else float(each) for each in written))


def _range(text: str) -> tuple[Decimal, Decimal, Decimal | None]:
    found = _RANGE.fullmatch(text)
    if found is None or not all(math.isfinite(float(each or 0)) for each in found.groups()):
        raise FormulaError(f"is {text}, which is not a range", _RANGE_REMEDY)
    low, high = Decimal(found[1]), Decimal(found[2])
    if low > high:
        raise FormulaError(f"runs backwards, from {low} to {high}", "Put the lower end first.")
    return low, high, None if found[3] is None else Decimal(found[3])


def places_of(text: str) -> int:
    """The decimal places of a number, or of a range, that is written with a trailing zero. Otherwise 0."""
    decimals = re.findall(r"(?<!\.)\.(\d+)(?![\deE])", text)
    return max(map(len, decimals)) if any(each.endswith("0") for each in decimals) else 0


def _every_value(low: Decimal, high: Decimal, step: Decimal | None) -> tuple[float, ...]:
    if step is None and low == int(low) and high == int(high):
        step = Decimal(1)
    if step is None or step <= 0:
        raise FormulaError("needs a step above zero", _RANGE_REMEDY)
    count = int((high - low) / step) + 1
    if count > limits.RANGE_VALUES:
        raise FormulaError(f"has more than {limits.RANGE_VALUES:,} values", "Take a larger step.")
    return tuple(float(low + index * step) for index in range(count))
