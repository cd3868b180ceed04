"""A task's words and figure, ready for any student's givens."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property, partial
from pathlib import PurePath

from examwright.faults import InputError, Place
from examwright.generator.exam import Task
from examwright.grader.marking.marks import printed
from examwright.problem_bank.problem import Given, Step
from examwright.problem_bank.toml_file import Key, TomlFile
from examwright.problem_bank.values import Value, Values
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.figures.sources import Figure
from examwright.templates.library import Templates
from examwright.templates.markdown import Printer, Text
from examwright.templates.maths.quantities import stated_maths, with_decimal_sign
from examwright.templates.sandbox.givens import NumberGiven, WordGiven
from examwright.templates.spans import Span, Words
from examwright.templates.tex.escaping import latex
from examwright.templates.tex.log import origin

Givens = Mapping[str, NumberGiven | WordGiven]


class Authored:
    """Markdown from a TOML file. Its line is slow to find, so that is done only for a fault."""

    def __init__(
        self,
        source: str,
        file: TomlFile,
        *keys: Key,
        inline: bool = False,
        decimal: str | None = None,
        facts: Mapping[str, object] | None = None,
    ) -> None:
        """The text may use `facts` as well as the givens."""
        self._facts = facts if facts and any(name in source for name in facts) else None
        self._file, self._keys = file, keys
        self._text: Text | None = None
        self._make = partial(Text, source, inline=inline, decimal=decimal)

    def latex(self, givens: Givens) -> str:
        return self.printed(Text.latex, givens)

    def html(self, givens: Givens) -> str:
        return self.printed(Text.html, givens)

    def plain(self, givens: Givens) -> str:
        return self.printed(Text.plain, givens)

    def printed(self, printer: Printer, givens: Mapping[str, object]) -> str:
        givens = givens if self._facts is None else {**self._facts, **givens}
        try:
            self._text = self._text or self._make(Place(self._file.name))
            return printer(self._text, givens)
        except InputError:
            return printer(self._make(self._file.place(*self._keys)), givens)


def marks_number(marks: Fraction, decimal: str | None) -> NumberGiven:
    """Rounded as in the results, so that a paper and its feedback agree."""
    value = printed(marks)
    return NumberGiven(float(value), with_decimal_sign(f"{value:f}", decimal))


class TaskText:
    """Made once for a task. Only givens are visible to its templates, so they cannot print an answer."""

    def __init__(self, task: Task, templates: Templates, decimal: str | None) -> None:
        self.task, self.decimal = task, decimal
        self._templates, self.wording = templates, templates.wording
        self._authored: dict[tuple[Key, ...], Authored] = {}
        self._printed: dict[tuple[str, Value], NumberGiven | WordGiven] = {}
        problem, file = task.problem, task.problem.file
        self.origin = origin(Place(file.name))
        self.facts = {"asked": tuple(task.boxes)}
        authored = partial(Authored, decimal=decimal, facts=self.facts)
        self.title = authored(problem.title, file, "title", inline=True)
        self.statement = authored(problem.statement, file, "statement")
        self.parts = {part: authored(problem.parts[part], file, "parts", part) for part in task.parts}
        self.labels = {
            step.name: authored(step.label, file, "steps", step.name, "label", inline=True)
            for step in task.steps
        }

    def givens(self, values: Values) -> Givens:
        return {name: self._given(given, values[name]) for name, given in self.task.problem.givens.items()}

    def _given(self, given: Given, value: Value) -> NumberGiven | WordGiven:
        if (given.name, value) not in self._printed:
            self._printed[given.name, value] = (
                WordGiven(value, given.words.get(value))
                if isinstance(value, str)
                else NumberGiven(
                    value if isinstance(value, float | int) else abs(value),
                    stated_maths(given, value, self.decimal),
                )
            )
        return self._printed[given.name, value]

    def plain_statement(self, givens: Givens) -> list[str]:
        """The statement, and then each part."""
        parts = (f"({part}) {text.plain(givens)}" for part, text in self.parts.items())
        return [self.statement.plain(givens), *parts]

    def words(self, source: str, givens: Givens, *keys: Key) -> Words:
        """One line of the problem's Markdown. `keys` lead to it in the file."""
        if (source, *keys) not in self._authored:
            self._authored[source, *keys] = Authored(
                source, self.task.problem.file, *keys, inline=True, decimal=self.decimal
            )
        return Words(self._authored[source, *keys], givens)

    def option(self, step: Step, option: str, givens: Givens) -> Span:
        """A bubble's words are plain text, unless they have maths or a given in them."""
        if offer := next((each for each in step.rule.offers if each.letter == option), None):
            return self.words(
                offer.says, givens, "steps", step.name, "choices", step.rule.offers.index(offer)
            )
        words = step.words.get(option, option)
        is_markdown = words.count("$") > 1 or "<<" in words or "\\ce{" in words
        return self.words(words, givens, "steps", step.name, "options") if is_markdown else words

    def slip(self, step: Step, index: int, givens: Givens) -> Words:
        return self.words(step.slips[index].says, givens, "steps", step.name, "slips", index)

    def picture(self, givens: Givens) -> Drawing | Image | None:
        return None if self._figure is None else self._figure.picture(givens)

    @cached_property
    def _figure(self) -> Figure | None:
        problem = self.task.problem
        if problem.figure is None:
            return None
        file = PurePath(problem.file.name).parent / problem.figure
        return Figure(str(file), problem.files[problem.figure], self._templates)

    def marks(self, marks: Fraction) -> str:
        return latex(marks_number(marks, self.decimal).maths)

    @cached_property
    def total(self) -> str:
        words: str = self._templates.words["paper"]["marks"](
            marks=marks_number(self.task.marks, self.decimal)
        )
        return words

    @cached_property
    def part_heads(self) -> Mapping[str, tuple[str, str]]:
        """Each part's letter and marks. A part that is alone needs neither."""
        parts = self.task.parts
        is_alone = list(parts.values()) == [self.task.marks]
        return {
            part: ("", "") if is_alone else (f"({part})", latex(f"[{self.marks(marks)}]"))
            for part, marks in parts.items()
        }
