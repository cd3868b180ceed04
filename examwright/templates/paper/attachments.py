"""The files that an exam attaches to each booklet, such as a sheet of formulae."""

import io
from collections.abc import Iterator

import pikepdf

from examwright.generator.exam import Exam
from examwright.templates.figures.drawings import Image, page_alone
from examwright.templates.figures.sources import image

_MOST_PAGES = 50


def attached_pages(exam: Exam) -> Iterator[Image]:
    """A picture for each page."""
    for name in exam.attach:
        whole = image(name, exam.files[name])
        if not whole.name.endswith(".pdf"):
            yield whole
            continue
        with pikepdf.open(io.BytesIO(whole.content)) as pdf:
            if len(pdf.pages) > _MOST_PAGES:
                problem = f"{name} has {len(pdf.pages):,} pages, and every student would get them all"
                raise exam.file.error(("attach",), problem, f"Attach at most {_MOST_PAGES} pages of it.")
            pdf.flatten_annotations()  # TeX would leave out what was added in a PDF viewer.
            yield from (image(name, page_alone(page)) for page in pdf.pages)
