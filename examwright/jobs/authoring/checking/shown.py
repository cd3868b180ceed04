"""Whether a paper shows every given that its student needs."""

import re
from collections.abc import Iterator
from textwrap import dedent

from examwright.faults import Fault, InputError, Place
from examwright.generator.variants import Variant
from examwright.problem_bank.formulas import tree
from examwright.problem_bank.problem import Given
from examwright.problem_bank.values import plain
from examwright.templates.content.statement import Givens, TaskText
from examwright.templates.figures.drawings import Drawing
from examwright.templates.sandbox.environment import Snippet, bare
from examwright.templates.sandbox.givens import NumberGiven, WordGiven

_UNIT = r"\,\mathrm{unit}"  # a value with its unit can only be a label
_NO_WORD = "\N{SECTION SIGN}"


class PrintedTask:
    """What one task prints for a student. A given is shown if the page would differ without its value."""

    def __init__(self, text: TaskText) -> None:
        self._text = text
        task, problem = text.task, text.task.problem
        labels = (box.step.label for box in task.boxes.values())
        options = (says for box in task.boxes.values() for says in box.meanings.values() if "<<" in says)
        sources = (
            problem.title,
            problem.statement,
            *(problem.parts[part] for part in task.parts),
            *labels,
            *options,
        )
        self._snippets = [Snippet(dedent(source), Place(problem.file.name)) for source in sources]

    def unshown(self, variant: Variant) -> list[Given]:
        """The givens that the student needs, and cannot get from the page."""
        problem, key = variant.task.problem, variant.key
        givens = self._text.givens(key)
        # A formula as the answer holds a given's symbol, not its value.
        needed = key.needs(name for name, box in variant.task.boxes.items() if not box.step.rule.is_symbolic)
        printed: set[int] = set()
        words = self._words_or_fault(givens, printed)

        def is_known(name: str) -> bool:
            given = problem.givens[name]
            return (
                id(givens[name]) in printed
                or self._is_in_words(given, givens, words)
                or self._is_in_figure(given, givens)
                or (self._can_be_worked_out(given) and all(map(is_known, _inputs(given, variant))))
            )

        return [given for name, given in problem.givens.items() if name in needed and not is_known(name)]

    def _words_or_fault(self, givens: Givens, printed: set[int]) -> str:
        try:
            return self._words(givens, printed)
        except InputError:
            text = self._text
            for authored in (text.title, text.statement, *text.parts.values(), *text.labels.values()):
                authored.latex(givens)  # fails again, and knows the line
            raise

    def _words(self, givens: Givens, printed: set[int]) -> str:
        def note(value: str | float) -> str:
            if isinstance(value, NumberGiven):
                printed.add(id(value))
            return bare(value)

        return "\n".join(snippet.render({**self._text.facts, **givens}, note) for snippet in self._snippets)

    def _is_in_words(self, given: Given, givens: Givens, words: str) -> bool:
        value = givens[given.name]
        if isinstance(value, NumberGiven) and len(given.choices) == 1 and _numbers(plain(value), words):
            return True  # a constant, typed into the text
        for other in self._others(given, value):
            try:
                if self._words({**givens, given.name: other}, set()) != words:
                    return True
            except InputError:  # the text counts by it, or looks it up
                return True
        return False

    def _is_in_figure(self, given: Given, givens: Givens) -> bool:
        drawn, value = self._source(givens), givens[given.name]
        # A figure can show a word by what it draws, and a count by drawing so many.
        needs_no_label = isinstance(value, WordGiven) or (not given.unit.text and value.is_integer())
        if not drawn:
            return False
        for other in self._others(given, value):
            try:
                changed = self._source({**givens, given.name: other})
            except InputError:
                return True
            if changed != drawn and (needs_no_label or _UNIT in changed or _is_label(plain(other), changed)):
                return True
        return False

    def _source(self, givens: Givens) -> str:
        picture = self._text.picture(givens)
        return picture.source if isinstance(picture, Drawing) else ""

    @staticmethod
    def _others(given: Given, value: NumberGiven | WordGiven) -> Iterator[NumberGiven | WordGiven]:
        """Every other word; or a number so near that it is on the same side of any threshold."""
        if isinstance(value, WordGiven):
            yield from (
                WordGiven(word, given.words.get(word)) for word in (*given.words, _NO_WORD) if word != value
            )
        else:
            near = float(f"{value * 1.0001 or 0.0001:.9g}")
            yield NumberGiven(near, plain(near) + (_UNIT if given.unit.text else ""))

    def _can_be_worked_out(self, given: Given) -> bool:
        """A derived given needs no printing if its formula holds no data that the student lacks."""
        if given.formula is None or given.name in self._text.task.choices:
            return False
        has_data = any(isinstance(each, tree.Number) and each.unit for each in tree.walk(given.formula.node))
        return not has_data and given.formula.tables <= {table.name for table in self._text.task.tables}


def unshown_fault(given: Given, variant: Variant) -> Fault:
    problem = variant.task.problem
    choices = (name for name, each in problem.givens.items() if len(each.words) > 1)
    branch = ", ".join(f"{name} = {variant.key[name]}" for name in choices if name != given.name)
    is_whole = len(variant.task.parts) == len(problem.parts)
    return problem.file.fault(
        ("givens", given.name),
        f"a student needs the given {given.name}, but it is never shown"
        + ("" if is_whole else f" in the parts that {variant.question.label} asks")
        + (branch and f" (with {branch})"),
        f"Print it with << {given.name} >> in the statement, a part or the figure"
        + (", or make it a working step." if given.formula else "."),
    )


def _inputs(given: Given, variant: Variant) -> tuple[str, ...]:
    return () if given.formula is None else given.formula.names_read(variant.key)


def _numbers(digits: str, text: str) -> list[re.Match[str]]:
    zeros = "0*" if "." in digits else ""
    return list(re.finditer(rf"(?<![\w.^]){re.escape(digits)}{zeros}(?!\.?\d)", text))


def _is_label(digits: str, tikz: str) -> bool:
    """In braces a number is text; in brackets it is only a place, a size or an angle."""
    for found in _numbers(digits, tikz):
        depth = 0
        for sign in reversed(re.findall(r"[(\[{}\])]", tikz[: found.start()])):
            depth += 1 if sign in ")]}" else -1
            if depth < 0:
                if sign == "{":
                    return True
                break
    return False
