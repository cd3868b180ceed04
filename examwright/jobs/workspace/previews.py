"""A question on some numbers, as a student sees it, with its key and the range of each answer."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from examwright.faults import InputError
from examwright.generator.draws import Dealer
from examwright.generator.exam import Box, Exam, Question
from examwright.generator.variants import Draw, Variant
from examwright.grader.marking.lettering import with_letters
from examwright.grader.marking.marks import printed
from examwright.jobs.authoring.checking.samples import sampler
from examwright.jobs.exporting.pictures import WebPicture, web_pictures
from examwright.jobs.reviewing.key_text import StepText, key_text
from examwright.jobs.workspace.folders import ExamFolder
from examwright.jobs.workspace.setting import minutes_for, subject_of
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.solver import Solution, solve
from examwright.problem_bank.values import plain, to_figures
from examwright.quizzes.questions import QuizText
from examwright.templates.content.options import options_of
from examwright.templates.content.statement import TaskText
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.html.data_tables import tables_of
from examwright.templates.library import Templates
from examwright.templates.maths.plain import plain_text
from examwright.templates.maths.quantities import unit_maths
from examwright.templates.render.html import MATHML
from examwright.templates.tex.runner import missing_tex

_DRAWS = 100  # for the range of each answer


@dataclass(frozen=True)
class ShownPart:
    letter: str
    text: str
    choices: Sequence[tuple[str, Sequence[str]]]  # what each box with options asks, and those options


@dataclass(frozen=True)
class ShownStep:
    name: str
    label: str
    lines: Sequence[str]
    marks: str = ""  # none if it has no box


@dataclass(frozen=True)
class Preview:
    """Its texts are HTML."""

    title: str
    marks: str
    minutes: int | None
    statement: str
    parts: Sequence[ShownPart]
    pictures: Sequence[str]  # by name, which changes whenever the picture does
    tables: Sequence[Mapping[str, object]]
    steps: Sequence[ShownStep]


class Trial:
    """The question on the numbers that `seed` gives. Successive seeds go through a pool's problems."""

    def __init__(self, exam: Exam, question: Question, seed: int) -> None:
        tasks = list(question.tasks.values())
        task, self._exam, self._templates = tasks[seed % len(tasks)], exam, Templates(exam.files)
        first = solve(task.problem, Dealer(task, str(seed)).sample(1)[0])
        drawn = Variant(question, Draw(task.problem.id, {name: first[name] for name in task.problem.givens}))
        self._variant = Variant(question, with_letters(drawn, "preview", str(seed)))
        self._text = TaskText(task, self._templates, exam.decimal)
        self._givens = self._text.givens(self._variant.givens)

    def pictures(self) -> dict[str, Drawing | Image]:
        """The figure, and then the charts."""
        found = (self._text.picture(self._givens), *QuizText(self._text, self._templates).charts)
        return {each.name: each for each in found if each}

    def preview(self) -> Preview:
        key, text = key_text(self._variant, self._exam, MATHML), self._text
        return Preview(
            key.title,
            str(printed(self._variant.question.marks)),
            minutes_for(self._variant.question),
            text.statement.printed(MATHML.markdown, self._givens),
            [part for part in map(self._part, (*text.parts, "")) if part.text or part.choices],
            list(self.pictures()),
            list(tables_of(text)),
            list(map(self._step, key.steps)),
        )

    def ranges(self) -> dict[str, tuple[str, str, str]]:
        """By step: the least and the greatest of many draws, and their unit. They are slow, so come apart."""
        task = self._text.task
        samples = sampler(task).sample(_DRAWS)
        return {
            name: (plain(to_figures(min(own), 3)), plain(to_figures(max(own), 3)), _unit(box))
            for name, box in task.boxes.items()
            if (own := list(_numbers(samples, name)))
        }

    def _part(self, letter: str) -> ShownPart:
        text = self._text
        boxes = (box for box in text.task.boxes.values() if box.options)
        own = (box for box in boxes if box.step.part == letter)
        if not letter:
            return ShownPart("", "", list(map(self._choice, own)))
        words = text.parts[letter].printed(MATHML.markdown, self._givens)
        return ShownPart(text.part_heads[letter][0], words, list(map(self._choice, own)))

    def _choice(self, box: Box) -> tuple[str, list[str]]:
        options = options_of(self._text, self._variant, box, self._givens)
        return self._text.labels[box.step.name].printed(MATHML.markdown, self._givens), [
            MATHML((f"{each.written}. " if box.is_lettered else "", each.says)) for each in options
        ]

    def _step(self, step: StepText) -> ShownStep:
        lines = [*step.lines, *filter(None, [step.note])]
        box = self._text.task.boxes.get(step.name)
        return ShownStep(step.name, step.label, lines, str(printed(box.marks)) if box else "")


def _unit(box: Box) -> str:
    return box.step.unit.text and plain_text(unit_maths(box.step.unit))


def _numbers(samples: Sequence[Solution], step: str) -> Iterator[float]:
    for sample in samples:
        with suppress(*FAILURES):
            if sample.problem.steps[step].rule.has_unit and isinstance(value := sample[step], float | int):
                yield value


@lru_cache(maxsize=200)
def drawn(picture: Drawing | Image) -> WebPicture:
    if isinstance(picture, Drawing) and missing_tex():
        raise InputError(None, "This figure cannot be drawn", "That needs TeX.")
    return web_pictures([picture])[0][picture.name]


def trial_of(exam: ExamFolder, problem: str, question: int, seed: int) -> Trial:
    """Of a problem alone, or else of one of the exam's questions as it is asked."""
    subject = subject_of(exam, problem).exam
    if question not in range(len(subject.questions)):
        raise InputError(None, "That question has gone", "Load the page again.")
    return Trial(subject, subject.questions[question], seed)


def ranges_of(exam: ExamFolder, problem: str, question: int, seed: int) -> dict[str, tuple[str, str, str]]:
    return trial_of(exam, problem, question, seed).ranges()
