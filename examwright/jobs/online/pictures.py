"""Figures and charts for students' pages. Each is drawn once, and kept in the exam's folder."""

import threading
from collections.abc import Iterable
from pathlib import Path

from examwright.jobs.exporting.pictures import web_pictures
from examwright.saving import save
from examwright.templates.figures.drawings import Drawing, Image

_AT_ONCE = 25  # a student who needs another meanwhile waits for these
_DRAWING = threading.Lock()  # PDFium is not safe in two threads


def file_of(folder: Path, picture: Drawing | Image) -> Path:
    return folder / ".typeset" / "online" / picture.name.replace(".pdf", ".png")


def draw(folder: Path, pictures: Iterable[Drawing | Image], stop: threading.Event | None = None) -> None:
    """Those that are not drawn yet."""
    wanted = [each for each in dict.fromkeys(pictures) if not file_of(folder, each).is_file()]
    for start in range(0, len(wanted), _AT_ONCE):
        with _DRAWING:
            batch = [each for each in wanted[start : start + _AT_ONCE] if not file_of(folder, each).is_file()]
            drawn, _ = web_pictures(batch)
            for each in batch:
                save(file_of(folder, each), drawn[each.name].content)
        if stop is not None and stop.wait(0.01):  # which also lets a waiting request go first
            return
