"""The QR code on every page."""

import re
from dataclasses import replace
from functools import cache

from examwright.generator.geometry import PageCode
from examwright.templates.drawing import literal
from examwright.templates.escaping import latex

# Version 2 holds the longest page code. A fixed mask spares the encoder from trying all eight.
_VERSION, _MODULES, _MASK = 2, 25, 2
_LONGEST_AT_LEVEL_Q = 29  # such a code survives the loss of a quarter of it; a longer one, of 15%
_DIGITS = bytes.maketrans(b"\0\1", b"01")


def qr_box(code: PageCode, size_mm: float) -> str:
    """A LaTeX box of this width and height. Leave 2 mm of white round it."""
    drawing = literal(f"0 g {qr_drawing(code)}", size_mm / _MODULES)
    return latex(rf"\hbox to {size_mm:g}mm{{\raise {size_mm:g}mm\hbox{{{drawing}}}\hss}}")


def qr_drawing(code: PageCode) -> str:
    """PDF operators that fill the dark modules, in a square of 25 units that is measured downwards."""
    return " ".join([_bar(run.span()) for run in re.finditer("1+", " ".join(qr_rows(code)))]) + " f"


def qr_rows(code: PageCode) -> list[str]:
    """The modules from the top left, with 1 for dark.

    Codes of one length and mask combine by exclusive or. So the encoder runs once for a paper
    and once for a page number, in place of once for each page of each paper.
    """
    first_page = replace(code, page=_lowest_as_long(code.page), is_sheet=False)
    paper = _lowest_as_long(code.paper)
    page_change = _encode(replace(code, paper=paper)) ^ _encode(replace(first_page, paper=paper))
    modules = f"{_encode(first_page) ^ page_change:0{_MODULES**2}b}"
    return [modules[start : start + _MODULES] for start in range(0, len(modules), _MODULES)]


def _lowest_as_long(number: int) -> int:
    return int("1".ljust(len(str(number)), "0"))


@cache
def _encode(code: PageCode) -> int:
    import segno

    text = str(code)
    level = "Q" if len(text) <= _LONGEST_AT_LEVEL_Q else "M"
    symbol = segno.make_qr(text, level, _VERSION, "alphanumeric", _MASK, boost_error=False)
    return int(b"".join(symbol.matrix).translate(_DIGITS), 2)


@cache
def _bar(span: tuple[int, int]) -> str:
    """A run of dark modules, from its place in the rows when they are joined by spaces."""
    row, column = divmod(span[0], _MODULES + 1)
    return f"{column} {row} {span[1] - span[0]} 1 re"
