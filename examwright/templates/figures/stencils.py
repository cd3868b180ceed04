"""Figures that differ only in the digits of their labels are drawn once.

All digits are equally wide, so a figure with 12.5 kN in a label is laid out just as one with 00.0 kN. That
one is the stencil. Each student's figure is a copy of its PDF operators with their own digits put in.
"""

import io
import re
import sys
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import pikepdf

from examwright.templates.figures.drawings import Drawing

# A number that is only printed: a given with its unit, or a bare one after = in maths.
_NUMERAL = re.compile(r"(\\ensuremath\{-?|=\s*-?)(\d(?:(?:\.|\{,\}|\\,)?\d)*)")
# Marks a number in the PDF, and has all ten digits of its font kept.
_DEFINITION = (
    r"\protected\def\Digits#1#2{\pdfincludechars\textfont\ifnum\fam<0 0\else\fam\fi{0123456789}"
    r"\pdfliteral page{/Digits#1 BMC}#2\pdfliteral page{EMC}}"
)
_SLOT = re.compile(rb"/Digits(\d+) BMC(.*?)EMC", re.S)
_STRING = re.compile(rb"\([^()\\]*\)")
_FONT = re.compile(rb"(/\w+) [\d.]+ Tf")
_DIGIT_NAMES = {"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"}
_OF_THE_BYTES = ("/Length", "/Filter", "/DecodeParms")


class Stencilled(NamedTuple):
    stencil: Drawing
    digits: tuple[str, ...]  # of each number, in the order of the source


def stencilled(drawing: Drawing) -> Stencilled | None:
    """None if no label holds a number."""
    digits: list[str] = []

    def with_zeros(found: re.Match[str]) -> str:
        if found[1].startswith("=") and not _ends_in_maths(drawing.source[: found.start()]):
            return found[0]
        digits.append(re.sub(r"\D", "", found[2]))
        zeros = re.sub(r"\d", "0", found[2])
        return rf"{found[1]}\Digits{{{len(digits) - 1}}}{{{zeros}}}"

    source = _NUMERAL.sub(with_zeros, drawing.source)
    stencil = replace(drawing, preamble=sys.intern(drawing.preamble + _DEFINITION), source=source)
    return Stencilled(stencil, tuple(digits)) if digits else None


def _ends_in_maths(source: str) -> bool:
    """TikZ also writes a calculated point between dollars, as in ($(a)+(1,0)$)."""
    return source.count("$") % 2 == 1 and not source.rpartition("$")[0].rstrip().endswith("(")


def can_be_filled(pdf: bytes, digits: Sequence[str]) -> bool:
    """Whether a drawn stencil shows every number, in fonts that have all ten digits at one width."""
    with pikepdf.open(io.BytesIO(pdf)) as opened:
        page = opened.pages[0].obj
        slots = list(_SLOT.finditer(page.Contents.read_bytes()))
        fonts = {name.decode() for slot in slots for name in _fonts_of_digits(slot[2])}
        return (
            {int(slot[1]) for slot in slots} == set(range(len(digits)))
            and all(len(_zeros(slot)) == len(digits[int(slot[1])]) for slot in slots)
            and all(_has_even_digits(page.Resources.Font.get(name)) for name in fonts)
        )


def _fonts_of_digits(slot: bytes) -> list[bytes]:
    before, *rest = _FONT.split(slot)
    shown = zip([b"/Unknown", *rest[::2]], [before, *rest[1::2]], strict=True)
    return [font for font, operators in shown if any(b"0" in text for text in _STRING.findall(operators))]


def _has_even_digits(font: pikepdf.Object | None) -> bool:
    if font is None or pikepdf.Name.FontDescriptor not in font:
        return False
    names, zero = str(font.FontDescriptor.get("/CharSet", "")).split("/"), ord("0") - int(font.FirstChar)
    widths = list(font.Widths.as_list())[zero : zero + 10]
    return _DIGIT_NAMES.issubset(names) and len(set(map(float, widths))) == 1


def _zeros(slot: re.Match[bytes]) -> list[int]:
    """Where the slot's digits are in the whole stream."""
    texts = _STRING.finditer(slot.string, *slot.span(2))
    return [at for text in texts for at in range(*text.span()) if slot.string[at] == ord("0")]


def define_copies(stencils: Mapping[str, str]) -> str:
    r"""LaTeX that makes each named picture a copy of its stencil's file, for `\Picture` and then `fill`."""
    files = (
        rf"\pdfximage{{{file}}}\expandafter\xdef\csname stencil{file}\endcsname{{\the\pdflastximage}}"
        for file in dict.fromkeys(stencils.values())
    )
    copies = (
        rf"\setbox0\hbox{{\pdfrefximage\csname stencil{file}\endcsname}}\immediate\pdfxform0 "
        rf"\expandafter\xdef\csname drawn{name}\endcsname{{\the\pdflastxform}}"
        r"\pdfcatalog{\the\pdflastxform\space 0 R }"
        for name, file in stencils.items()
    )
    return "%\n".join(chain(files, [r"\pdfcatalog{/Copies[}"], copies, [r"\pdfcatalog{]}"]))


def fill(pdf: pikepdf.Pdf, digits: Sequence[Sequence[str]]) -> None:
    """Put each figure's digits into its copy. They are in the order that `define_copies` was given."""
    known: dict[tuple[int, int], tuple[bytes, list[tuple[int, list[int]]]]] = {}
    for copy, own in zip(pdf.Root.Copies.as_list(), digits, strict=True):
        ((name, stencil),) = copy.Resources.XObject.items()
        if stencil.objgen not in known:
            drawn = stencil.read_bytes()
            known[stencil.objgen] = drawn, [(int(slot[1]), _zeros(slot)) for slot in _SLOT.finditer(drawn)]
        drawn, slots = known[stencil.objgen]
        operators = bytearray(drawn)
        for number, places in slots:
            for at, digit in zip(places, own[number].encode(), strict=True):
                operators[at] = digit
        keys = {key[1:]: value for key, value in stencil.items() if key not in _OF_THE_BYTES}
        filled = pdf.make_stream(zlib.compress(operators, 1), Filter=pikepdf.Name.FlateDecode, **keys)
        copy.Resources.XObject[name] = filled
    del pdf.Root.Copies
