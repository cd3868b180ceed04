"""Writing the tables in `results/`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple
from decimal import Decimal
from fractions import Fraction
from functools import cache, partial
from pathlib import Path

from examwright.exchange.tables.reading import read_table
from examwright.exchange.tables.writing import CellValue, csv_bytes, csv_row, workbook_bytes
from examwright.faults import InputError
from examwright.generator.exam import Exam
from examwright.grader.analysis.copying import Flag
from examwright.grader.marking.lettering import key_as_written
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import TOTAL, out_of
from examwright.jobs.marking.flagging import flags_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.tables.keys_table import number_cell
from examwright.saving import save_each
from examwright.templates.reason_text import ReasonText
from examwright.workers import aside

RESULTS = "results"
FEEDBACK = f"{RESULTS}/feedback"
REPORT = f"{RESULTS}/report.html"
_WORKBOOK = "grades.xlsx"
RESULT_TABLES = ("grades.csv", _WORKBOOK, "marks.csv", "flags.csv")
_MARKS = ("student", "box", "written", "key", "marks", "out_of", "code", "reason")
_FLAGS = ("student", "other", "question", "evidence")
_TOO_FEW_TO_SEND = 1000  # rows: a worker would take longer to load the library
_BOX_PLACES = 4  # so that a column of boxes adds up to its total


class MarksTable:
    """`marks.csv`. A student's rows can be made early, while workers are still marking others."""

    def __init__(self, exam: Exam) -> None:
        self._worth = {question.label: question.marks for question in exam.questions} | {TOTAL: out_of(exam)}
        self._has_letters = any(box.is_lettered for task in exam.tasks for box in task.boxes.values())
        self._worded, self._made = ReasonText(exam.files), dict[str, tuple[MarkedStudent, bytes]]()

    def add(self, outcome: MarkedStudent) -> bytes:
        if outcome.id not in self._made or self._made[outcome.id][0] is not outcome:
            self._made[outcome.id] = outcome, b"".join(map(csv_row, self._rows(outcome)))
        return self._made[outcome.id][1]

    def content(self, outcomes: Sequence[MarkedStudent]) -> bytes:
        return b"".join([csv_bytes(_MARKS, ()), *map(self.add, outcomes)])

    def _rows(self, outcome: MarkedStudent) -> Iterator[Sequence[CellValue]]:
        student, sitting, worth = outcome.id, outcome.sitting, self._worth
        if outcome.result.status == "review" and sitting.hold:
            written = next((page.written_id for page in sitting.seat.pages if page.has_id), "")
            yield student, "student-id", written, None, None, 0, "review", sitting.hold
        if outcome.result.status == "review" and sitting.row_hold:
            yield student, "row", "", None, None, 0, "review", sitting.row_hold
        for mark in outcome.result.boxes:
            key = number_cell(key_as_written(sitting.variants, mark) if self._has_letters else mark.key)
            marks, most = _cell(mark.marks, _BOX_PLACES), _cell(mark.out_of, _BOX_PLACES)
            yield student, mark.box, mark.written, key, marks, most, mark.code, self._worded(mark.reasons)
        for target, own in outcome.result.overrides.items():
            marks, most = _cell(own.marks, _BOX_PLACES), _cell(worth.get(target), _BOX_PLACES)
            yield student, target, "", None, marks, most, "override", own.note
        for target, why in outcome.doubts.items():
            if target in worth:
                yield student, target, "", None, None, _cell(worth[target], _BOX_PLACES), "review", why


def write_results(
    folder: Path,
    exam: Exam,
    outcomes: Sequence[MarkedStudent],
    flags: Callable[[], Sequence[Flag]] | None = None,
    marks: MarksTable | None = None,
) -> None:
    """The `flags` are sought while a worker makes the workbook."""
    header, grades = _grades(exam, outcomes)
    make = partial(workbook_bytes, exam.title, header, grades, text_columns=(0, 1))
    workbook = aside(make) if len(grades) > _TOO_FEW_TO_SEND else make
    tables = _csv_tables(exam, outcomes, flags() if flags else flags_of(outcomes), marks)
    tables[_WORKBOOK] = workbook()
    save_each(folder / RESULTS, {name: tables[name] for name in RESULT_TABLES})


def are_results_current(
    folder: Path, exam: Exam, outcomes: Sequence[MarkedStudent], flags: Sequence[Flag]
) -> bool:
    """A workbook's bytes differ each time, so its rows are compared with those of the CSV file."""
    results, tables = folder / RESULTS, _csv_tables(exam, outcomes, flags)
    try:
        if any((results / name).read_bytes() != content for name, content in tables.items()):
            return False
        book, text = (read_table(results / name, "student".__eq__) for name in (_WORKBOOK, RESULT_TABLES[0]))
    except (OSError, InputError):
        return False
    return [row.cells[2:] for row in book.rows] == [row.cells[2:] for row in text.rows]


def _grades(exam: Exam, outcomes: Sequence[MarkedStudent]) -> tuple[list[str], list[list[CellValue]]]:
    header = ["student", "name", *(q.label for q in exam.questions), "counted", "total", "out_of", "status"]
    header += ["grade"] if exam.grades else []
    return header, [_grades_row(exam, outcome)[: len(header)] for outcome in outcomes]


def _csv_tables(
    exam: Exam, outcomes: Sequence[MarkedStudent], flags: Sequence[Flag], marks: MarksTable | None = None
) -> dict[str, bytes]:
    return {
        "grades.csv": csv_bytes(*_grades(exam, outcomes)),
        "marks.csv": (marks or MarksTable(exam)).content(outcomes),
        "flags.csv": csv_bytes(_FLAGS, map(astuple, flags)),
    }


def _cell(marks: Fraction | None, places: int = 2) -> Decimal | None:
    return None if marks is None else _printed(marks.as_integer_ratio(), places)


@cache
def _printed(ratio: tuple[int, int], places: int) -> Decimal:
    return printed(Fraction(*ratio), places)


def _grades_row(exam: Exam, outcome: MarkedStudent) -> list[CellValue]:
    result = outcome.result
    return [
        outcome.id,
        outcome.sitting.seat.student.name,
        *(_cell(result.questions.get(question.label)) for question in exam.questions),
        " ".join(result.counted),
        _cell(result.total),
        _cell(out_of(exam)),
        result.status,
        result.grade,
    ]
