"""Reads aligned answer sheets: their numbers, bubbles, formulas and IDs.

Each page is looked at alone. What its lines say is settled with the student's other pages at hand.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from examwright.generator.geometry import AnswerSpace, Layout, PlacedBox, Rect
from examwright.scans.handwriting import answers
from examwright.scans.handwriting.agreement import agreed
from examwright.scans.handwriting.bubbles import read_bubbles
from examwright.scans.handwriting.lines import Line, read_line
from examwright.scans.handwriting.lost_strokes import Fraying, allowing_for_loss, fraying_of, with_lost_point
from examwright.scans.handwriting.numbers import COMPOUND, NUMBER, WHOLE_NUMBER
from examwright.scans.handwriting.own_hand import in_own_hand
from examwright.scans.handwriting.readings import Readings
from examwright.scans.handwriting.stray_ink import is_beside, stray_ink
from examwright.scans.handwriting.survey import Cells, Survey, number_row
from examwright.scans.ink import Grey, Ink, evenly_lit
from examwright.scans.pages import PIXELS_PER_MM, ScannedBox

_RUBBED_OUT = 0.45  # writing that is fainter than this share of the rest of the page's may have been


@dataclass(frozen=True)
class Sheet:
    """What is needed of a page to read it, which is far less than its picture."""

    boxes: Sequence[PlacedBox]
    id_cells: Cells
    is_inline: bool
    lines: Mapping[Cells, Line]
    doubled: frozenset[Cells]  # rows with two lines of writing
    chosen: Mapping[Rect, ScannedBox]  # what each row of bubbles says, by its frame
    written_on: frozenset[Rect]  # the frames, of those without cells, that have writing in them
    strays: Sequence[Rect]
    pen: float  # how dark it is
    fraying: Fraying | None  # None unless the scan is black and white


@dataclass(frozen=True)
class Handwriting:
    written: tuple[ScannedBox, ...]
    student_id: str
    id_doubt: bool


def look_at(flat: Grey, layout: Layout, boxes: Sequence[PlacedBox], is_black_and_white: bool) -> Sheet:
    survey = Survey(evenly_lit(flat, PIXELS_PER_MM), layout, boxes, is_black_and_white)
    # A correction above or below a crossing-out is read alone, and so at twice the size.
    standing = {
        cells: [line for line in map(read_line, survey.halves(cells)) if not line.is_crossed_out]
        for cells in survey.strips
    }
    uncelled = (entry.frame for entry in survey.entries if not (entry.cells or entry.bubbles))
    return Sheet(
        boxes,
        layout.id_cells,
        layout.style == "inline",
        {at: own[0] if len(own) == 1 else read_line(survey.strips[at]) for at, own in standing.items()},
        frozenset(cells for cells, own in standing.items() if len(own) > 1),
        {
            entry.frame: read_bubbles(box.name, survey.ink, entry, survey.faintest(entry.frame))
            for box in boxes
            for entry in (box.entry, box.replacement)
            if entry and entry.bubbles
        },
        frozenset(filter(survey.has_writing, uncelled)),
        stray_ink(survey, layout, boxes),
        survey.pen,
        fraying_of(map(survey.ink_of, survey.entries)) if survey.paper.is_black_and_white else None,
    )


def read_script(sheets: Sequence[Sheet]) -> list[Handwriting]:
    """The pages must be one student's."""
    lines = iter(in_own_hand([line for sheet in sheets for line in sheet.lines.values()]))
    frayings = [sheet.fraying for sheet in sheets if sheet.fraying]
    return [
        _read_sheet(replace(sheet, lines={cells: next(lines) for cells in sheet.lines}), frayings)
        for sheet in sheets
    ]


def _read_sheet(sheet: Sheet, frayings: Sequence[Fraying]) -> Handwriting:
    written = [_read_box(sheet, box) for box in sheet.boxes]
    if sheet.fraying:
        written = allowing_for_loss(written, sheet.fraying, frayings)
    student = _read_row(sheet, "", sheet.id_cells, WHOLE_NUMBER.read)
    is_unsure = bool(student.text) and (student.is_shaky or not student.text.isdigit())
    return Handwriting(tuple(written), student.text, is_unsure or bool(student.doubt))


def _read_box(sheet: Sheet, box: PlacedBox) -> ScannedBox:
    answer = _read_entry(sheet, box, box.entry)
    if box.replacement:
        answer = answers.replaced(answer, _read_entry(sheet, box, box.replacement))
    if box.entry.cells and sheet.fraying:
        answer = with_lost_point(answer)
    # Ink beside a box may be part of its answer, and ink anywhere may be the answer to an empty one.
    is_lost = answer.is_blank and not sheet.is_inline
    is_unsettled = any(is_lost or is_beside(mark, box) for mark in sheet.strays)
    return replace(answer, is_shaky=True) if is_unsettled else answer


def _read_entry(sheet: Sheet, box: PlacedBox, entry: AnswerSpace) -> ScannedBox:
    if entry.bubbles:
        return sheet.chosen[entry.frame]
    notation = NUMBER if entry.cells else COMPOUND
    read = partial(notation.read, printed_unit=None if entry.unit_frame else box.unit)
    number = _read_row(sheet, box.name, number_row(entry), read)
    if not entry.cells:
        number = answers.on_a_line(number, entry.frame in sheet.written_on)
    if entry.exponent_cells:
        return answers.with_power(number, _read_row(sheet, box.name, entry.exponent_cells, WHOLE_NUMBER.read))
    if entry.unit_frame:
        return answers.with_unit(number, _read_row(sheet, box.name, (entry.unit_frame,), NUMBER.read_unit))
    return number


def _read_row(sheet: Sheet, box: str, cells: Cells, read: Callable[[Ink], Readings]) -> ScannedBox:
    line = sheet.lines.get(cells)
    if line is None:
        return ScannedBox(box, "")
    answer = answers.answer_of(box, agreed(line, read), line.strip)
    if cells in sheet.doubled:
        return replace(answer, doubt="it holds two lines of writing")
    if answer.text and line.strip.darkness < _RUBBED_OUT * sheet.pen:
        return replace(answer, rivals=(*answer.rivals, ""), is_shaky=True)
    return answer
