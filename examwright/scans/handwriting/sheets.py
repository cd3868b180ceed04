"""Reads an aligned answer sheet: its numbers, bubbles, formulas and ID."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from examwright.generator.geometry import AnswerSpace, Layout, PlacedBox
from examwright.scans.handwriting import answers
from examwright.scans.handwriting.agreement import agreed
from examwright.scans.handwriting.bubbles import read_bubbles
from examwright.scans.handwriting.lines import read_line
from examwright.scans.handwriting.lost_strokes import allowing_for_loss, with_lost_point
from examwright.scans.handwriting.numbers import COMPOUND, NUMBER, WHOLE_NUMBER
from examwright.scans.handwriting.own_hand import in_own_hand
from examwright.scans.handwriting.readings import Readings
from examwright.scans.handwriting.stray_ink import is_beside, stray_ink
from examwright.scans.handwriting.survey import Cells, Survey, number_row
from examwright.scans.ink import Grey, Ink, evenly_lit
from examwright.scans.pages import PIXELS_PER_MM, ScannedBox

_RUBBED_OUT = 0.45  # writing that is fainter than this share of the rest of the page's may have been


@dataclass(frozen=True)
class Handwriting:
    written: tuple[ScannedBox, ...]
    student_id: str
    id_doubt: bool


def read_sheet(
    flat: Grey, layout: Layout, boxes: Sequence[PlacedBox], is_black_and_white: bool
) -> Handwriting:
    survey = Survey(evenly_lit(flat, PIXELS_PER_MM), layout, boxes, is_black_and_white)
    reader, strays = _Reader(survey), stray_ink(survey, layout, boxes)
    written = []
    for box in boxes:
        answer = reader.read_box(box)
        if box.entry.cells and survey.paper.is_black_and_white:
            answer = with_lost_point(answer)
        # Ink beside a box may be part of its answer, and ink anywhere may be the answer to an empty one.
        is_lost = answer.is_blank and layout.style != "inline"
        is_unsettled = any(is_lost or is_beside(mark, box) for mark in strays)
        written.append(replace(answer, is_shaky=True) if is_unsettled else answer)
    if survey.paper.is_black_and_white:
        written = allowing_for_loss(written, [survey.ink_of(entry) for entry in survey.entries])
    student = reader.read_row("", layout.id_cells, WHOLE_NUMBER.read)
    is_unsure = bool(student.text) and (student.is_shaky or not student.text.isdigit())
    return Handwriting(tuple(written), student.text, is_unsure or bool(student.doubt))


class _Reader:
    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        # A correction above or below a crossing-out is read alone, and so at twice the size.
        standing = {
            cells: [line for line in map(read_line, survey.halves(cells)) if not line.is_crossed_out]
            for cells in survey.strips
        }
        lines = [own[0] if len(own) == 1 else read_line(survey.strips[at]) for at, own in standing.items()]
        self.lines = dict(zip(standing, in_own_hand(lines), strict=True))
        self.doubled = {cells for cells, own in standing.items() if len(own) > 1}

    def read_box(self, box: PlacedBox) -> ScannedBox:
        first = self._read_entry(box, box.entry)
        return answers.replaced(first, self._read_entry(box, box.replacement)) if box.replacement else first

    def _read_entry(self, box: PlacedBox, entry: AnswerSpace) -> ScannedBox:
        if entry.bubbles:
            return read_bubbles(box.name, self.survey.ink, entry, self.survey.faintest(entry.frame))
        notation = NUMBER if entry.cells else COMPOUND
        read = partial(notation.read, printed_unit=None if entry.unit_frame else box.unit)
        number = self.read_row(box.name, number_row(entry), read)
        if not entry.cells:
            number = answers.on_a_line(number, self.survey.has_writing(entry.frame))
        if entry.exponent_cells:
            power = self.read_row(box.name, entry.exponent_cells, WHOLE_NUMBER.read)
            return answers.with_power(number, power)
        if entry.unit_frame:
            return answers.with_unit(number, self.read_row(box.name, (entry.unit_frame,), NUMBER.read_unit))
        return number

    def read_row(self, box: str, cells: Cells, read: Callable[[Ink], Readings]) -> ScannedBox:
        line = self.lines.get(cells)
        if line is None:
            return ScannedBox(box, "")
        answer = answers.answer_of(box, agreed(line, read), line.strip)
        if cells in self.doubled:
            return replace(answer, doubt="it holds two lines of writing")
        if answer.text and line.strip.darkness < _RUBBED_OUT * self.survey.pen:
            return replace(answer, rivals=(*answer.rivals, ""), is_shaky=True)
        return answer
