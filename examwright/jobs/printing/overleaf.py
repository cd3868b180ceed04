"""The LaTeX sources as a zip, for a machine that has no TeX."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from examwright.generator.exam import Exam
from examwright.jobs.printing.papers import printable
from examwright.jobs.printing.rooms import by_room
from examwright.saving import replacing
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.paper.booklet import Booklets, Paper, Stationery
from examwright.templates.paper.worked_key import KeyWriter
from examwright.templates.tex.documents import Document, source_of

OVERLEAF = "overleaf.zip"
_IN_A_FILE = 50  # Overleaf's free plan allows only a short run.
_READ_ME = """Upload this zip to Overleaf (New project, Upload project), or unpack it where there is TeX.
Compile each .tex file with pdfLaTeX: open it, and press Recompile. Print the papers on both sides.
The keys are in here too, so share this with nobody who will sit the exam.
"""


def write_overleaf(exam: Exam, exam_code: str, papers: Sequence[Paper], folder: Path) -> Path:
    stationery = Stationery(exam)
    ordered = [paper for own in by_room(printable(papers)[0]).values() for paper in own]
    makers: dict[str, Booklets | KeyWriter] = {
        "papers": Booklets(stationery, exam_code),
        "keys": KeyWriter(stationery),
    }
    with replacing(folder / OVERLEAF) as draft, ZipFile(draft, "w", ZIP_DEFLATED) as archive:
        archive.writestr("README.txt", _READ_ME)
        for kind, maker in makers.items():
            for number, group in enumerate(_groups(ordered), 1):
                documents = [maker.document(paper) for paper in group]
                archive.writestr(f"{kind}-{number:02}.tex", standalone_source(stationery, documents))
        for picture in stationery.pictures.values():
            if isinstance(picture, Image):
                archive.writestr(picture.name, picture.content)
    return folder / OVERLEAF


def _groups(papers: Sequence[Paper]) -> Iterator[list[Paper]]:
    for is_large in (False, True):
        alike = [paper for paper in papers if paper.is_large == is_large]
        yield from (alike[start : start + _IN_A_FILE] for start in range(0, len(alike), _IN_A_FILE))


def standalone_source(stationery: Stationery, documents: Sequence[Document]) -> str:
    """One file that draws its own figures, and leaves each document with an even number of pages."""
    names = dict.fromkeys(name for document in documents for name in document.pictures)
    drawings = [each for each in map(stationery.pictures.get, names) if isinstance(each, Drawing)]
    first, *rest = (replace(each, body=rf"{each.body}\EndOnEvenPage") for each in documents)
    if drawings:
        loads = "".join(dict.fromkeys(each.loads for each in drawings))
        kept = (f"\\KeepPicture{{{each.name}}}{{%\n{each.source}%\n}}" for each in drawings)
        parts = "".join(map(stationery.templates.render, ("tikz.tex", "symbols.tex")))
        preamble = first.preamble + parts + loads
        first = replace(first, preamble=preamble, shared=(*kept, *first.shared))
    return source_of([first, *rest])
