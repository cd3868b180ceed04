"""Rows of text as a file holds them, before the header has been found."""

from dataclasses import dataclass

from examwright.faults import InputError, Place

SAVE_AGAIN = "Open it in a spreadsheet and save it as .xlsx or as CSV UTF-8."


@dataclass(frozen=True, slots=True)
class Line:
    """A row that is not empty, numbered as a spreadsheet shows it."""

    number: int
    cells: list[str]


def check_limit(file: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(
            Place(file),
            f"the file is too large: it has more than the limit of {limit:,} {things}",
            "Copy just the rows and columns that are needed into a new file, or split it.",
        )
