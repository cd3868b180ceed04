"""A question as the templates of the students' pages take it. Only `worked_steps` holds anything of a key."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from examwright.generator.exam import Box, Exam, Question, Section
from examwright.generator.variants import Draw, Variant
from examwright.quizzes.questions import QuizText
from examwright.templates.content.key import TaskKey
from examwright.templates.content.model import Equation, Line, WorkedStep
from examwright.templates.content.options import how_to_choose, marking_notes, options_of, symbol_units
from examwright.templates.content.statement import Authored, Givens, TaskText, marks_number
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.html.data_tables import tables_of
from examwright.templates.library import Templates
from examwright.templates.maths.quantities import lone_unit_maths
from examwright.templates.maths.symbols import problem_symbols
from examwright.templates.render.html import MATHML

View = dict[str, Any]
Pairs = tuple[tuple[str, Any], ...]  # a mapping, as a cache's key
_KEPT = 1_000  # questions, as a student who submits asks for the same page again


class WebQuestions:
    """Made once for an exam, and not for two threads at once."""

    def __init__(self, exam: Exam) -> None:
        self._exam, templates = exam, Templates(exam.files)
        self.wording = templates.wording
        self._texts = {task: TaskText(task, templates, exam.decimal) for task in exam.tasks}
        self.keys = {task: TaskKey(text) for task, text in self._texts.items()}
        self._charts = {task: QuizText(text, templates).charts for task, text in self._texts.items()}
        self._symbols = {task: problem_symbols(task.problem) for task in exam.tasks}
        self._tables = {task: list(tables_of(text)) for task, text in self._texts.items()}
        self.say = lru_cache(256, typed=True)(self._phrase)
        self._viewed = lru_cache(_KEPT)(self._view)
        self.instructions = self._markdown(exam.instructions, "instructions")
        # By the label of each section's first question.
        self.headings = {own.questions[0].label: self._heading(own) for own in exam.sections if own.questions}

    def pictures(self, variant: Variant) -> list[Drawing | Image]:
        """The figure, if there is one, and then the charts."""
        text = self._texts[variant.task]
        return [*filter(None, [text.picture(text.givens(variant.givens))]), *self._charts[variant.task]]

    def question(self, variant: Variant, asked: Mapping[str, Box]) -> View:
        """Of its boxes, only those in `asked` are there."""
        draw, names = (
            variant.draw,
            tuple(box.name for box in variant.task.boxes.values() if box.name in asked),
        )
        values = tuple(draw.givens.items()), tuple(draw.options.items())
        return self._viewed(variant.question, draw.problem, *values, names)

    def _view(
        self, question: Question, problem: str, values: Pairs, options: Pairs, asked: tuple[str, ...]
    ) -> View:
        variant = Variant(question, Draw(problem, dict(values), dict(options)))
        task, text = variant.task, self._texts[variant.task]
        givens, boxes = text.givens(variant.givens), [box for box in task.boxes.values() if box.name in asked]
        parts = [
            {
                "letter": text.part_heads[part][0] if part else "",
                "text": text.parts[part].printed(MATHML.markdown, givens) if part else "",
                "boxes": [self._box(variant, box, givens) for box in boxes if box.step.part == part],
            }
            for part in (*text.parts, "")
        ]
        charts = [MATHML(text.words(each.title, {}, "charts", each.y.name)) for each in task.charts]
        return {
            "label": variant.question.label,
            "title": text.title.printed(MATHML.markdown, givens),
            "marks": marks_number(variant.question.marks, self._exam.decimal),
            "statement": text.statement.printed(MATHML.markdown, givens),
            "notes": list(map(MATHML, marking_notes(self.wording, task))),
            "captions": [""] * bool(task.problem.figure) + charts,
            "tables": self._tables[task],
            "parts": parts,
        }

    def _phrase(self, code: str, table: str = "online", **facts: object) -> str:
        return MATHML(self.wording.phrases(table)(code, **facts))

    def _box(self, variant: Variant, box: Box, givens: Givens) -> View:
        text, step, symbols = self._texts[variant.task], box.step, self._symbols[variant.task]
        unit = lone_unit_maths(step.unit) if not (box.options or box.asks_unit) else ""
        return {
            "name": box.name,
            "label": text.labels[step.name].printed(MATHML.markdown, givens),
            "units": MATHML(symbol_units(text, box)),
            "symbol": MATHML.maths(symbols[step.name]),
            "unit": unit and MATHML.maths(unit),
            "by_hand": step.rule.by_hand,
            "how": MATHML(how_to_choose(self.wording, box)) if box.options else "",
            "is_lettered": box.is_lettered,
            "takes_several": step.rule.takes_several,
            "options": [(own.written, MATHML(own.says)) for own in options_of(text, variant, box, givens)],
        }

    def _markdown(self, source: str, *keys: str) -> str:
        authored = Authored(source, self._exam.file, *keys, decimal=self._exam.decimal)
        return authored.printed(MATHML.markdown, {})

    def _heading(self, section: Section) -> View:
        return {
            "title": " ".join(filter(None, (section.name, section.title))),
            "instructions": self._markdown(section.instructions, "section") if section.name else "",
            "choice": section.has_choice and {"count": section.answer_any, "questions": len(section.groups)},
        }


@lru_cache(maxsize=2)
def questions_of(exam: Exam) -> WebQuestions:
    return WebQuestions(exam)


def worked_steps(steps: Iterable[WorkedStep]) -> list[View]:
    return [
        {
            "label": MATHML(step.label),
            "box": step.box.name if step.box else "",
            "verdict": step.verdict,
            "lines": list(map(MATHML.line, step.lines)),
            "hint": _hint(step.lines),
        }
        for step in steps
    ]


def _hint(lines: Iterable[Line]) -> str:
    """The formula, before any number is put in."""
    first = next((each for each in lines if isinstance(each, Equation)), None)
    return MATHML.equation(Equation(first.pieces[:2])) if first and len(first.pieces) > 2 else ""
