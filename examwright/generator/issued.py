"""The class, and the papers that were issued to it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from examwright.generator.variants import Draw

# named: printed for a student. variant: stands for its student until it is assigned.
# unnamed and spare: nobody's until then.
PaperKind = Literal["named", "variant", "unnamed", "spare"]


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    email: str = ""
    room: str = ""
    seat: str = ""
    duration: str = ""
    aliases: tuple[str, ...] = ()  # other keys in the export, such as a login or the LMS's own number


@dataclass(frozen=True)
class IssuedDraw:
    id: int
    draw: Draw
    redrawn_by: int  # the command that put it in the place of another, or 0


@dataclass(frozen=True)
class Printing:
    """A paper gets a new printing whenever its sheet's layout or its givens change."""

    number: int
    layout: int
    draws: Mapping[str, int]  # ids, by question label
    question_pages: int | None  # the pages before the answer sheet, once it has been typeset


@dataclass(frozen=True)
class IssuedPaper:
    serial: int
    label: str  # the student's ID, 001 or spare-01
    kind: PaperKind
    is_large: bool
    draws: Mapping[str, IssuedDraw]  # the latest, by question label
    printings: tuple[Printing, ...]


def natural_order(name: str) -> tuple[list[tuple[int, str]], str]:
    """s2 comes before s10."""
    parts = (part.lstrip("0") if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", name)))
    return [(len(part) if index % 2 else 0, part) for index, part in enumerate(parts)], name
