"""Units as authors declare them. Pint is asked once for each, and the rest is floats."""

import json
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path
from typing import Any

# What Pint says of the usual units, as it is slow to load. tools/common_units.py writes the file.
COMMON_UNITS = Path(__file__).with_name("common_units.json")

_BASES = ("[mass]", "[length]", "[time]", "[temperature]", "[current]", "[substance]", "[luminosity]")
_BASE_SYMBOLS = ("kg", "m", "s", "K", "A", "mol", "cd")

# A power is one plain number, so Pint never meets `m**9**9**9`.
_POWER = r"(?:\*\*|\^)\s*(?:-?\d{1,2}(?:\.\d{1,4})?|\(-?\d{1,2}(?:/\d)?\))(?!\s*(?:\*\*|\^|[\d.]))"
_UNIT_TEXT = re.compile(rf"(?:[^\W\d]\w*+|°[CF]?|%|1(?=\s*/)|[*/·( ](?!\*)|\)|{_POWER})*+")

# Pint knows these, as something that no engineer means by them.
_FALSE_FRIENDS = {"Nm": "N*m", "kNm": "kN*m", "Nmm": "N*mm", "mil": "thou", "mils": "thou"}
_FALSE_FRIENDS |= dict.fromkeys(("ton", "tons"), "tonne, short_ton or long_ton")
_FALSE_FRIENDS |= {"cfm": "ft**3/min", "PS": "metric_horsepower", "Pas": "Pa*s", "mPas": "mPa*s", "Ns": "N*s"}
# Pint lacks these, or spells them otherwise. They are found in any case of letters.
_SPELLINGS = {
    name.lower(): name for name in ("kPa", "MPa", "GPa", "kN", "kW", "kJ", "Hz", "kHz", "rpm", "uF")
}
_SPELLINGS |= {"ohm": "ohm", "kohm": "kohm", "plf": "lbf/ft", "klf": "kip/ft", "gpm": "gal/min"}
_SPELLINGS |= {"psf": "lbf/ft**2", "ksf": "kip/ft**2", "pcf": "lbf/ft**3"}
# A book means W/(m K) by W/m K, and Pint means W K/m.
_LOOSE_DIVISOR = re.compile(
    rf"([^/()]+)/\s*(°?[^\W\d²³]++(?:{_POWER}|[²³])?+)[\s*·]*([^\W\d][^/()]*|°[^/()]+)"
)
# Pint has a cycle as 2π radians, and decibels on a logarithmic scale. Here each only labels a number.
_LABELS = re.compile(r"\b(?:(?P<cycle_count>cycles?)|(?P<decibel_count>dB|decibels?))\b")


@dataclass(frozen=True)
class Dimension:
    """Powers of mass, length, time, temperature, current, amount and luminous intensity."""

    powers: tuple[Fraction, ...] = (Fraction(0),) * len(_BASES)

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, power: Fraction | int) -> "Dimension":
        return Dimension(tuple(a * power for a in self.powers))

    def __str__(self) -> str:
        if self in _NAMED:
            return _NAMED[self]
        parts = zip(_BASE_SYMBOLS, self.powers, strict=True)
        return "in " + "*".join(base if p == 1 else f"{base}**{float(p):g}" for base, p in parts if p)


PLAIN = Dimension()
_MASS, _LENGTH, _TIME, TEMPERATURE, _CURRENT, *_ = (
    Dimension(tuple(Fraction(base == own) for base in _BASES)) for own in _BASES
)
_FORCE = _MASS * _LENGTH / _TIME**2
_WATT = _FORCE * _LENGTH / _TIME

# Without Pint, which a worker that only marks would otherwise take half a second to load.
_NAMED = {
    PLAIN: "a plain number",
    _LENGTH: "a length",
    _LENGTH**2: "an area",
    _LENGTH**3: "a volume",
    _MASS: "a mass",
    _TIME: "a time",
    _TIME**-1: "a rate",
    _LENGTH / _TIME: "a speed",
    _LENGTH / _TIME**2: "an acceleration",
    _FORCE: "a force",
    _FORCE / _LENGTH: "a force per length",
    _FORCE * _LENGTH: "a torque or energy",
    _WATT: "a power",
    _FORCE / _LENGTH**2: "a stress or pressure",
    TEMPERATURE: "a temperature",
    _CURRENT: "a current",
    _WATT / _CURRENT: "a voltage",
    _WATT / _CURRENT**2: "a resistance",
}


@dataclass(frozen=True)
class Unit:
    """`value * factor + offset` is in SI, with angles in radians: one rpm is 2π/60."""

    text: str
    dimension: Dimension
    factor: float
    offset: float
    angle: Fraction  # the power of angle in it, which tells rpm and rad/s from 1/s and Hz
    parts: tuple[tuple[str, float], ...]  # symbols and their powers, in the author's order

    def to_si(self, value: float) -> float:
        return value * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor

    @property
    def is_difference(self) -> bool:
        """Whether it says that it is a difference of temperature, as delta_degC does and K does not."""
        return "delta" in self.text or "Δ" in self.text

    @cached_property
    def label(self) -> str:
        """As plain text: `N m`, `kg/m^3`, `W/(m^2 K)`."""
        above = [_raised(symbol, power) for symbol, power in self.parts if power > 0]
        below = [_raised(symbol, -power) for symbol, power in self.parts if power < 0]
        if not below:
            return " ".join(above)
        return f"{' '.join(above) or '1'}/" + (below[0] if len(below) == 1 else f"({' '.join(below)})")


def _raised(symbol: str, power: float) -> str:
    return symbol if power == 1 else f"{symbol}^{power:g}"


class UnknownUnitError(ValueError):
    """The text names no unit. The message is the remedy."""


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("@alias turn = rev")
    for definition in ("cycle_count = 1", "decibel_count = 1", "volt_ampere_reactive = V * A = var"):
        registry.define(definition)
    registry.Quantity(1.0, "mm").to_base_units()
    return registry


_SYMBOLS = {
    "degree": "°",
    "percent": "%",
    "turn": "rev",
    "hour": "h",
    "degree_Celsius": "°C",
    "degree_Fahrenheit": "°F",
    "delta_degree_Celsius": "°C",
    "delta_degree_Fahrenheit": "°F",
    "liter": "L",
    "year": "yr",
    "thou": "thou",
    "cycle_count": "cycles",
    "decibel_count": "dB",
}


@cache
def _common_units() -> dict[str, list[Any]]:
    return dict(json.loads(COMMON_UNITS.read_bytes()))


@cache
def unit(text: str) -> Unit:
    """The unit that an author's text names. Never pass it a student's text."""
    if not text.strip():
        return Unit("", PLAIN, 1.0, 0.0, Fraction(0), ())
    if facts := _common_units().get(text):
        powers, factor, offset, angle, parts = facts
        dimension = Dimension(tuple(map(Fraction, powers.split())))
        return Unit(text, dimension, factor, offset, Fraction(angle), tuple(map(tuple, parts)))
    for word in re.findall(r"[A-Za-z_]+", text):
        if word in _FALSE_FRIENDS:
            raise UnknownUnitError(f"Write {_FALSE_FRIENDS[word]} for {word}.")
    remedy = "Mind the capitals, and write it as in mm, MPa, N*m, kg/m**3, rpm, degree or degC."
    _registry()  # here, so that a broken Pint is not reported as an unknown unit
    if len(text) > 100:
        raise UnknownUnitError(remedy)
    if not _LOOSE_DIVISOR.fullmatch(text) and (found := _known(text)):
        return found
    meant = _respelt(text)
    raise UnknownUnitError(f"Did you mean {meant}?" if _known(meant) else remedy)


def _respelt(text: str) -> str:
    """Rewrite a unit from a book, such as ft-lb, N.m, in4 or W/m K, in the syntax of problem files."""
    text = re.sub(r"\blb(?=-)|(?<=-)lbs?\b", "lbf", text)
    text = re.sub(r"(?<=\w)[-.](?=[^\W\d])", "*", text)
    text = re.sub(r"(?<=[A-Za-z])(?=\d)", "**", text)
    text = re.sub(r"[A-Za-z]+", lambda word: _SPELLINGS.get(word[0].lower(), word[0]), text)
    loose = _LOOSE_DIVISOR.fullmatch(text)
    return loose.expand(r"\1/(\2*\3)") if loose else text


def _known(text: str) -> Unit | None:
    try:
        return ask_pint(text) if _UNIT_TEXT.fullmatch(text) else None
    except Exception:  # Pint's parser raises many kinds, its own and Python's.
        return None


def ask_pint(text: str) -> Unit:
    registry = _registry()
    parsed = registry.parse_units(_LABELS.sub(lambda found: str(found.lastgroup), text))
    zero, one = (registry.Quantity(value, parsed).to_base_units() for value in (0.0, 1.0))
    is_logarithmic = zero.magnitude != 0 and dict(one.dimensionality) != {"[temperature]": 1}
    if is_logarithmic or set(one.dimensionality) - set(_BASES):
        raise ValueError(text)
    return Unit(
        text=text,
        dimension=Dimension(tuple(_ratio(one.dimensionality.get(base, 0)) for base in _BASES)),
        factor=float(f"{registry.get_base_units(parsed)[0]:.15g}"),
        offset=float(zero.magnitude),
        angle=_ratio(dict(one.unit_items()).get("radian", 0)),
        parts=tuple(
            (_SYMBOLS.get(name) or registry.get_symbol(name), float(power))
            for name, power in registry.Quantity(1, parsed).unit_items()
        ),
    )


def _ratio(power: float) -> Fraction:
    return Fraction(power).limit_denominator(1000)
