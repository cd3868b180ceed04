"""Figures and charts as files that a browser can show."""

from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO

import PIL.Image

from examwright.faults import Fault
from examwright.jobs.printing.pictures import picture_files
from examwright.templates.figures.drawings import Drawing, Image, as_png

# Drawn finer than it is shown, so that a chart's grid stays sharp.
_DRAWN_DPI, _SHOWN_DPI = 180, 120
_COLOURS = 16  # each variant carries its own copy, and a line drawing needs no more


@dataclass(frozen=True)
class WebPicture:
    file: str
    content: bytes
    width: int  # to show it at


def web_pictures(pictures: Iterable[Drawing | Image]) -> tuple[dict[str, WebPicture], list[Fault]]:
    """Each by its picture's name, and any warnings from drawing them."""
    wanted = {each.name: each for each in pictures}
    files, warnings = picture_files(wanted.values())
    return {name: _for_the_web(wanted[name], content) for name, content in files.items()}, warnings


def _for_the_web(picture: Drawing | Image, content: bytes) -> WebPicture:
    is_pdf = picture.name.endswith(".pdf")
    if is_pdf:
        content = as_png(content, _DRAWN_DPI)
    with PIL.Image.open(BytesIO(content)) as opened, BytesIO() as saved:
        if not is_pdf:
            return WebPicture(picture.name, content, opened.width)
        if isinstance(picture, Drawing):
            opened.convert("RGB").quantize(_COLOURS, PIL.Image.Quantize.MAXCOVERAGE).save(saved, "PNG")
            content = saved.getvalue()
        file = picture.name.removesuffix(".pdf") + ".png"
        return WebPicture(file, content, opened.width * _SHOWN_DPI // _DRAWN_DPI)
