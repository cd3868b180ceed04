"""A run of digits with its points, commas and spaces."""

import re

from examwright.grader.reading.result import DecimalSign, UnreadableError

NUMERAL = (
    r"(?:[1-9]\d{0,2}(?:(?: \d\d)* \d{3}(?!\d))+|\d+|(?=[.,]\d))"  # 28 278, and India's 1 25 000
    r"(?:[.,]\d+|'\d{3}(?!\d))*"
    r"(?:(?<=[.,]\d{3})(?: \d{3}(?!\d))*(?: \d\d?(?![\d/^*]))?(?![.,]\d))?"  # 0.000 25, but not 3.142 1/s
    r"(?:\.(?![\d.]))?"
)
_ONE_GROUP = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_WHOLE_AND_DECIMALS = re.compile(
    r"(?P<whole>\d*|[1-9]\d{0,2}(?P<gap>[ ',.])(?:(?:\d{3}(?P=gap))*|(?:\d\d(?P=gap))*)\d{3})"
    r"(?:(?!(?P=gap))[.,](?P<decimals>[\d ]*))?"
)


def digits(numeral: str, decimal: DecimalSign | None) -> tuple[str, ...]:
    """Each way to read the numeral, without groups and with a point: `1,250` gives 1250 and 1.250."""
    if match := _ONE_GROUP.fullmatch(numeral):
        grouped, pointed = numeral.replace(match[1], ""), numeral.replace(",", ".")
        if match[1] == ".":
            # Where commas are decimal a point may group, yet calculators there still show a point.
            return (grouped, pointed) if decimal == "comma" else (pointed,)
        return {None: (grouped, pointed), "point": (grouped,), "comma": (pointed,)}[decimal]
    match = _WHOLE_AND_DECIMALS.fullmatch(numeral.removesuffix("."))
    if not match:
        raise UnreadableError(f"{numeral} fits no way of writing a number")
    whole = re.sub(r"\D", "", match["whole"])
    return (f"{whole}.{match['decimals'].replace(' ', '')}" if match["decimals"] else whole,)


def last_place_power(whole: str, decimals: str | None) -> int:
    """The power of ten of the last digit that counts: see `Reading.last_place`."""
    if decimals:
        return -len(decimals)
    beyond_third_figure = whole.lstrip("0")[3:]
    return len(beyond_third_figure) - len(beyond_third_figure.rstrip("0"))
