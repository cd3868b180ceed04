"""Text tables: their encoding, delimiter and quoting."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from examwright import limits
from examwright.exchange.tables.grids import SAVE_AGAIN, NumberedRow, check_limit
from examwright.faults import Fault, InputError, Place

_DELIMITERS = ",;\t|:"
_TOP_CHARACTERS = 100_000  # enough to hold any real header

# The mark of UTF-32LE starts with that of UTF-16LE, so it is tried first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_DECLARATION = re.compile(r'"?sep=([^\r\n])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINE_END = re.compile(r"\r\n|\r|\n")
_LINE = re.compile(r"[^\r\n]*+(?:\r\n|\r|\n)|[^\r\n]++")
_QUOTES_REMEDY = 'Close or remove the quote ("). Inside a quoted cell, a quote is written twice.'


Quoting = Literal["needed", "all", "spaces"]  # Moodle quotes any cell that holds a space


@dataclass(frozen=True)
class Dialect:
    """How a text table is written, so that another can be written in the same way."""

    encoding: str = "utf-8"
    mark: bytes = codecs.BOM_UTF8
    delimiter: str = ","
    line_end: str = "\r\n"
    quoting: Quoting = "needed"

    def encode(self, rows: Iterable[Iterable[str]]) -> bytes:
        content = io.BytesIO()
        content.write(self.mark)
        for row in rows:
            line = self.delimiter.join(map(self.field, row)) + self.line_end
            content.write(line.encode(self.encoding, "replace"))
        return content.getvalue()

    def field(self, cell: str) -> str:
        return '"' + cell.replace('"', '""') + '"' if self._needs_quotes.search(cell) else cell

    @cached_property
    def _needs_quotes(self) -> re.Pattern[str]:
        """The csv module cannot quote for a space alone."""
        triggers = re.escape(self.delimiter) + '"\r\n' + (" \t" if self.quoting == "spaces" else "")
        return re.compile("" if self.quoting == "all" else f"[{triggers}]")


@dataclass(frozen=True)
class TextFile:
    """A decoded file, which can be split at any of its possible delimiters."""

    file: str
    text: str
    encoding: str
    mark: bytes
    delimiters: str
    first_row: int

    @property
    def warnings(self) -> tuple[Fault, ...]:
        if self.encoding != "cp1252":
            return ()
        problem = "the file is not in UTF-8, so it was read in the Western European encoding (Windows-1252)"
        return (Fault(Place(self.file), problem, "If names or units look wrong, save it as CSV UTF-8."),)

    def lines(self, delimiter: str, *, strict: bool = True) -> Iterator[NumberedRow]:
        source = (match[0] for match in _LINE.finditer(self.text))
        reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=strict)
        number, lines_read = self.first_row, 0
        try:
            for cells in reader:
                if strict and reader.line_num > lines_read + 1 and _swallows_rows(cells, delimiter):
                    raise csv.Error
                if "".join(cells).strip():
                    yield NumberedRow(number, cells)
                number, lines_read = number + 1, reader.line_num
        except csv.Error as error:
            if strict:
                problem = "a quote is out of place or never closed, or a cell is far too long"
                raise InputError(Place(self.file, row=number), problem, _QUOTES_REMEDY) from error

    def dialect(self, delimiter: str, header: NumberedRow) -> Dialect:
        line_end = _LINE_END.search(self.text)
        top = self.text[:_TOP_CHARACTERS]
        quoted = [f'"{cell}"' in top for cell in header.cells]
        spaced = [
            is_quoted
            for cell, is_quoted in zip(header.cells, quoted, strict=True)
            if " " in cell and delimiter not in cell
        ]
        quoting: Quoting = "needed"
        if all(quoted):
            quoting = "all"
        elif spaced and all(spaced):
            quoting = "spaces"
        return Dialect(self.encoding, self.mark, delimiter, line_end[0] if line_end else "\n", quoting)


def decode(file: str, content: bytes) -> TextFile:
    mark = next((mark for mark in _MARKS if content.startswith(mark)), b"")
    content = content.removeprefix(mark)
    encoding = _MARKS.get(mark) or _unmarked_encoding(content)
    try:
        text = content.decode(encoding).rstrip("\x1a\0")
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding).count("\n") + 1
        raise InputError(Place(file, line), "the text's encoding cannot be read", SAVE_AGAIN) from error
    if "\0" in text:
        place = Place(file, text.count("\n", 0, text.index("\0")) + 1)
        raise InputError(place, "a NUL byte shows that this is not a text table, or is damaged", SAVE_AGAIN)
    check_limit(file, max(text.count("\n"), text.count("\r")), limits.TABLE_ROWS, "rows")
    check_limit(file, max(map(text.count, _DELIMITERS)), limits.TABLE_CELLS, "cells")
    if declared := _DECLARATION.match(text):
        return TextFile(file, text[declared.end() :], encoding, mark, declared[1], first_row=2)
    return TextFile(file, text, encoding, mark, _DELIMITERS, first_row=1)


def _unmarked_encoding(content: bytes) -> str:
    # In UTF-16, every other byte of a Latin header is zero.
    even, odd = content[0:200:2].count(0), content[1:200:2].count(0)
    if max(even, odd) > min(len(content), 200) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether two stray quotes, such as ditto marks, have made one cell of several whole rows."""
    breaks = ((cell, len(_LINE_END.findall(cell))) for cell in cells)
    return any(count and cell.count(delimiter) == count * (len(cells) - 1) for cell, count in breaks)
