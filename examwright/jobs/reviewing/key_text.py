"""One student's key to a question, for the marker."""

import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from examwright.generator.exam import Box, Exam, Task
from examwright.generator.variants import Variant
from examwright.grader.collating.rubrics import RubricLine
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.formulas.formula import Formula
from examwright.problem_bank.values import Values
from examwright.templates.content.key import TaskKey
from examwright.templates.content.model import Equation, Line, Remark, WorkedStep
from examwright.templates.content.statement import TaskText
from examwright.templates.library import Templates
from examwright.templates.render import Renderer
from examwright.templates.render.plain import PLAIN
from examwright.templates.spans import Span, Typed, Words

_ONE_AT_A_TIME = threading.Lock()  # A `TaskKey` remembers the solution that it is working on.


@dataclass(frozen=True)
class StepText:
    name: str
    label: str
    lines: tuple[str, ...]
    note: str


@dataclass(frozen=True)
class KeyText:
    title: str
    statement: tuple[str, ...]  # and then its parts
    steps: tuple[StepText, ...]


def key_text(variant: Variant, exam: Exam, render: Renderer = PLAIN) -> KeyText:
    """A step that an erratum changes has its corrected working after that of the printed paper."""
    with _ONE_AT_A_TIME:
        issued, *corrected = _key(variant.task, exam).versions(variant)
    text, givens = issued.text, issued.values
    heading = render(("(", text.wording.phrases("key")("corrected"), ")"))
    own = {step.name: step for step in issued.steps}
    changed = {step.name: step for version in corrected for step in version.steps}

    def lines(step: WorkedStep | None) -> list[str]:
        return (
            [render.line(line) for line in step.lines if _role(line) not in ("note", "rubric")]
            if step
            else []
        )

    def step_text(step: WorkedStep) -> StepText:
        before, after = lines(own.get(step.name)), lines(changed.get(step.name))
        remarks = [line for line in step.lines if not isinstance(line, Equation)]
        return StepText(
            step.name,
            render(step.label) or render(step.name),
            (*before, heading, *after) if after and after != before else tuple(before),
            render(tuple(remark.says for remark in remarks if remark.role == "note")),
        )

    either = changed | own
    steps = tuple(step_text(either[name]) for name in variant.task.problem.quantities if name in either)
    parts = (render((f"({part}) ", Words(words, givens))) for part, words in text.parts.items())
    return KeyText(render(Words(text.title, givens)), (render(Words(text.statement, givens)), *parts), steps)


def label_of(variant: Variant, name: str, exam: Exam, render: Renderer = PLAIN) -> str:
    text = _key(variant.task, exam).text
    return render(Words(text.labels[name], text.givens(variant.givens))) or render(name)


def rubric_words(variant: Variant, box: Box, rubric: Sequence[RubricLine], exam: Exam) -> list[Span]:
    if not rubric:
        return []
    with _ONE_AT_A_TIME:
        steps = _key(variant.task, exam).question(variant.question.label, variant.key).steps
    lines = next(step.lines for step in steps if step.name == box.step.name)
    authors = [line.says for line in lines if isinstance(line, Remark) and line.role == "rubric"]
    return [authors[line.number] if line.says is None else Typed(line.says) for line in rubric]


def line_of(task: Task, exam: Exam, step: str, formula: Formula, values: Values | None = None) -> Equation:
    """A step by any formula, such as a mistaken one: on somebody's values, or else in symbols."""
    with _ONE_AT_A_TIME:
        lines = _key(task, exam).lines
        with suppress(*FAILURES):
            if values is not None:
                return Equation(lines.line(step, formula, values))
        return Equation(lines.in_symbols(step, formula))


def _role(line: Line) -> str:
    return "working" if isinstance(line, Equation) else line.role


@lru_cache(maxsize=128)
def _key(task: Task, exam: Exam) -> TaskKey:
    return TaskKey(TaskText(task, Templates(exam.files), exam.decimal))
