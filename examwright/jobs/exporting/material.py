"""What a quiz in any LMS is made from: each question's variants, with their text and pictures."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from examwright.exchange.tables.grids import first_few
from examwright.faults import Fault, Place
from examwright.generator.draws import draw_question
from examwright.generator.exam import Box, Exam, Question
from examwright.generator.variants import Draw, Variant
from examwright.grader.marking.lettering import with_letters
from examwright.jobs.authoring.checking.issued import variant_faults
from examwright.jobs.exporting.pictures import WebPicture, web_pictures
from examwright.quizzes.questions import QuizText, Shown
from examwright.templates.content.statement import Authored, TaskText
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.library import Templates
from examwright.templates.tex.installation import how_to_install
from examwright.templates.tex.runner import missing_tex


class QuizSlot(NamedTuple):
    """A place in the quiz, which takes one question of a category or group."""

    name: str
    marks: Fraction


class Material:
    """The variants are those of the papers that `build --variants` issues."""

    def __init__(self, exam: Exam, questions: Sequence[Question], count: int) -> None:
        self.exam, self.templates = exam, Templates(exam.files)
        self.variants = {question: _variants(exam, question, count) for question in questions}
        self.texts = {
            task: QuizText(TaskText(task, self.templates, exam.decimal), self.templates)
            for question in questions
            for task in question.tasks.values()
        }
        self.title = Authored(exam.title, exam.file, "title", inline=True).plain({})
        every = [variant for own in self.variants.values() for variant in own.values()]
        self.warnings = [*variant_faults(every), *self._repeats()]
        self._pictures = self._draw(every)

    def pictures(self, variant: Variant, folder: str) -> tuple[dict[str, Shown], dict[str, bytes]]:
        """How the variant's text points to each of its pictures, and their files."""
        names = (each.name for each in self._wanted(variant) if each.name in self._pictures)
        own = {name: self._pictures[name] for name in names}
        shown = {name: Shown(folder + each.file, each.width) for name, each in own.items()}
        return shown, {each.file: each.content for each in own.values()}

    def warn_incomplete(self, box: Box, lms: str) -> None:
        problem = f"{box.name} has more right answers than a {lms} box can list, so some will be marked wrong"
        remedy = "Give its design steps fewer candidates, or check its wrong answers by hand."
        self.warnings.append(Fault(Place(self.exam.file.name), problem, remedy))

    def _repeats(self) -> Iterator[Fault]:
        for question, own in self.variants.items():
            distinct = len({(each.draw.problem, *each.draw.givens.values()) for each in own.values()})
            if distinct < len(own):
                problem = f"only {distinct:,} of the {len(own):,} variants of {question.label} differ"
                yield Fault(Place(self.exam.file.name), problem, "Widen or refine its ranges.")

    def _wanted(self, variant: Variant) -> list[Drawing | Image]:
        quiz = self.texts[variant.task]
        figure = quiz.text.picture(quiz.text.givens(variant.draw.givens))
        return [*([] if figure is None else [figure]), *quiz.charts]

    def _draw(self, variants: Sequence[Variant]) -> dict[str, WebPicture]:
        wanted = [(variant.question.label, each) for variant in variants for each in self._wanted(variant)]
        drawn = list(dict.fromkeys(label for label, each in wanted if isinstance(each, Drawing)))
        if drawn and (missing := missing_tex()):
            self.warnings.append(
                Fault(
                    None,
                    f"the figures and charts of {', '.join(drawn)} are left out, as drawing them needs TeX "
                    f"({first_few(missing)}), so students may be unable to answer",
                    f"Install it and export again. {how_to_install()}",
                )
            )
            wanted = [(label, each) for label, each in wanted if isinstance(each, Image)]
        pictures, warnings = web_pictures(each for _, each in wanted)
        self.warnings += warnings
        return pictures


def _variants(exam: Exam, question: Question, count: int) -> dict[str, Variant]:
    numbers = [f"{number:03}" for number in range(1, count + 1)]
    draws = dict(draw_question(exam, question, numbers))
    variants = {number: _corrected(Variant(question, draws[number])) for number in numbers}
    return {
        number: Variant(question, with_letters(own, exam.seed, number)) for number, own in variants.items()
    }


def _corrected(variant: Variant) -> Variant:
    """Nobody announces an erratum to a quiz, so it goes into the question itself."""
    if variant.corrected is None:
        return variant
    givens = {name: variant.corrected.key[name] for name in variant.task.problem.givens}
    return Variant(variant.question, Draw(variant.draw.problem, givens))
