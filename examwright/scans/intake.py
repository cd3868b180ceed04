"""Reads every page of some scans, on all cores."""

import hashlib
import os
import pickle
from collections.abc import Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from PIL import Image

from examwright import limits
from examwright.context import progress
from examwright.faults import Fault, InputError, Place
from examwright.generator.geometry import Layout, PageCode, PlacedBox
from examwright.scans.crops import cut, to_jpeg
from examwright.scans.files.opening import open_scan
from examwright.scans.files.source import AGAIN, ScanFile, Source
from examwright.scans.files.typed import find_typing
from examwright.scans.pages import PIXELS_PER_MM, ScannedPage
from examwright.scans.scripts import by_script, with_handwriting
from examwright.workers import spread, standing_by

if TYPE_CHECKING:
    from examwright.scans.alignment import Homography
    from examwright.scans.qr import FoundCode

Layouts = Mapping[tuple[int, int], Layout]  # by printing and paper

_PAGES_AT_ONCE = 6  # for each opening of a file
_KEPT_SIDE = 1800  # pixels, of a page that is not aligned


@dataclass(frozen=True)
class _Batch:
    path: Path
    indexes: range
    exam: str
    layouts: bytes  # pickled once for all batches, and unpickled once in each process


def read_files(paths: Sequence[Path], exam: str, layouts: Layouts) -> Iterator[ScannedPage | Fault]:
    """Each page in order, after a fault for each file that cannot be opened.

    A page that cannot be decoded gives a fault in its place, and a picture of several pages gives each.
    """
    packed = pickle.dumps(dict(layouts))
    batches: list[_Batch] = []
    for path in paths:
        try:
            pages = range(_count_pages(path))
        except Exception as error:
            yield _fault(error, Place(str(path)))
        else:
            batches += (
                _Batch(path, pages[n : n + _PAGES_AT_ONCE], exam, packed) for n in pages[::_PAGES_AT_ONCE]
            )
    is_shared = len(batches) > 1
    with standing_by(_read_batch) if is_shared else nullcontext():
        scripts = by_script(_looked_at(batches))
        for results in spread(_read_script, scripts) if is_shared else map(_read_script, scripts):
            yield from results


def _looked_at(batches: Sequence[_Batch]) -> Iterator[ScannedPage | Fault]:
    with progress("Reading pages", sum(len(batch.indexes) for batch in batches)) as advance:
        for results, batch in zip(spread(_read_batch, batches), batches, strict=True):
            yield from results
            advance(len(batch.indexes))


def has_scan_extra() -> bool:
    return all(map(find_spec, ("cv2", "onnxruntime", "zxingcpp")))


def _count_pages(path: Path) -> int:
    with open_scan(path) as file:
        count = len(file)
    if count > limits.SCAN_PAGES:
        problem = f"has more than {limits.SCAN_PAGES:,} pages"
        raise InputError(Place(str(path)), problem, "Split it into smaller files.")
    if not count:
        raise InputError(Place(str(path)), "has no pages", AGAIN)
    return count


@lru_cache(maxsize=1)
def _unpack(layouts: bytes) -> Layouts:
    return dict(pickle.loads(layouts))


def _read_batch(batch: _Batch) -> list[ScannedPage | Fault]:
    results: list[ScannedPage | Fault] = []
    read = _read_picture if has_scan_extra() else _read_typing_alone
    with open_scan(batch.path) as file:
        for index in batch.indexes:
            try:
                results += read(file, index, batch)
            except _NeedsExtraError:
                raise
            except Exception as error:
                results.append(_fault(error, Place(str(batch.path), page=index + 1)))
    return results


def _read_script(pages: list[ScannedPage | Fault]) -> list[ScannedPage | Fault]:
    try:
        return with_handwriting(pages)
    except Exception as error:
        if len(pages) > 1:  # so that only the page at fault is refused
            return [each for page in pages for each in _read_script([page])]
        return [
            each if isinstance(each, Fault) else _fault(error, Place(each.file, page=each.number))
            for each in pages
        ]


def _fault(error: Exception, place: Place) -> Fault:
    """A failure of ours on one page is named as such, and does not stop the others."""
    if isinstance(error, InputError):
        return replace(error.fault, place=place)
    if isinstance(error, MemoryError | ImportError) or os.environ.get("EXAMWRIGHT_DEBUG"):
        raise error
    problem = f"examwright failed to read this, through no fault of the file ({error!r:.200})"
    return Fault(place, problem, "Please report it, with the output that EXAMWRIGHT_DEBUG=1 gives.")


def _page(source: Source, index: int, batch: _Batch, typed: Mapping[str, str] | None = None) -> ScannedPage:
    digest = hashlib.sha256(source.shown.tobytes())
    digest.update(ascii(sorted((typed or {}).items())).encode())
    return ScannedPage(str(batch.path), index + 1, digest.hexdigest(), source.code, False, False, b"")


def _sheet(code: PageCode | None, batch: _Batch) -> tuple[Layout, list[PlacedBox]] | None:
    """The layout and the boxes of a page, if it is an answer sheet of this exam."""
    if code is None or not code.is_sheet or code.exam != batch.exam:
        return None
    layout = _unpack(batch.layouts).get((code.printing, code.paper))
    return (layout, [box for box in layout.boxes if box.sheet == code.page]) if layout else None


def _unread(page: ScannedPage, picture: Image.Image) -> ScannedPage:
    small = picture.copy()
    side = _KEPT_SIDE // 4 if page.is_blank else _KEPT_SIDE
    small.thumbnail((side, side), Image.Resampling.BOX)
    return replace(page, image=to_jpeg(small))


def _read_picture(file: ScanFile, index: int, batch: _Batch) -> list[ScannedPage]:
    from examwright.scans import ink, qr

    source = file.page(index)
    if source.code is not None and not source.code.is_sheet:
        return [_unread(_page(source, index, batch), source.shown)]
    grey = np.asarray(source.picture)
    codes = qr.find_codes(grey)
    if not codes:
        is_blank = not source.fields and ink.is_blank(grey)
        return [_unread(replace(_page(source, index, batch), is_blank=is_blank), source.shown)]
    if len(codes) > 1:
        finer = file.page(index, len(codes))
        if finer.picture.size != source.picture.size:
            found = qr.find_codes(np.asarray(finer.picture))
            source, codes = (finer, found) if len(found) >= len(codes) else (source, codes)
    pages = _pages_in(source, codes, index, batch)
    if len(pages) == 1:
        return pages
    return [replace(page, digest=f"{page.digest}/{number}") for number, page in enumerate(pages)]


def _pages_in(source: Source, codes: Sequence["FoundCode"], index: int, batch: _Batch) -> list[ScannedPage]:
    """The answer sheets that can be aligned, and then whatever lies beside them."""
    from examwright.scans import ink, qr, spreads

    grey, pages = np.asarray(source.picture), []
    placed: list[tuple[Homography, Layout]] = []
    others: list[FoundCode] = []
    rest = None
    while codes:
        count = len(placed)
        for found in codes:
            sheet = _sheet(found.code, batch)
            to_mm = spreads.align_stretched(grey, found.corners, sheet[0]) if sheet else None
            if sheet is None or to_mm is None:
                others.append(found)
            else:
                placed.append((to_mm, sheet[0]))
                pages.append(_read_sheet(replace(source, code=found.code), *sheet, to_mm, index, batch))
        if len(placed) > count:
            rest = spreads.paper_beside(grey, placed)
        # A code that is harder to read than its neighbour is found only once that is out of the way.
        codes = qr.find_codes(rest) if rest is not None and len(placed) > count and not others else []
    if placed and rest is None:
        return [replace(pages[0], glimpses=tuple(o.code for o in others if o.code.is_sheet)), *pages[1:]]
    unread, shown = _page(source, index, batch), source.shown if rest is None else spreads.trimmed(rest)
    pages += (_unread(replace(unread, code=o.code), shown.rotate(o.turn, expand=True)) for o in others)
    if not others and not ink.is_blank(np.asarray(shown)):
        pages.append(_unread(replace(unread, code=None), shown))
    return pages


def _read_sheet(
    source: Source, layout: Layout, boxes: Sequence[PlacedBox], to_mm: "Homography", index: int, batch: _Batch
) -> ScannedPage:
    from examwright.scans import alignment
    from examwright.scans.handwriting import sheets

    typing = find_typing(source, layout, boxes, to_mm)
    flat = alignment.flatten(np.asarray(typing.rest), to_mm, layout)
    sheet = sheets.look_at(flat, layout, boxes, source.is_black_and_white)
    if source.shown is not typing.rest:
        flat = alignment.flatten(np.asarray(source.shown), to_mm, layout)
    return replace(
        _page(source, index, batch, typing.fields),
        is_aligned=True,
        image=to_jpeg(Image.fromarray(flat)),
        written=tuple(typing.answers[box.name] for box in boxes),
        written_id=typing.student_id,
        handwriting=pickle.dumps(sheet),
    )


def _read_typing_alone(file: ScanFile, index: int, batch: _Batch) -> list[ScannedPage]:
    """Without the scan extra, a paper can still be read if it was only typed into."""
    source = file.page(index)
    sheet = _sheet(source.code, batch)
    if sheet is None:
        is_empty = source.picture.getextrema() == (255, 255)
        if source.code is None and not is_empty:
            raise _needs_extra(batch, index)
        return [_unread(replace(_page(source, index, batch), is_blank=is_empty), source.shown)]
    layout, boxes = sheet
    to_mm = np.diag([layout.width / source.picture.width, layout.height / source.picture.height, 1])
    typing = find_typing(source, layout, boxes, to_mm)
    if not _is_as_printed(source.picture, layout) or _has_ink(typing.rest, layout, boxes):
        raise _needs_extra(batch, index)
    size = round(layout.width * PIXELS_PER_MM), round(layout.height * PIXELS_PER_MM)
    image, written = to_jpeg(source.shown.resize(size)), tuple(typing.answers.values())
    page = _page(source, index, batch, typing.fields)
    return [replace(page, is_aligned=True, image=image, written=written, written_id=typing.student_id)]


def _is_as_printed(picture: Image.Image, layout: Layout) -> bool:
    """Whether the page was neither turned nor cropped, either of which would move its boxes."""
    marks = (np.asarray(cut(picture, mark, layout, -0.5)).max() for mark in layout.corners)
    return all(mark < 128 for mark in marks) and np.asarray(cut(picture, layout.code, layout, 0)).mean() < 170


def _has_ink(picture: Image.Image, layout: Layout, boxes: Sequence[PlacedBox]) -> bool:
    insets = [(cell, 0.5) for cell in layout.id_cells]
    for entry in (entry for box in boxes for entry in (box.entry, box.replacement) if entry):
        insets += [(bubble.rect, 1.0) for bubble in entry.bubbles]
        if not entry.bubbles:
            insets += [(rect, 0.5) for rect in entry.cells + entry.exponent_cells or (entry.frame,)]
    return any(np.asarray(cut(picture, rect, layout, -inset)).min() < 240 for rect, inset in insets)


class _NeedsExtraError(InputError):
    """Stops the command, as every other scanned page would fail in the same way."""


def _needs_extra(batch: _Batch, index: int) -> InputError:
    problem = f"page {index + 1} is scanned, turned or written on, and reading that needs the scan extra"
    return _NeedsExtraError(
        Place(str(batch.path)), problem, 'In the clone of examwright, run: pip install ".[scan]"'
    )
