"""Reading a formula as a student types it, into the explicit syntax that authors use."""

import re
from collections.abc import Sequence

from examwright.grader.reading.characters import is_blank, plain_characters, refuse_spreadsheet_damage
from examwright.grader.reading.formulas.grammar import Parser
from examwright.grader.reading.formulas.tokens import tokens
from examwright.grader.reading.latex import without_latex
from examwright.grader.reading.result import UnreadableError, WordReading

_MOST_READINGS = 32
_FRACTION = re.compile(r"(?<!\d)[¼-¾⅐-⅞]")  # bracketed, so that ½mv² has one reading
_AFTER = re.compile(r"(?: \(?ans(?:wer)?\.?\)?|[.,;])$", re.IGNORECASE)
_NAME = r"∂? ?[^\W\d][\w ]*[*']*(?:\([\w, ]+\))?"
_LABEL = re.compile(rf"∴? ?(?:{_NAME}(?:/ ?{_NAME})?|\\ ?\{{{_NAME}\}} ?\{{{_NAME}\}}[\w ]*)")


def read_formula(text: str, symbols: Sequence[str]) -> WordReading:
    """The formula in Python's syntax, using only `symbols`, numbers, `pi` and the authors' functions."""
    try:
        readings = _readings(plain_characters(_FRACTION.sub(r"(\g<0>)", text)), symbols)
    except UnreadableError as error:
        return WordReading("unreadable", why=str(error))
    if len(readings) > 1:
        return WordReading("ambiguous", readings=readings, why=f"it can be {' or '.join(readings)}")
    return WordReading("value", readings[0]) if readings else WordReading("blank")


def _readings(text: str, symbols: Sequence[str]) -> tuple[str, ...]:
    if is_blank(text) and not (text[:1] in symbols and text[-1:] in symbols):  # n/a can be a formula
        return ()
    refuse_spreadsheet_damage(text)
    sides = _sides(without_latex(_AFTER.sub("", text)))
    return tuple(dict.fromkeys(parse for side in sides for parse in _parses(side, symbols)))


def _sides(text: str) -> list[str]:
    """The sides of an equation that are formulas: of `dP/dv = a - b = 0`, only `a - b`."""
    sides = [side.strip() for side in re.split(":?=|[:≈]", text)]
    if len(sides) > 1 and (not sides[0] or _LABEL.fullmatch(sides[0])):
        sides = sides[1:]
    elif len(sides) > 1 and sides[1:] != ["0"]:
        raise UnreadableError(f"it is an equation for {sides[0]}, where a formula is wanted")
    return sides[:-1] if len(sides) > 1 and sides[-1] == "0" else sides


def _parses(text: str, symbols: Sequence[str]) -> list[str]:
    """Parses the text once for each way of settling its doubtful places."""
    parses, faults = [], []
    untried: list[list[int]] = [[]]
    for settled in untried:
        if len(untried) > _MOST_READINGS:
            raise UnreadableError("it can be read in too many ways: it needs brackets")
        choices = _Choices(settled, untried)
        try:
            parses.append(Parser(tokens(text, symbols, choices), choices).formula())
        except UnreadableError as fault:
            faults.append(fault)
    if not parses:
        raise faults[0]
    return parses


class _Choices:
    """Steers one parse: replays the `settled` choices, then takes each first option and queues the rest."""

    def __init__(self, settled: list[int], untried: list[list[int]]) -> None:
        self.settled, self.untried = settled, untried
        self.made: list[int] = []

    def __call__(self, ways: int) -> int:
        if len(self.made) < len(self.settled):
            self.made.append(self.settled[len(self.made)])
        else:
            self.untried += [[*self.made, other] for other in range(1, ways)]
            self.made.append(0)
        return self.made[-1]
