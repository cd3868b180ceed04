"""`keys.csv`: every given and step of every paper."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from examwright.exchange.tables.writing import CellValue, csv_bytes
from examwright.generator.exam import Exam
from examwright.generator.issued import IssuedPaper
from examwright.generator.variants import Variant
from examwright.grader.marking.lettering import letters_of
from examwright.grader.marking.marks import printed
from examwright.jobs.stored_exam import draws_of
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.values import Value, plain, to_figures

KEYS = "keys.csv"
_HEADER = ("student", "question", "problem", "quantity", "role", "value", "unit", "marks")


def number_cell(value: Value) -> CellValue:
    """Twelve figures: all that mean anything, and no dust from floating point."""
    if not isinstance(value, float | int):
        return plain(value)
    short = to_figures(value, 12)
    return int(short) if short.is_integer() and abs(short) < 1e15 else short


def keys_table(exam: Exam, papers: Iterable[IssuedPaper]) -> bytes:
    return csv_bytes(_HEADER, _rows(exam, papers))


def _rows(exam: Exam, papers: Iterable[IssuedPaper]) -> Iterator[Sequence[CellValue]]:
    marks = {task: {n: printed(box.marks, 10) for n, box in task.boxes.items()} for task in exam.tasks}
    questions = {question.label: question for question in exam.questions}
    for paper in papers:
        for label, draw in draws_of(exam, paper).items():
            variant = Variant(questions[label], draw)
            task, key, start = variant.task, variant.key, (paper.label, label, draw.problem)
            for name, given in task.problem.givens.items():
                yield *start, name, "given", number_cell(key[name]), given.unit.text, None
            for name, step in task.problem.steps.items():
                value, is_letter = None, name in task.boxes and task.boxes[name].is_lettered
                unit = "" if is_letter else step.unit.text
                with suppress(*FAILURES):  # only a step that this exam does not ask can still fail
                    value = number_cell(letters_of(variant, name, key[name]))
                yield *start, name, task.role(step), value, unit, marks[task].get(name, 0)
