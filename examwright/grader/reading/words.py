"""Reading a box that holds one of a few options."""

import re
from collections.abc import Mapping
from decimal import Decimal

from examwright.grader.reading.characters import is_blank, plain_characters, refuse_spreadsheet_damage
from examwright.grader.reading.result import UnreadableError, WordReading

_YES, _NO = {"yes", "y", "true", "t"}, {"no", "n", "false", "f"}
_NUMBER = re.compile(r"\d*[.,]\d+|\d+")
# Punctuation that means something stays: a minus sign, a decimal point, a mark between two numbers.
_PUNCTUATION = re.compile(r"(?<=[^\W\d])-|(?<=\D)[/:,]|[-/:,](?!\d)|\.(?!\d)|[ _()\[\]{}'\";!]")
_LABEL = re.compile(r"^(?:ans(?:wer)?\b\.? ?[:=]?|use |choose |select )|\(?\bans\b\.?\)?$", re.IGNORECASE)
_BETWEEN = re.compile(r" (?:or|and) |[,;/&|+]", re.IGNORECASE)


def read_word(text: str, options: Mapping[str, str]) -> WordReading:
    """The option that the text names. `options` maps each option to the words printed for it."""
    if text in options:
        return WordReading("value", text)
    try:
        return _read(plain_characters(text), options)
    except UnreadableError as error:
        return WordReading("unreadable", why=str(error))


def _read(text: str, options: Mapping[str, str]) -> WordReading:
    named = [option for option, printed in options.items() if text in (option, plain_characters(printed))]
    if not named and is_blank(text):
        return WordReading("blank")
    named = named or _named(text, options) or _named(_LABEL.sub("", text), options) or _several(text, options)
    if len(named) == 1:
        return WordReading("value", named[0])
    if named:
        shown = " or ".join(options[option] for option in named)
        return WordReading("ambiguous", readings=tuple(named), why=f"{text} can be {shown}")
    refuse_spreadsheet_damage(text)
    raise UnreadableError(f"{text} is not one of the options: {', '.join(options.values())}")


def _named(text: str, options: Mapping[str, str]) -> list[str]:
    written = _bare(text)
    spellings = {
        option: {_bare(plain_characters(words)) for words in (option, printed)} - {""}
        for option, printed in options.items()
    }
    named = [option for option in options if written in spellings[option]]
    yes = [option for option in options if spellings[option] & {"yes", "true"}]
    no = [option for option in options if spellings[option] & {"no", "false"}]
    if named or not (yes and no):
        return named
    if written in _YES:
        return yes
    return no if written in _NO else []


def _several(text: str, options: Mapping[str, str]) -> list[str]:
    """The options in `yes/no` or `A B`. Any other word might be a `not`, so none is passed over."""
    for parts in (_BETWEEN.split(text), text.split()):
        each = [_named(part, options) for part in parts if part.strip()]
        if len(each) > 1 and all(each):
            return list(dict.fromkeys(option for named in each for option in named))
    return []


def _bare(text: str) -> str:
    """Without case, spaces and punctuation, and with `30205.0` as `30205`."""
    text = re.sub(r"(?<=[^\W\d])\.", "", text.casefold().strip()).replace("×", "x").replace("*", "x")
    text = _NUMBER.sub(lambda number: f"{Decimal(number[0].replace(',', '.')).normalize():f}", text)
    return _PUNCTUATION.sub("", text)
