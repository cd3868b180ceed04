"""Drawing figures. Each distinct one is drawn once.

A figure is the one place where an author writes free TeX, so figures are drawn in runs of their own,
which hold no name and no key. A paper gets only the finished picture.
"""

import hashlib
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import pikepdf

from examwright import limits
from examwright.faults import Fault, InputError, Place
from examwright.templates.tex.log import origin
from examwright.templates.tex.runner import run_tex
from examwright.workers import PDFIUM

_FIGURES_IN_A_RUN = 50
# Whatever can outlast a figure, or can spell a command that does.
_LASTING = re.compile(
    r"\^\^|\\[A-Za-z]*(?:global|gdef|xdef|csname|catcode|count|makeat|Expl|scantokens|Hook|Name|font|after|new"
    r"|box\d|pdf|case|message|typeout)|\\begin\s*\{(?!tikzpicture\}|scope\}|axis\}|circuitikz\})"
)


@dataclass(frozen=True)
class Drawing:
    """TikZ source with its values put in. `loads` is what it adds to the preamble that all figures have."""

    preamble: str
    loads: str
    source: str
    place: Place

    @cached_property
    def name(self) -> str:
        return file_name(f"{self.preamble}\0{self.source}".encode(errors="replace"), ".pdf")


@dataclass(frozen=True)
class Image:
    name: str
    content: bytes


@dataclass(frozen=True)
class Drawn:
    pdfs: dict[str, bytes]  # by each drawing's name
    warnings: tuple[Fault, ...]


def runs(drawings: Iterable[Drawing]) -> Iterator[list[Drawing]]:
    """Drawings that can share a TeX run. One that could carry a student's numbers to the next is alone."""
    distinct = {each.name: each for each in drawings}.values()
    for _, alike in groupby(sorted(distinct, key=lambda each: each.preamble), lambda each: each.preamble):
        sharing = []
        for each in alike:
            if _LASTING.search(each.source):
                yield [each]
            else:
                sharing.append(each)
        for start in range(0, len(sharing), _FIGURES_IN_A_RUN):
            yield sharing[start : start + _FIGURES_IN_A_RUN]


def _source(run: Sequence[Drawing]) -> str:
    """A document with a page for each drawing."""
    pages = (f"{origin(each.place)}\\BeginFigure\n{each.source}%\n\\EndFigure\n" for each in run)
    return f"{run[0].preamble}\\begin{{document}}\n{''.join(pages)}\\end{{document}}\n"


def draw(run: Sequence[Drawing]) -> Drawn:
    """Draw one of `runs`."""
    typeset = run_tex(_source(run))
    with pikepdf.open(io.BytesIO(typeset.pdf)) as pdf:
        if len(pdf.pages) != len(run):
            if len(run) > 1:  # Drawn alone, the one at fault raises the error below.
                for each in run:
                    draw([each])
            raise InputError(run[0].place, "the figure is not one picture", "Take out its page breaks.")
        return Drawn(
            {each.name: page_alone(page) for each, page in zip(run, pdf.pages, strict=True)}, typeset.warnings
        )


def page_alone(page: pikepdf.Page) -> bytes:
    with pikepdf.new() as single, io.BytesIO() as saved:
        single.pages.append(page)
        single.save(saved, deterministic_id=True)
        return saved.getvalue()


def as_png(pdf: bytes, dots_per_inch: int = 150) -> bytes:
    """A drawn figure, for a web page."""
    import pypdfium2

    with PDFIUM, pypdfium2.PdfDocument(pdf) as document, io.BytesIO() as saved:
        width, height = document[0].get_size()
        scale = min(dots_per_inch / 72, (limits.FIGURE_PIXELS / (width * height)) ** 0.5)
        document[0].render(scale=scale).to_pil().save(saved, "PNG")
        return saved.getvalue()


def file_name(content: bytes, suffix: str) -> str:
    return hashlib.sha256(content).hexdigest()[:20] + suffix
