"""From the readings of a box to what is reported of it: the best, the possible, and the doubts."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from examwright.scans.handwriting.readings import Readings
from examwright.scans.handwriting.strips import Strip
from examwright.scans.handwriting.units import UNKNOWN
from examwright.scans.ink import pixels
from examwright.scans.pages import ScannedBox

_NO_NUMBER = "it does not read as a number"
_UNREAD = "a formula must be read by a person, as must an unclear complex number or vector"
_POSSIBLE = 1e-4  # an alternative's probability, as a share of the likeliest reading's
_POSSIBLE_SHAPE = 1e-5  # if it is as long, and so differs only in the shapes of characters
_RIVAL = 0.2
_RIVAL_OF_ONE_DIGIT = 0.01  # a wrong count is often one digit from the right one, as a wrong measure is not
_MOST_ALTERNATIVES = 60
_SURE = 0.7
_STRAY = 0.004  # a little over the odds that any point, however clear, is a stray dot
_CORRECTED = 0.015  # low, as a digit that hides another is easily taken for a clean one
_PATCHED = 0.1
_ODD_UNIT = 0.1  # the probability of a unit that is not in the list, and so is not among the alternatives
_A_CHARACTER = pixels(2)  # a longer mark is no speck


def answer_of(box: str, readings: Readings, strip: Strip) -> ScannedBox:
    text, odds = readings.best
    doubt = ""
    if readings.no_number > 0.5 or text.endswith(UNKNOWN):
        doubt = _NO_NUMBER
    if readings.patched > _PATCHED or (readings.corrected > 0.5 and (doubt or not text)):
        doubt = "it may be crossed out or overwritten"
    elif not text and not doubt and (odds < _SURE or strip.longest > _A_CHARACTER):
        doubt = "it may or may not be blank"
    others = {
        other: chance / odds
        for other, chance in list(readings.odds.items())[1 : 1 + _MOST_ALTERNATIVES]
        if not other.endswith(UNKNOWN)
    }
    rival = _RIVAL_OF_ONE_DIGIT if len(text) == 1 else _RIVAL
    possible = {
        other: share
        for other, share in others.items()
        if share > (_POSSIBLE_SHAPE if len(other) == len(text) else _POSSIBLE)
    }
    if strip.has_spaced_dot and possible.get(pointless := text.replace(".", ""), 1) < _STRAY:
        del possible[pointless]
    is_corrected = readings.corrected > _CORRECTED
    has_odd_unit = sum(chance for each, chance in readings.odds.items() if each.endswith(UNKNOWN)) > _ODD_UNIT
    return ScannedBox(
        box,
        text.removesuffix(UNKNOWN).strip(),
        possible,
        doubt,
        tuple(other for other, share in others.items() if share > rival),
        strip.is_cut or (bool(text) and (odds < _SURE or is_corrected or has_odd_unit)),
    )


def on_a_line(read: ScannedBox, has_writing: bool) -> ScannedBox:
    """A complex number or a vector has too many near readings to list, and a formula is not read at all."""
    if read.text and not read.doubt:
        return replace(read, is_shaky=True)
    return ScannedBox(read.box, "", doubt=_UNREAD if has_writing else "")


def with_power(number: ScannedBox, power: ScannedBox) -> ScannedBox:
    def join(text: str, exponent: str) -> str:
        digits, space, unit = text.partition(" ")
        return f"{digits}e{exponent}{space}{unit}"

    return _joined(number, power, join, "there is a power of ten but no number")


def with_unit(number: ScannedBox, unit: ScannedBox) -> ScannedBox:
    """From a box of its own. The student may have written it after the number too."""
    unit = replace(unit, doubt=unit.doubt.replace(_NO_NUMBER, "the unit cannot be read"))
    return _joined(
        number,
        unit,
        lambda text, own: f"{text.removesuffix(f' {own}')} {own}",
        "there is a unit but no number",
    )


def _joined(
    number: ScannedBox, more: ScannedBox, joint: Callable[[str, str], str], if_alone: str
) -> ScannedBox:
    def join(first: str, second: str) -> str:
        return joint(first, second) if first and second else first

    def vary(firsts: Mapping[str, float], seconds: Mapping[str, float]) -> dict[str, float]:
        varied = likeliest_first(
            *((join(each, more.text), odds) for each, odds in firsts.items()),
            *((join(number.text, each), odds) for each, odds in seconds.items()),
        )
        return {each: odds for each, odds in varied.items() if each != text}

    text = join(number.text, more.text)
    return ScannedBox(
        number.box,
        text,
        vary(number.alternatives, more.alternatives),
        number.doubt or more.doubt or (if_alone if more.text and not number.text else ""),
        tuple(vary(dict.fromkeys(number.rivals, 1), dict.fromkeys(more.rivals, 1))),
        number.is_shaky or more.is_shaky,
    )


def replaced(first: ScannedBox, second: ScannedBox) -> ScannedBox:
    """Anything in a box's replacement cells takes the place of its first answer."""
    if second.is_blank:
        return replace(
            first,
            alternatives={**first.alternatives, **dict.fromkeys(second.rivals, 1)},
            rivals=first.rivals + second.rivals,
            is_shaky=first.is_shaky or second.is_shaky,
        )
    # If the replacement is only a slip of the pen, the first answer stands.
    is_slight = len(second.text) == 1 and second.text.isdigit() and not first.is_blank
    return replace(
        second,
        alternatives=likeliest_first(
            *((text or first.text, odds) for text, odds in second.alternatives.items())
        ),
        rivals=tuple(text or first.text for text in second.rivals),
        is_shaky=second.is_shaky or (is_slight and not first.doubt),
    )


def likeliest_first(*readings: tuple[str, float]) -> dict[str, float]:
    """A text that comes twice has the better of its odds."""
    ranked: dict[str, float] = {}
    for text, odds in sorted(readings, key=lambda each: -each[1]):
        ranked.setdefault(text, odds)
    return ranked
