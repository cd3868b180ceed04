"""A problem's data tables: CSV files whose headers carry units."""

import csv
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from examwright import limits
from examwright.faults import InputError, Place
from examwright.problem_bank.formulas.tree import FormulaError
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import NUMBER, Value, known_unit

# A comment (which Excel may quote), an empty row, or Excel's note of the delimiter.
_NO_DATA = re.compile(r"""\s*"?#|[\s,;"]*$|sep=.$""")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+")
_HEADER = re.compile(r"([^\[\]]+?)\s*(?:\[([^\[\]]*)\])?")


@dataclass(frozen=True)
class TableColumn:
    name: str
    unit: Unit
    cells: tuple[Value | None, ...]  # all numbers or all words; None where a cell is blank
    texts: tuple[str, ...]  # as the file has them, for printing

    @property
    def entries(self) -> tuple[Value, ...]:
        return tuple(dict.fromkeys(cell for cell in self.cells if cell is not None))

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(entry for entry in self.entries if isinstance(entry, str))


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    columns: Mapping[str, TableColumn]
    headings: Mapping[str, str]  # the columns to print, each with its heading (Markdown, without the unit)
    printed_rows: tuple[int, ...]
    show: bool | None  # None: print it if a step that is not read from a chart needs it


def read_columns(file: str, text: str) -> dict[str, TableColumn]:
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if not _NO_DATA.match(line)]
    if not 2 <= len(lines) <= limits.DATA_ROWS + 1:
        raise InputError(
            Place(file), "is not a usable table", f"Give a header and 1 to {limits.DATA_ROWS:,} rows."
        )
    delimiter = max(",;\t", key=lines[0][1].count)
    header, *rows = (_cells(Place(file, number), line, delimiter) for number, line in lines)
    for (number, _), row in zip(lines[1:], rows, strict=True):
        if len(row) != len(header):
            raise InputError(
                Place(file, number),
                f"has {len(row)} cells, but the header has {len(header)}",
                "Give each row a cell for each column, and write decimals with a point.",
            )
    numbers = [number for number, _ in lines]
    columns = [_column(file, numbers, *texts) for texts in zip(header, *rows, strict=True) if any(texts)]
    if len({column.name for column in columns}) < len(columns):
        raise InputError(Place(file, numbers[0]), "two columns have one name", "Rename one of them.")
    return {column.name: column for column in columns}


def _cells(place: Place, line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error as error:
        raise InputError(place, "cannot be read as CSV", "Save the table as CSV UTF-8.") from error


def _column(file: str, lines: list[int], header: str, *texts: str) -> TableColumn:
    found = _HEADER.fullmatch(header)
    if found is None:
        raise InputError(
            Place(file, lines[0]),
            f"the header '{header}' cannot be read",
            "Write it as d [mm], and put # before a title.",
        )
    try:
        declared = known_unit(found[2] or "")
    except FormulaError as error:
        raise InputError(Place(file, lines[0]), f"{found[1]} {error.problem}", error.remedy) from error
    odd = [index for index, text in enumerate(texts) if text and not _is_number(text)]
    if odd and (declared.text or all(_DECIMAL_COMMA.fullmatch(texts[index]) for index in odd)):
        raise InputError(
            Place(file, lines[odd[0] + 1], column=found[1]),
            f"{texts[odd[0]]} is not a number",
            "Write it with a decimal point and no unit, or leave the cell empty.",
        )
    read: Callable[[str], Value] = str if odd else float
    cells = tuple(read(text) if text else None for text in texts)
    return TableColumn(found[1], declared, cells, texts)


def _is_number(text: str) -> bool:
    """A whole number may end in a point."""
    return re.fullmatch(rf"{NUMBER}|\d+\.", text) is not None and math.isfinite(float(text))
