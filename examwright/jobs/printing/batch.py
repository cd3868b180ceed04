"""One TeX run for many documents, split into a file for each. This is all that a worker process does."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import pikepdf

from examwright.faults import Fault, InputError, Place
from examwright.generator.geometry import Layout, PageCode
from examwright.jobs.printing.stamps import stamp
from examwright.saving import replacing
from examwright.templates.figures.stencils import fill
from examwright.templates.paper.boxes.spots import as_typeset
from examwright.templates.paper.forms import SheetForm
from examwright.templates.tex.documents import page_ranges
from examwright.templates.tex.runner import run_tex


@dataclass(frozen=True)
class Coding:
    """What makes a document a paper: a code for each page, and fields on its answer sheet."""

    first_page: PageCode
    layout: Layout

    def codes(self, pages: int) -> list[PageCode]:
        counts = ((False, pages - self.layout.sheets), (True, self.layout.sheets))
        return [
            replace(self.first_page, page=page, is_sheet=is_sheet)
            for is_sheet, count in counts
            for page in range(1, count + 1)
        ]


@dataclass(frozen=True)
class Batch:
    source: str
    pictures: Mapping[str, bytes]
    digits: Sequence[Sequence[str]]  # of the figures that are copies of a stencil
    outputs: Sequence[tuple[Path, Coding | None]]
    kept_as: Path | None  # where to keep the whole run, whose pages share their fonts


@dataclass(frozen=True)
class Split:
    pages: Sequence[range]  # of the whole run, for each output
    warnings: tuple[Fault, ...]


def print_batch(batch: Batch) -> Split:
    typeset = run_tex(batch.source, batch.pictures)
    # One PDF holds each document in turn, so that fonts and fields are made ready only once.
    # Saving writes just what its present pages refer to.
    with pikepdf.open(io.BytesIO(typeset.pdf)) as whole, pikepdf.new() as single:
        if batch.digits:
            fill(whole, batch.digits)
        pages = list(whole.pages)
        ranges = page_ranges(typeset.said, len(batch.outputs), len(pages))
        _require_layouts([coding.layout for _, coding in batch.outputs if coding], typeset.said, ranges)
        if batch.kept_as is not None:
            _share_settings(whole, pages)
        form = cache(partial(SheetForm, single))
        for (path, coding), own in zip(batch.outputs, ranges, strict=True):
            codes = coding.codes(len(own)) if coding else []
            for index, code in zip(own, codes, strict=False):
                if coding and (coding.layout.style == "inline" or not code.is_sheet):
                    stamp(whole, pages[index].obj, code, coding.layout)
            del single.pages[:]
            single.pages.extend(pages[own.start : own.stop])
            if coding:
                form(coding.layout).attach(codes)
            save_pdf(single, path)
        if batch.kept_as is not None:
            save_pdf(whole, batch.kept_as)
    return Split(ranges, typeset.warnings)


def _require_layouts(layouts: list[Layout], said: str, pages: Sequence[range]) -> None:
    """Scans are read by the stored layout, so a paper whose boxes stand elsewhere must not be printed."""
    if layouts and as_typeset(layouts, said, pages) != layouts:
        raise InputError(
            Place("templates"),
            "the inline boxes moved from one TeX run to the next",
            "Let nothing but a page's header and footer depend on `printing` or `code`.",
        )


def _share_settings(pdf: pikepdf.Pdf, pages: Sequence[pikepdf.Page]) -> None:
    """Pages with the same fonts or size refer to one copy, so the copier's file takes less memory."""
    shared: dict[bytes, pikepdf.Object] = {}
    for page in pages:
        for key in (pikepdf.Name.Resources, pikepdf.Name.MediaBox):
            own = page.obj[key]
            text = own.unparse(resolved=True)
            if text not in shared:
                shared[text] = pdf.make_indirect(own)
            page.obj[key] = shared[text]


def save_pdf(pdf: pikepdf.Pdf, path: Path) -> None:
    with replacing(path) as draft, draft.open("wb") as file:
        pdf.save(file, min_version="1.7", fix_metadata_version=False)
