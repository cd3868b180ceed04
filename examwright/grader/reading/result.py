"""What reading a box's text gives."""

from typing import Literal, NamedTuple

Outcome = Literal["value", "blank", "ambiguous", "wrong-dimension", "unreadable"]
DecimalSign = Literal["point", "comma"]


class Reading(NamedTuple):
    """A number in the box's unit, or the reason that there is none."""

    outcome: Outcome
    value: float | None = None
    readings: tuple[float, ...] = ()  # the candidates, when `ambiguous`
    # One unit of the last digit written, in the box's unit: 0.1 for 42.8, and 0 for an exact form
    # such as 1/3. Zeros that end a whole number count only as far as the third figure:
    # 28000 has 100, and 200 has 1.
    last_place: float = 0.0
    why: str = ""  # for a person, when there is no value: "1,250 can be 1250 or 1.25"


class WordReading(NamedTuple):
    """One of a box's options, or a formula in the authors' syntax, or the reason that there is none."""

    outcome: Outcome
    value: str | None = None
    readings: tuple[str, ...] = ()  # the candidates, when `ambiguous`
    why: str = ""


class UnreadableError(Exception):
    """Raised inside the readers only. The message becomes the reading's `why`."""
