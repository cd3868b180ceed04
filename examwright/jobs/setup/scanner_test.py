"""`doctor --sheet`: a page to fill in and scan, which shows how well a printer and a scanner will do."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from examwright.faults import Fault, InputError
from examwright.generator.geometry import Layout, PageCode
from examwright.generator.open_layout import lay_out_open
from examwright.generator.sheet_layout import BoxPlan, PaperSize, lay_out
from examwright.saving import save
from examwright.scans.intake import read_files
from examwright.scans.pages import ScannedBox, ScannedPage
from examwright.templates.library import Templates
from examwright.templates.paper.boxes.parts import Caption
from examwright.templates.paper.sheet import define_sheet, sheet_pages
from examwright.templates.tex.runner import run_tex


class Task(NamedTuple):
    answer: str
    asks: str = ""  # in LaTeX
    unit: str = ""


_OPTIONS = ("first", "second", "third")
_TASKS = (
    Task("90.25", r"Write \textbf{90.25} neatly"),
    Task("7105", r"Write \textbf{7105} in a hurry, ignoring the ticks"),
    Task("12.7", r"Write \textbf{12,7} with a comma"),
    Task("-0.386", r"Write \textbf{$-$0.386} very small"),
    Task("5914", r"Write \textbf{5914} large, touching the outline"),
    Task("4.62e3", r"Write $\mathbf{4.62\times10^3}$"),
    Task("2615", r"Write \textbf{2615 N} with its unit", "N"),
    Task("83.4", r"Write \textbf{38}, cross it out, and write \textbf{83.4} beside it"),
    Task("", "Leave this empty"),
    Task("second", "Tick the second bubble"),
    Task("first", "Ring the first bubble"),
    Task("third", "Fill the first, cross it out, and fill the third"),
)
_COPIED_IN_1_0 = (
    "1234",
    "5678",
    "90.25",
    "-4.7",
    "0.386",
    "7105",
    "-62.9",
    "8.43",
    "1970",
    "35.6",
    "",
    "second",
)
ASKED = {f"Q1.{number}": task.answer for number, task in enumerate(_TASKS, 1)}

_EXAM = "DOCTOR"
_PRINTINGS: dict[PaperSize, int] = {"a4": 3, "letter": 4}
_PRINTINGS_OF_1_0: dict[PaperSize, int] = {"a4": 1, "letter": 2}
_SLIPS_ALLOWED = 0.2  # untidy writing alone may leave this share of the boxes misread or in doubt
_PREAMBLE = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,graphicx}"
_SETTINGS = "Scan in grey or colour at 200 or 300 dpi, with background removal and contrast enhancement off."


@dataclass(frozen=True)
class ScannerVerdict:
    will_do: bool
    lines: tuple[str, ...]


def sheet_layout(paper_size: PaperSize) -> Layout:
    return lay_out_open(_plans(_TASKS), paper_size)


def _plans(tasks: tuple[Task, ...]) -> list[BoxPlan]:
    return [
        BoxPlan(box, "bubbles", _OPTIONS)
        if task.answer in _OPTIONS
        else BoxPlan(box, "cells", unit=task.unit)
        for box, task in zip(ASKED, tasks, strict=True)
    ]


def write_test_sheet(file: Path, paper_size: PaperSize = "a4") -> None:
    layout = sheet_layout(paper_size)
    captions = {
        box: Caption(task.asks, unit=task.unit, options=_OPTIONS if task.answer in _OPTIONS else ())
        for box, task in zip(ASKED, _TASKS, strict=True)
    }
    code = PageCode(_EXAM, _PRINTINGS[paper_size], 1, 1, is_sheet=True)
    body = define_sheet("test", layout, captions, "Printer and scanner test", Templates().render)
    body += sheet_pages("test", layout, "Fill in with the faintest pen or pencil that you allow", "", [code])
    save(file, run_tex(rf"{_PREAMBLE}\begin{{document}}{body}\end{{document}}").pdf)


def judge_scan(file: Path) -> ScannerVerdict:
    """Of all the test sheets in the file, so that several people's writing gives better rates."""
    earlier = _plans(tuple(map(Task, _COPIED_IN_1_0)))
    layouts = {(printing, 1): sheet_layout(size) for size, printing in _PRINTINGS.items()}
    layouts |= {(printing, 1): lay_out(earlier, size) for size, printing in _PRINTINGS_OF_1_0.items()}
    pages = []
    for page in read_files([file], _EXAM, layouts):
        if isinstance(page, Fault):
            raise InputError(page.place, page.problem, page.remedy)
        if page.code is not None and page.code.exam == _EXAM:
            pages.append(page)
    if not pages:
        return _will_not_do(
            "The test sheet's QR code was not found.", "Check that this is its scan.", _SETTINGS
        )
    if not all(page.is_aligned for page in pages):
        return _will_not_do(
            "The QR code was read, but the corner marks were not found.",
            "Print the whole page, and scan it with all four black squares showing.",
        )
    return _judge(pages)


def _judge(pages: list[ScannedPage]) -> ScannerVerdict:
    boxes = [(page, written, _asked(page)[written.box]) for page in pages for written in page.written]
    slips = [
        f"Page {page.number}: " * (len(pages) > 1) + _slip(written, asked)
        for page, written, asked in boxes
        if written.doubt or written.text != asked
    ]
    unsure = sum(_is_unsure(written) for _, written, _ in boxes)
    silent = sum(
        asked not in (written.text, *written.alternatives) and not _is_unsure(written)
        for _, written, asked in boxes
    )
    rates = (
        f"{len(boxes) - len(slips)} of {len(boxes)} boxes were read right.",
        f"{unsure} ({unsure / len(boxes):.0%}) were unsure, and would go to review if marks hung on them.",
        f"{silent} ({silent / len(boxes):.0%}) were misread with no warning.",
    )
    if any(all(each.is_shaky for each in page.written) for page in pages):
        faint = "The scan drops faint marks, so every answer that loses marks would go to review."
        return _will_not_do(*rates, faint, _SETTINGS)
    if silent or len(slips) > _SLIPS_ALLOWED * len(boxes):
        return _will_not_do(*rates, *slips, "Check that the sheet was filled in as it asks.", _SETTINGS)
    return ScannerVerdict(True, (*rates, *slips, "This printer and scanner will do."))


def _asked(page: ScannedPage) -> dict[str, str]:
    is_earlier = page.code is not None and page.code.printing in _PRINTINGS_OF_1_0.values()
    return dict(zip(ASKED, _COPIED_IN_1_0, strict=True)) if is_earlier else ASKED


def _is_unsure(written: ScannedBox) -> bool:
    return bool(written.doubt or written.is_shaky or written.rivals)


def _slip(written: ScannedBox, asked: str) -> str:
    reading = f"in doubt, as {written.doubt}" if written.doubt else f"read as {written.text or 'empty'}"
    return f"{written.box} should be {asked or 'empty'}, and was {reading}."


def _will_not_do(*lines: str) -> ScannerVerdict:
    return ScannerVerdict(False, (*lines, "This printer and scanner will not do as they are set."))
