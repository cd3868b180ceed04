"""Tables for people to open in a spreadsheet. Text in them never becomes a formula."""

import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import chain, islice, zip_longest
from typing import Any

from examwright.exchange.tables.delimited import Dialect
from examwright.exchange.tables.grids import EXAM_KEYWORD

CellValue = str | int | float | Decimal | None

_FORMULA_START = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_DIGITS = r"[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?"
_NEGATIVE_NUMBER = re.compile(rf"-{_DIGITS}(?:(?:[-+]{_DIGITS})?j)?")  # real or complex
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CSV = Dialect()
_TEXT_FORMAT = "@"
_ROWS_MEASURED = 200
_NARROWEST, _WIDEST = 10, 50


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[CellValue]]) -> bytes:
    """UTF-8 with a byte order mark. Text that starts as a formula does gets an apostrophe."""
    content = io.BytesIO()
    content.write(_CSV.mark)
    content.writelines(map(csv_row, chain([header], rows)))
    return content.getvalue()


def csv_row(row: Sequence[CellValue]) -> bytes:
    fields = [_field(cell) if isinstance(cell, str) else _number(cell) for cell in row]
    return f"{','.join(fields)}\r\n".encode()


def _number(cell: int | float | Decimal | None) -> str:
    return "" if cell is None else f"{cell:f}" if isinstance(cell, Decimal) else str(cell)


@lru_cache(maxsize=4096)  # most cells of a class's marks repeat
def _field(cell: str) -> str:
    text = _printable(cell)
    if _FORMULA_START.match(text) and not _NEGATIVE_NUMBER.fullmatch(text):
        text = f"'{text}"
    return _CSV.field(text)


def _printable(text: str) -> str:
    return NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", text)


def workbook_bytes(
    title: str,
    header: Sequence[str],
    rows: Iterable[Sequence[CellValue]],
    text_columns: Collection[int] = (),
    exam: str = "",
) -> bytes:
    """An .xlsx file of one sheet. What is typed into `text_columns` (from 0) stays as typed.

    `exam` is the code of the exam whose answers it is for.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    book.properties.keywords = EXAM_KEYWORD + exam if exam else None
    sheet: Any = book.create_sheet(_sheet_name(title))
    rows = iter(rows)
    first_rows = list(islice(rows, _ROWS_MEASURED))
    for index in range(len(header)):
        dimension = sheet.column_dimensions[get_column_letter(index + 1)]
        dimension.width = _width(row[index] for row in (header, *first_rows) if index < len(row))
        if index in text_columns:
            dimension.number_format = _TEXT_FORMAT  # for rows that are added later
    sheet.freeze_panes = "C2"  # the header, and each student's ID and name

    # One cell serves for all text, and one for all blanks, as each is written out at once.
    any_text, empty_text = WriteOnlyCell(sheet), WriteOnlyCell(sheet)
    any_text.number_format = empty_text.number_format = _TEXT_FORMAT

    def text_cell(text: str, cell: Any = any_text) -> Any:
        cell.value = _printable(text)
        cell.data_type = "s"
        return cell

    def stored(row: Sequence[CellValue]) -> Iterator[Any]:
        for index, cell in zip_longest(range(len(header)), row):
            if cell is None or cell == "":
                yield empty_text if index in text_columns else None
            else:
                yield text_cell(cell) if isinstance(cell, str) else cell

    headings = [text_cell(heading, WriteOnlyCell(sheet)) for heading in header]
    for heading in headings:
        heading.font, heading.number_format = Font(name="Calibri", size=11, bold=True), _TEXT_FORMAT
    sheet.append(headings)
    for row in chain(first_rows, rows):
        sheet.append(stored(row))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _sheet_name(title: str) -> str:
    """Excel allows 31 characters, and not all of them."""
    return " ".join(re.sub(r"[\\/*?:\[\]]", " ", _printable(title)).split())[:31].strip("' ") or "Sheet"


def _width(cells: Iterable[CellValue]) -> int:
    longest = max(len(str(cell or "")) for cell in cells)
    return min(max(longest + 2, _NARROWEST), _WIDEST)
