"""A task as a question of an online quiz: HTML, with maths for MathJax."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

from examwright.generator.exam import Box
from examwright.generator.variants import Variant
from examwright.grader.marking.accepted import NearMiss
from examwright.problem_bank.problem import Step
from examwright.problem_bank.tables import Table
from examwright.templates.content.key import TaskKey
from examwright.templates.content.model import WorkedStep
from examwright.templates.content.options import how_to_choose
from examwright.templates.content.statement import Givens, TaskText, marks_number
from examwright.templates.figures.drawings import Drawing
from examwright.templates.figures.sources import drawing
from examwright.templates.library import Templates
from examwright.templates.maths.quantities import lone_unit_maths, unit_maths
from examwright.templates.maths.symbols import problem_symbols
from examwright.templates.paper.data_sheets import cell_text
from examwright.templates.paper.problem_data import chart_latex
from examwright.templates.render.html import MATHJAX
from examwright.templates.spans import Words
from examwright.templates.wording import Wording

_maths = MATHJAX.maths


@dataclass(frozen=True)
class Shown:
    """A picture, as a web page points to it."""

    source: str
    width: int  # in the page's pixels


class QuizText:
    """Made once for a task. A question is given no key, so it can give no answer away."""

    def __init__(self, text: TaskText, templates: Templates) -> None:
        self.text, self._templates = text, templates
        self._task, self._problem = text.task, text.task.problem
        self._words = templates.wording.html
        self._symbols = problem_symbols(self._problem)
        self._key = TaskKey(text)
        self._html = _pieces(self._words)

    @cached_property
    def charts(self) -> list[Drawing]:
        return [
            drawing(
                rf"\parbox{{164mm}}{{{chart_latex(self._problem, chart, self.text.decimal)}}}",
                self._problem.file.place("charts", chart.y.name),
                self._templates,
            )
            for chart in self._task.charts
        ]

    def question(self, label: str, givens: Givens, shown: Mapping[str, Shown], typed: Collection[str]) -> str:
        """Each `typed` box is an `<input name="STEP">`, and a person marks the others.

        `shown` holds the pictures by name. One that it lacks is left out.
        """
        parts = []
        for part in (*self.text.parts, ""):
            own = (box for box in self._task.boxes.values() if box.step.part == part)
            boxes = [row for box in own for row in self._rows(box, label, givens, typed)]
            parts.append(self._part(part, givens) | {"boxes": boxes})
        hint = "decimal_point" if any(not self._task.boxes[name].options for name in typed) else ""
        return self._page(label, givens, shown, parts, hint)

    def single(
        self,
        label: str,
        givens: Givens,
        shown: Mapping[str, Shown],
        box: Box | None,
        power: int = 0,
        *,
        with_tables: bool,
    ) -> str:
        """For a quiz with one answer below each question: that of `box`, as a multiple of this power of ten.

        The parts before the box's own are kept, as they may hold givens. With no box, all is asked.
        """
        names = list(self.text.parts)
        if box is not None and box.step.part in names:
            names = names[: names.index(box.step.part) + 1]
        parts = [self._part(part, givens) | {"marks": "", "boxes": ()} for part in names]
        if box is None:
            return self._page(label, givens, shown, parts, "", with_tables)
        step, unit = box.step, "" if box.options else lone_unit_maths(box.step.unit)
        unit = rf"10^{{{power}}}\,{unit}" if power else unit
        asks = self._html.asks(self._heading(step, givens), unit and _maths(unit), len(self._task.boxes) > 1)
        return self._page(
            label, givens, shown, parts, "" if box.options else "own_decimal", with_tables
        ) + str(asks)

    def _page(
        self,
        label: str,
        givens: Givens,
        shown: Mapping[str, Shown],
        parts: list[dict[str, object]],
        hint: str,
        with_tables: bool = True,
    ) -> str:
        text, figure = self.text, self.text.picture(givens)
        charts = [
            vars(shown[each.name]) | {"title": MATHJAX(text.words(chart.title, {}, "charts", chart.y.name))}
            for chart, each in zip(self._task.charts, self.charts, strict=True)
            if each.name in shown
        ]
        page: str = self._html.question(
            title=Markup("{}. {}").format(label, Markup(text.title.html(givens))),
            statement=Markup(text.statement.html(givens)),
            figure=figure and shown.get(figure.name),
            parts=parts,
            tables=self._tables if with_tables else (),
            charts=charts,
            hint=hint,
        )
        return str(page)

    def _part(self, part: str, givens: Givens) -> dict[str, object]:
        if not part:
            return {"letter": "", "text": ""}
        return {
            "letter": self.text.part_heads[part][0],
            "marks": Markup(self._words["paper"]["marks"](marks=self._marks(self._task.parts[part]))),
            "text": Markup(self.text.parts[part].html(givens)),
        }

    def _rows(self, box: Box, label: str, givens: Givens, typed: Collection[str]) -> list[dict[str, str]]:
        step = box.step
        if step.name not in typed:
            says = Markup(self._words["quiz"]["by_hand"](marks=self._marks(box.marks), question=label))
            return [
                {
                    "label": self._heading(step, givens),
                    "by_hand": says if typed else f"[{self._marks(box.marks):g}]",
                }
            ]
        words = Markup(self.text.labels[step.name].html(givens))
        if box.is_lettered:
            words += " " + MATHJAX(how_to_choose(self.text.wording, box))
            return [{"name": step.name, "label": words, "symbol": "", "unit": "", "by_hand": ""}]
        symbol, unit = self._symbols[step.name], lone_unit_maths(step.unit)
        symbols = {f"{step.name} {index}": each % symbol for index, each in enumerate(step.rule.components)}
        return [
            {"name": name, "label": "" if place else words, "unit": unit and _maths(unit), "by_hand": ""}
            | {"symbol": _maths(f"{own}=") if step.rule.has_unit or not words else ""}
            for place, (name, own) in enumerate((symbols or {step.name: symbol}).items())
        ]

    def tables_alone(self, label: str, most: int) -> list[str]:
        """Each table as a page of its own, or as several where it has more than `most` characters."""

        def pages(table: dict[str, Any], rows: list[list[str]]) -> list[str]:
            page, half = str(self._html.data(table | {"rows": rows}, f"{label}. ")), len(rows) // 2
            return (
                [page]
                if len(page) <= most or not half
                else pages(table, rows[:half]) + pages(table, rows[half:])
            )

        return [page for table in self._tables for page in pages(table, table["rows"])]

    @cached_property
    def _tables(self) -> list[dict[str, Any]]:
        return [self._table(table) for table in self._task.tables]

    def _table(self, table: Table) -> dict[str, object]:
        columns = [table.columns[name] for name in table.headings]
        headings = [
            MATHJAX(self.text.words(table.headings[column.name], {}, "tables", table.name))
            + (" " + _maths(f"({unit_maths(column.unit)})") if column.unit.text else "")
            for column in columns
        ]
        rows = [
            [cell_text(column.texts[row], self.text.decimal) for column in columns]
            for row in table.printed_rows
        ]
        title = MATHJAX(self.text.words(table.title, {}, "tables", table.name))
        return {"title": title, "headings": headings, "rows": rows}

    def solution(self, variant: Variant) -> str:
        worked = self._key.question(variant.question.label, variant.key, variant)
        steps = [
            {"heading": self._step_heading(step, worked.values), "lines": map(MATHJAX.line, step.lines)}
            for step in worked.steps
        ]
        return str(self._html.solution(list(map(MATHJAX.given, worked.givens)), steps))

    def _step_heading(self, step: WorkedStep, givens: Givens) -> str:
        """A line of arithmetic starts with the step's symbol, and a rubric does not."""
        if step.box is None or step.box.step.rule.is_simple:
            return MATHJAX(step.label)
        return self._heading(step.box.step, givens)

    def _heading(self, step: Step, givens: Givens) -> str:
        return MATHJAX(Words(self.text.labels[step.name], givens)) or _maths(self._symbols[step.name])

    def near_miss(self, givens: Givens, step: Step, miss: NearMiss) -> str:
        if miss.slip is None:
            return _off_by(self.text.wording, miss.factor)
        return str(MATHJAX(self.text.slip(step, miss.slip, givens)))

    @staticmethod
    def _marks(marks: Fraction) -> float:
        return marks_number(marks, None).value


@lru_cache(maxsize=64)
def _off_by(wording: Wording, factor: float) -> str:
    """What to say of a value that is right but for this factor: -1, or a power of ten."""
    words = wording.html["quiz"]
    if factor < 0:
        return str(words["sign"])
    times = f"{max(factor, 1 / factor):,.0f}".replace(",", "\u202f")
    return str(words["too_large" if factor > 1 else "too_small"](times=times))


def _pieces(words: Mapping[str, Mapping[str, object]]) -> Any:
    """The macros of quiz.html."""
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    fixed = {
        table: {name: Markup(phrase) for name, phrase in phrases.items() if isinstance(phrase, str)}
        for table, phrases in words.items()
    }
    source = files(__package__).joinpath("quiz.html").read_text(encoding="utf-8")
    return environment.from_string(source, {"words": fixed}).module
