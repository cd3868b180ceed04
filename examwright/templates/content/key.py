"""The worked key. Print, feedback, quizzes, the review page and `solve` all take it from here."""

import re
from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import groupby

from examwright.generator.variants import Variant
from examwright.grader.marking.lettering import letters_of
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.problem import Step
from examwright.problem_bank.solver import Solution
from examwright.problem_bank.units import unit
from examwright.problem_bank.values import Value, same, to_figures
from examwright.templates.content.model import (
    Equation,
    Given,
    Line,
    Remark,
    WorkedPart,
    WorkedQuestion,
    WorkedStep,
)
from examwright.templates.content.options import Option, options_of
from examwright.templates.content.statement import Givens, TaskText, marks_number
from examwright.templates.maths.lines import KeyLines
from examwright.templates.maths.notation import text_maths
from examwright.templates.maths.quantities import given_maths, result_maths
from examwright.templates.maths.symbols import problem_symbols
from examwright.templates.sandbox.givens import NumberGiven, WordGiven
from examwright.templates.spans import Maths, Span, Strong, joined

_MOST_PICKS_LISTED = 24
_TAG, _NAME = re.compile(r"<<.*?>>|<%.*?%>", re.DOTALL), re.compile(r"\w+")


class TaskKey:
    """Made once for a task, and used for each student in turn (not from two threads at once).

    `words_in_maths` prints an author's words within a formula. With `is_whole`, the key also has the steps
    and givens that no box needs.
    """

    def __init__(
        self,
        text: TaskText,
        *,
        with_slips: bool = False,
        is_whole: bool = False,
        words_in_maths: Callable[[str], str] = text_maths,
    ) -> None:
        self.text, self._with_slips, self._is_whole = text, with_slips, is_whole
        self._say = text.wording.phrases("key")
        task = self._task = text.task
        steps = list(task.problem.steps.values() if is_whole else task.steps)
        self.lines = KeyLines(task.problem, text.decimal, [step.name for step in steps], words_in_maths)
        self._symbols = problem_symbols(task.problem)
        self._derived = {
            name: given.formula
            for name, given in task.problem.givens.items()
            if given.formula is not None and name not in task.choices
        }
        self._marks = {name: marks_number(box.marks, text.decimal) for name, box in task.boxes.items()}
        self._tolerances = {name: list(self._own_tolerance(box.step)) for name, box in task.boxes.items()}
        self._parts = [(part, list(run)) for part, run in groupby(steps, lambda step: step.part)]

    def versions(self, variant: Variant) -> list[WorkedQuestion]:
        """As issued and then, if there is one, with the correction announced in the hall."""
        return [
            self.question(variant.question.label, version.key, version, is_corrected=version is not variant)
            for version in (variant, variant.corrected)
            if version is not None
        ]

    def question(
        self, label: str, key: Solution, asked: Variant | None = None, *, is_corrected: bool = False
    ) -> WorkedQuestion:
        """`asked` has the student's own letters. Without it, choices are in the order of their file."""
        givens = self.text.givens(key)
        # What only another branch of the problem uses would contradict this student's paper.
        needed = set(self._task.problem.quantities) if self._is_whole else key.needs(self._task.boxes)
        derived = tuple(self._derived_givens(key, needed))
        parts = [WorkedPart("", derived)] if derived else []
        unintroduced = set(self.text.parts)  # A part whose steps come in two runs is introduced once.
        for part, steps in self._parts:
            worked = tuple(self._step(step, key, givens, asked) for step in steps if step.name in needed)
            parts.append(WorkedPart(part if part in unintroduced else "", worked))
            unintroduced.discard(part)
        listed = tuple(self._givens(key, givens, needed))
        return WorkedQuestion(label, self.text, givens, listed, tuple(parts), is_corrected)

    def _givens(self, key: Solution, givens: Givens, needed: Container[str]) -> Iterator[Given]:
        for name, given in givens.items():
            if name not in needed:
                continue
            if isinstance(given, NumberGiven):
                amounts = (given.maths, self.lines.conversion(name, key))
                yield Given(name, self._symbols[name], tuple(filter(None, amounts)))
            else:
                yield Given(name, self._symbols[name], (), given.shown)

    def _derived_givens(self, key: Solution, needed: set[str]) -> Iterator[WorkedStep]:
        """How each derived given follows from the others, if the key lists those."""
        for name, formula in self._derived.items():
            if needed.issuperset((name, *formula.names_read(key))):
                yield WorkedStep(name, "", None, None, tuple(map(Equation, self.lines.working(name, key))))

    def _step(self, step: Step, key: Solution, givens: Givens, asked: Variant | None) -> WorkedStep:
        box, working = self._task.boxes.get(step.name), self.lines.working(step.name, key)
        lines: list[Line] = [Equation(each, box is not None and each is working[-1]) for each in working]
        if step.also:
            lines += self._other_answers(step, key, givens)
        if step.rule.offers or (box is not None and box.is_lettered):
            lines += self._options(step, key, givens, asked)
        if step.rule.candidates:
            lines.append(Remark("picks", (self._say("picks"), ": ", self._picks(step, key))))
        if step.note:
            lines.append(Remark("note", self._with_key(step.note, key, givens, step.name, "note")))
        for index, criterion in enumerate(step.rule.rubric):
            says = self._with_key(criterion.says, key, givens, step.name, "rubric", index)
            lines.append(Remark("rubric", says, self._share(step, criterion.marks)))
        lines += self._tolerances.get(step.name, ())
        if step.slips and self._with_slips and box is not None:
            lines += self._slips(step, key, givens)
        label = self.text.words(step.label, givens, "steps", step.name, "label")
        return WorkedStep(step.name, label, box, self._marks.get(step.name), tuple(lines))

    def _options(self, step: Step, key: Solution, givens: Givens, asked: Variant | None) -> Iterator[Remark]:
        """Every choice, as a student may have only the key to read. Of numbers, the right one is enough."""
        box = self._task.boxes.get(step.name)
        if asked is not None and box is not None and box.is_lettered:
            options, right = (
                options_of(self.text, asked, box, givens),
                letters_of(asked, step.name, key[step.name]),
            )
        else:
            letters = (offer.letter for offer in step.rule.offers)
            options = [Option(each, self.text.option(step, each, givens), each) for each in letters]
            right = key[step.name] if options else ""
        for letter, says, _ in options:
            if letter in str(right).split():
                yield Remark("option", (Strong((letter, " (", self._say("right_option"), "):")), " ", says))
            elif step.rule.offers:
                yield Remark("option", (letter, ": ", says))

    def _other_answers(self, step: Step, key: Solution, givens: Givens) -> Iterator[Line]:
        name = step.name
        for index, also in enumerate(step.also):
            try:
                if step.rule.is_symbolic:
                    line = self.lines.in_symbols(name, also.formula)
                else:
                    values = Solution(key.problem, {**key, name: step.rule.worked(also.formula, key)})
                    line = self.lines.line(name, also.formula, values)
            except FAILURES:  # That method has no answer for these givens.
                continue
            yield Remark(
                "also",
                (self._say("also"), ": ", self.text.words(also.says, givens, "steps", name, "also", index)),
            )
            yield Equation(line, name in self._task.boxes)

    def _with_key(self, source: str, key: Solution, givens: Givens, *keys: str | int) -> Span:
        """A note or a line of a rubric is never on the paper, so it may print a step's value."""
        values = dict(givens)
        for name in _NAME.findall(" ".join(_TAG.findall(source))):
            step = self._task.problem.steps.get(name)
            if step is not None and not step.rule.by_hand:
                with suppress(*FAILURES):  # a step of another branch
                    value, shown = key[name], self._value(step, key[name])
                    values[name] = (
                        NumberGiven(value if isinstance(value, float | int) else abs(value), shown.latex)
                        if isinstance(shown, Maths) and not isinstance(value, str)
                        else WordGiven(str(value), str(shown))
                    )
        return self.text.words(source, values, "steps", *keys)

    def _picks(self, step: Step, key: Solution) -> Span:
        picks = list(key.picks(step.name))
        listed = joined(", ", [self._value(step, pick) for pick in picks[:_MOST_PICKS_LISTED]])
        more = len(picks) - _MOST_PICKS_LISTED
        return (
            listed or self._say("no_picks"),
            (" ", self._say("more_picks", count=more)) if more > 0 else "",
        )

    def _slips(self, step: Step, key: Solution, givens: Givens) -> Iterator[Remark]:
        for index, slip in enumerate(step.slips):
            try:
                value = step.rule.slip_value(slip.formula, key)
            except FAILURES:  # Nobody can make this slip with these givens.
                continue
            if not same(value, key[step.name]):
                shown = (" ", self._value(step, value)) if value != "" else ""
                says = (self._say("slip"), shown, ": ", self.text.slip(step, index, givens))
                yield Remark("slip", says, self._share(step, slip.marks))

    def _value(self, step: Step, value: Value) -> Span:
        if isinstance(value, str):
            return step.words.get(value, value)
        return Maths(
            (given_maths if step.rule.candidates else result_maths)(value, step.unit, self.text.decimal)
        )

    def _own_tolerance(self, step: Step) -> Iterator[Remark]:
        tolerance, decimal = self._task.tolerance(step), self.text.decimal
        if step.rule.is_approximate and tolerance != self._task.policy.tolerance:
            bands = ((100 * tolerance.share, unit("%")), (tolerance.amount, step.unit))
            shown: list[Span] = [
                Maths(rf"\pm{given_maths(to_figures(size, 4), own, decimal)}") for size, own in bands if size
            ]
            yield Remark("tolerance", (self._say("tolerance"), ": ", joined(", ", shown) or "0"))

    def _share(self, step: Step, marks: Fraction | None) -> NumberGiven | None:
        box = self._task.boxes.get(step.name)
        if box is None or marks is None or not step.marks:
            return None
        return marks_number(box.scaled(marks), self.text.decimal)
