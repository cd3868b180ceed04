"""One number with its unit, and the words that students put round it."""

import re
from dataclasses import dataclass
from itertools import product

from examwright.grader.reading.amounts import Amount, read_amount
from examwright.grader.reading.conversion import conversions
from examwright.grader.reading.result import DecimalSign, UnreadableError

_ABOUT = r"approx(?:imately|\.)?|about|around|roughly|nearly|ca\."
_BEFORE = re.compile(
    rf"^(?:(?:(?:{_ABOUT}|ans(?:wer)?\.?|say|use|take|adopt|choose|so|hence|therefore|dia(?:meter|\.)?)"
    r"(?![a-z])|[~∼∴ø⌀∅φ$']|:(?:-(?= ))?) ?)+",
    re.IGNORECASE,
)
_AFTER = re.compile(
    rf"(?: ?\(?(?<![a-z])(?:{_ABOUT}|ans(?:wer)?|say|dia(?:meter)?|long|thick|wide|each|rounded(?: up)?"
    r"|tensile|(?:in )?tension|(?<=[ (])(?:to )?\d ?(?:s\.?f|d\.?p))\.?\)?|[.,!$]| )$",
    re.IGNORECASE,
)
_COMPRESSIVE = re.compile(r" \(?(?:compressive|(?:in )?compression|comp)\.?\)?$", re.IGNORECASE)
_THREAD = re.compile(r"[Mm] ?(\d+(?:[.,]\d)?)(?: ?[x×X*] ?\d+(?:[.,]\d+)?)?(?: (?:bolt|screw|thread)s?)?")
_RATIO = re.compile(r"([\d.,]+) ?(?::|to) ?1")
_IN_TWO_UNITS = [  # a larger unit and sixtieths or twelfths of it
    (re.compile(rf"(-?)(\d+) ?(?:{large})[ -]?(\d[\d./ ]*?) ?(?:{small})"), unit, parts)
    for large, small, unit, parts in (
        ("'|ft|feet|foot", "\"|''|in|inch|inches", "inch", 12),
        ("°|deg", "'|min", "'", 60),
        ("h|hrs?|hours?", "mins?|minutes?", "min", 60),
        ("mins?|minutes?", "s|secs?|seconds?", "s", 60),
    )
]
_MULTIPLES = {"thousand": 1e3, "lakh": 1e5, "million": 1e6, "crore": 1e7, "billion": 1e9}
_MULTIPLE = re.compile(rf"({'|'.join(_MULTIPLES)})s?\b(?! rev) ?", re.IGNORECASE)
_COUNTS = "zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"
_COUNT = re.compile(rf"^(?:{_COUNTS})\b(?![ -](?!$|\w+s$))", re.IGNORECASE)


@dataclass(frozen=True)
class Quantity:
    readings: tuple[Amount, ...]  # in the box's unit
    written_unit: str


def read_quantity(text: str, box_unit: str, decimal: DecimalSign | None) -> Quantity:
    text = _without_remarks(text)
    compressive = _COMPRESSIVE.search(text)
    text = _COMPRESSIVE.sub("", text)
    either_sign = text.startswith(("±", "+/-"))
    text = text.removeprefix("±").removeprefix("+/-")
    amounts, written = _in_two_units(text, decimal) or _amount_and_unit(text, box_unit, decimal)
    senses = conversions(written, box_unit)
    readings = [convert(amount) for amount, convert in product(amounts, senses)]
    if not written and box_unit.startswith("deg") and re.search("π|pi", text):
        readings += [convert(amount) for amount, convert in product(amounts, conversions("rad", box_unit))]
    if either_sign or (compressive and not text.startswith("-")):
        readings += [Amount(-each.value, each.last_place) for each in readings]
    return Quantity(tuple(readings), written)


def _without_remarks(text: str) -> str:
    text = _BEFORE.sub("", text.strip())
    while (shorter := _AFTER.sub("", text)) != text:
        text = shorter
    return unbracketed(text)


def unbracketed(text: str) -> str:
    match = re.fullmatch(r'\(([^()]*)\)|\[(.*)\]|"(.*)"', text)
    return (match[1] or match[2] or match[3] or "").strip() if match else text


def _amount_and_unit(text: str, box_unit: str, decimal: DecimalSign | None) -> tuple[list[Amount], str]:
    if thread := _THREAD.fullmatch(text):
        text = f"{thread[1]} mm"
    elif not box_unit and (ratio := _RATIO.fullmatch(text)):
        text = ratio[1]
    text = _COUNT.sub(lambda count: str(_COUNTS.split("|").index(count[0].lower())), text)
    amounts, rest = read_amount(text, decimal)
    if multiple := _MULTIPLE.match(rest):
        size, rest = _MULTIPLES[multiple[1].lower()], rest[multiple.end() :]
        amounts = [Amount(each.value * size, each.last_place * size) for each in amounts]
    return amounts, unbracketed(rest)


def _in_two_units(text: str, decimal: DecimalSign | None) -> tuple[list[Amount], str] | None:
    """`5 ft 6 in` as 66 inches, and `20°30'` as 1230 minutes."""
    for pattern, unit, parts in _IN_TWO_UNITS:
        if match := pattern.fullmatch(text):
            amounts, rest = read_amount(match[3], decimal)
            if rest:
                raise UnreadableError(f"{match[3]} is not one number")
            sign, whole = -1 if match[1] else 1, float(match[2]) * parts
            return [Amount(sign * (whole + each.value), each.last_place) for each in amounts], unit
    return None
