"""Finding where inline boxes fall, by typesetting each paper once before it is printed.

A paper's printing number is on its pages and depends on its layout, so the layout must be known first.
"""

import io
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import pikepdf

from examwright.context import progress
from examwright.generator.exam import Exam
from examwright.generator.geometry import Layout
from examwright.jobs.printing.ledger import Ledger
from examwright.jobs.printing.papers import printable
from examwright.jobs.printing.press import batch_size
from examwright.jobs.printing.run import LEDGER, press_for
from examwright.templates.paper.booklet import Booklets, Paper, Stationery
from examwright.templates.paper.boxes.spots import as_typeset
from examwright.templates.tex.documents import page_ranges, source_of
from examwright.templates.tex.runner import run_tex
from examwright.workers import spread

_Trial = tuple[str, Mapping[str, bytes], list[Layout]]  # a run's source, its pictures, and each paper's rows


def measured(exam: Exam, exam_code: str, papers: Sequence[Paper], folder: Path) -> dict[str, Layout]:
    """The layout of each paper, by its label."""
    stationery, size = Stationery(exam), batch_size(len(papers))
    booklets, press = Booklets(stationery, exam_code), press_for(stationery, Ledger(folder, LEDGER))
    by_type = (
        [paper for paper in printable(papers)[0] if paper.is_large == is_large] for is_large in (False, True)
    )
    groups = [alike[start : start + size] for alike in by_type for start in range(0, len(alike), size)]

    def trials() -> Iterator[_Trial]:
        for group in groups:
            documents = [booklets.document(paper) for paper in group]
            pictures = press.pictures.included(name for document in documents for name in document.pictures)
            yield (
                source_of(documents, pictures.definitions),
                pictures.files,
                [paper.layout for paper in group],
            )

    layouts: dict[str, Layout] = {}
    with progress("Placing the boxes", len(papers)) as advance:
        for found, group in zip(spread(_measure, trials()), groups, strict=True):
            layouts |= {paper.label: layout for paper, layout in zip(group, found, strict=True)}
            advance(len(group))
    return layouts


def _measure(trial: _Trial) -> list[Layout]:
    source, pictures, layouts = trial
    typeset = run_tex(source, pictures)
    with pikepdf.open(io.BytesIO(typeset.pdf)) as pdf:
        return as_typeset(layouts, typeset.said, page_ranges(typeset.said, len(layouts), len(pdf.pages)))
