"""Reading a box's text as its shape asks."""

from typing import NamedTuple

from examwright.generator.exam import Box
from examwright.grader.marks import Answer
from examwright.grader.reading.formulas import read_formula
from examwright.grader.reading.numbers import read_number
from examwright.grader.reading.result import DecimalSign, Reading, WordReading
from examwright.grader.reading.words import read_word
from examwright.problem_bank.kinds import Expression
from examwright.problem_bank.values import Value, plain


class Writing(NamedTuple):
    """A value, or else a doubt, or else a blank."""

    value: Value | None = None
    last_place: float = 0.0
    doubt: str = ""
    guesses: tuple[Value, ...] = ()  # what it may be, when in doubt


BLANK = Writing()


def read_box(box: Box, answer: Answer, decimal: DecimalSign | None) -> Writing:
    writing = _read(box, answer.text, "point" if answer.is_scanned else decimal) if answer.text else BLANK
    if not answer.doubt:
        return writing
    return Writing(doubt=answer.doubt, guesses=() if writing.value is None else (writing.value,))


def _read(box: Box, text: str, decimal: DecimalSign | None) -> Writing:
    rule = box.step.rule
    reading: Reading | WordReading
    if isinstance(rule, Expression):
        reading = read_formula(text, rule.symbols)
    elif rule.options:
        reading = read_word(text, box.options)
        if reading.value is not None:
            return Writing(next(option for option in rule.options if plain(option) == reading.value))
        return Writing(doubt=reading.why or reading.outcome) if reading.outcome != "blank" else BLANK
    else:
        reading = read_number(text, box.step.unit.text, decimal)
        if reading.outcome == "value":
            return Writing(reading.value, reading.last_place)
    if reading.outcome in ("value", "blank"):
        return Writing(reading.value)
    return Writing(doubt=reading.why or reading.outcome, guesses=reading.readings)
