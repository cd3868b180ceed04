"""From a figure's file and a student's givens to a picture that is safe to draw."""

import io
import re
import sys
from collections.abc import Mapping
from pathlib import PurePath

import pikepdf

from examwright import limits
from examwright.faults import InputError, Place
from examwright.problem_bank.folders import PICTURES, decode
from examwright.templates.figures.drawings import Drawing, Image, file_name
from examwright.templates.library import Templates
from examwright.templates.sandbox.environment import Snippet
from examwright.templates.tex.escaping import SYMBOLS
from examwright.templates.tex.log import origin

_SIGNATURES = {b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"%PDF-": ".pdf"}
_TYPED_SYMBOLS = {ord(sign): rf"\ensuremath{{{maths}}}" for sign, maths in SYMBOLS.items()}
_COMMENT = re.compile(r"(\\.)|%.*")
_WHOLE_DOCUMENT = re.compile(
    r"\\documentclass(?:\[[^]]*\])?\{\w+\}(.*)\\begin\{document\}(.*)\\end\{document\}", re.S
)
_LOADS = re.compile(r"\\use(?:package|tikzlibrary|pgfplotslibrary)\s*(?:\[[^]]*\])?\s*\{[^{}]*\}")
# The page centres a figure itself. What is centred within a `\parbox`, as a chart is, must stay so.
_CENTRING = re.compile(r"\\(?:begin|end)\s*\{center\}|(?<!\}\{)\\centering\b")
_PICTURE = re.compile(r"\\begin\s*\{(?:tikzpicture|circuitikz|picture|tabular)\}|\\tikz\b")
_FILES = re.compile(
    r"\\(input|include|includegraphics|InputIfFileExists|openin|openout|read|readline|write|pdffiledump"
    r"|pdffilesize|pdffilemoddate|pdfmdfivesum|pdfobj|pdfximage|pdfmapfile|pdfmapline"
    r"|verbatiminput|VerbatimInput|lstinputlisting)(?![A-Za-z])"
)


class Figure:
    """`file` is the figure's path as messages should name it."""

    def __init__(self, file: str, content: bytes, templates: Templates) -> None:
        self._templates = templates
        self._drawings: dict[str, Drawing] = {}
        is_image = PurePath(file).suffix.lower() in PICTURES
        self._made = image(file, content) if is_image else Snippet(decode(content, file), Place(file, 1))

    def picture(self, givens: Mapping[str, object]) -> Drawing | Image:
        """Its `name` is a file name that is the same for the same picture."""
        if isinstance(self._made, Image):
            return self._made
        source = self._made.render(givens)
        if source not in self._drawings:
            self._drawings[source] = drawing(source, Place(self._made.place.file), self._templates)
        return self._drawings[source]


def image(file: str, content: bytes) -> Image:
    for signature, suffix in _SIGNATURES.items():
        if content.startswith(signature):
            _check_image(file, content, suffix)
            return Image(file_name(content, suffix), content)
    raise InputError(Place(file), "the image is not a PNG, JPEG or PDF file", "Save it as one of those.")


def _check_image(file: str, content: bytes, suffix: str) -> None:
    """pdfTeX gives up on a damaged image without saying which."""
    import PIL.Image

    try:
        if suffix == ".pdf":
            with pikepdf.open(io.BytesIO(content)) as pdf:
                is_usable = len(pdf.pages) > 0 and not pdf.is_encrypted
        else:
            with PIL.Image.open(io.BytesIO(content)) as picture:
                is_usable = picture.width * picture.height <= limits.FIGURE_PIXELS and bool(picture.load())
    except (pikepdf.PdfError, pikepdf.PasswordError, OSError, SyntaxError, PIL.Image.DecompressionBombError):
        is_usable = False
    if not is_usable:
        problem = f"the image is damaged, locked or over {limits.FIGURE_PIXELS:,} pixels"
        raise InputError(Place(file), problem, "Save it again, smaller if need be.")


def drawing(source: str, place: Place, templates: Templates) -> Drawing:
    """From a picture, the bare commands of one, or a whole `standalone` document."""
    source = _COMMENT.sub(lambda found: found[1] or "%", source)
    if reading := _FILES.search(source):
        raise InputError(
            Place(place.file, source.count("\n", 0, reading.start()) + 1),
            f"a figure may not use {reading[0]}, which reads or writes a file",
            "Write the whole drawing in the figure's own file.",
        )
    if document := _WHOLE_DOCUMENT.search(source):
        loads, source = document[1], document[2]
    else:
        loads, source = "".join(_LOADS.findall(source)), _LOADS.sub("", source)
    source = _CENTRING.sub("", source).translate(_TYPED_SYMBOLS)
    if not _PICTURE.search(source):
        source = f"\\begin{{tikzpicture}}\n{source}\n\\end{{tikzpicture}}"
    own = f"{origin(place)}{loads}\n" if loads else ""
    usual = templates.render("figures.tex") + templates.render("symbols.tex")
    preamble = sys.intern(usual + own)  # one copy, for thousands of drawings
    return Drawing(preamble, loads, source.strip(), place)
