"""What an exam is: questions, each a problem (or a pool of them) as it is asked."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from string import ascii_uppercase
from typing import Literal

from examwright.faults import Fault
from examwright.generator.file_format import OnlineKeys
from examwright.generator.fluid_tables import fluid_tables
from examwright.problem_bank.file_format import Acknowledged
from examwright.problem_bank.problem import Chart, Problem, Step
from examwright.problem_bank.shapes import Shape
from examwright.problem_bank.tables import Table
from examwright.problem_bank.tolerance import Tolerance
from examwright.problem_bank.toml_file import TomlFile
from examwright.problem_bank.values import Value, Values, plain

# Every file of an exam, by its origin (a problem's reference, or "" for the exam's folder) and its name.
Bundle = Mapping[tuple[str, str], bytes]


class OwnFiles(dict[str, bytes]):
    """From an exam's own folder: its logo, attachments, `wording.toml` and `templates/NAME`.

    The wording file replaces phrases of the exam's language, so the language comes along with it.
    """

    language = "en"
    decimal: str | None = None


@dataclass(frozen=True)
class Policy:
    tolerance: Tolerance
    checkpoints: bool
    implied: bool
    follow_through: Fraction
    scale_slip: Fraction
    earned_follow_through: bool
    mark_step: Fraction | None
    multiple_choice: int  # how many options a `number` answer has; 0 for none
    negative: Fraction
    unit_marks: Fraction
    figures: tuple[int, int] | None  # the fewest and the most
    figure_marks: Fraction


@dataclass(frozen=True)
class Box:
    name: str  # Q1a.T
    step: Step
    marks: Fraction  # as the exam scales them
    holds: Mapping[str, Fraction]  # those marks by step: its own, and any checkpoints' that have no box
    numbers_offered: int = 0  # if its number is asked as multiple choice
    asks_unit: bool = False  # the unit is not printed, and has marks

    @cached_property
    def is_lettered(self) -> bool:
        """Whether its options are letters, whose meanings print in the booklet."""
        return bool(self.numbers_offered or self.step.rule.offers)

    @property
    def prints_unit(self) -> bool:
        return self.step.rule.has_unit and not (self.asks_unit or self.numbers_offered)

    @property
    def shape(self) -> Shape:
        return "bubbles" if self.numbers_offered else self.step.rule.shape

    @cached_property
    def meanings(self) -> Mapping[str, str]:
        """The options that are the same for every student, with their words as Markdown."""
        if self.is_lettered:
            return {offer.letter: offer.says for offer in self.step.rule.offers}
        return self.options

    def named(self, value: Value) -> list[str]:
        """The options that a value stands for."""
        return plain(value).split() if self.step.rule.takes_several else [plain(value)]

    def scaled(self, marks: Fraction) -> Fraction:
        """Marks that the problem gives for part of the step, as the exam scales them."""
        return marks * self.marks / (self.step.marks or 1)

    @cached_property
    def options(self) -> Mapping[str, str]:
        """What each bubble stands for, and the words beside it."""
        if self.numbers_offered:
            return {letter: letter for letter in ascii_uppercase[: self.numbers_offered]}
        return {plain(each): self.step.words.get(plain(each), plain(each)) for each in self.step.rule.options}


@dataclass(frozen=True, eq=False)
class Task:
    """One problem, as a question asks it."""

    problem: Problem
    boxes: Mapping[str, Box]  # by step, in the problem's order
    choices: Mapping[str, tuple[Value, ...]]  # what each given that is not derived is drawn from
    erratum: Values
    policy: Policy

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """What the key shows: the asked steps and those that lead to them."""
        return self.problem.leading_to(self.boxes)

    @cached_property
    def marks(self) -> Fraction:
        return sum((box.marks for box in self.boxes.values()), Fraction(0))

    @cached_property
    def parts(self) -> Mapping[str, Fraction]:
        """The parts that print, with their marks."""
        boxes = {
            part: [box for box in self.boxes.values() if box.step.part == part] for part in self.problem.parts
        }
        return {part: sum((box.marks for box in own), Fraction(0)) for part, own in boxes.items() if own}

    @cached_property
    def charts(self) -> tuple[Chart, ...]:
        charts = self.problem.charts
        return tuple(charts[step.name] for step in self.steps if step.name in charts)

    @cached_property
    def tables(self) -> tuple[Table, ...]:
        """The data sheets that print with it."""
        rules = [step.rule for step in self.steps if step.name not in self.problem.charts]
        needed = {table for rule in rules for table in rule.tables}
        tables = self.problem.tables.values()
        shown = (table for table in tables if (table.name in needed if table.show is None else table.show))
        return (*shown, *fluid_tables(self.problem, self.steps, self.choices))

    @cached_property
    def fixed(self) -> Values:
        """The givens that are the same on every paper, apart from derived ones."""
        return {name: choices[0] for name, choices in self.choices.items() if len(choices) == 1}

    @cached_property
    def is_all_set(self) -> bool:
        """Whether every drawn given was fixed from outside. Then `valid` only warns."""
        drawn = [name for name, given in self.problem.givens.items() if len(given.choices) > 1]
        return bool(drawn) and all(len(choices) == 1 for choices in self.choices.values())

    def worth(self, step: str) -> Fraction:
        """A step's marks as the exam scales them, whichever boxes hold them."""
        return sum((box.holds[step] for box in self.boxes.values() if step in box.holds), Fraction(0))

    def role(self, step: Step) -> str:
        return step.ask if step.name in self.boxes else "working"

    def tolerance(self, step: Step) -> Tolerance:
        return step.rule.tolerance(self.policy.tolerance)

    @cached_property
    def tolerances(self) -> Mapping[str, Tolerance]:
        return {name: self.tolerance(step) for name, step in self.problem.steps.items()}


@dataclass(frozen=True, eq=False)
class Question:
    label: str  # Q1a
    number: str  # 1: the labels with one number count as one question in `answer_any`
    tasks: Mapping[str, Task]  # by problem id; more than one is a pool
    marks: Fraction
    void: Literal["drop", "credit"] | None
    working_space: float  # mm
    index: int  # its place in the exam file, for messages
    section: str = ""


@dataclass(frozen=True, eq=False)
class Section:
    """Questions that are chosen among together. One with no name holds those that name no section."""

    name: str
    title: str
    instructions: str  # Markdown
    answer_any: int | None
    questions: tuple[Question, ...]

    @cached_property
    def groups(self) -> Mapping[str, tuple[Question, ...]]:
        """The whole questions, by number, without what was dropped."""
        kept = [question for question in self.questions if question.void != "drop"]
        return {q.number: tuple(each for each in kept if each.number == q.number) for q in kept}

    @property
    def has_choice(self) -> bool:
        return self.answer_any is not None and self.answer_any < len(self.groups)

    @cached_property
    def marks(self) -> Fraction:
        worth = sorted(sum((q.marks for q in group), Fraction(0)) for group in self.groups.values())
        return sum(worth[::-1][: self.answer_any], Fraction(0))


@dataclass(frozen=True, eq=False)
class Exam:
    file: TomlFile
    bundle: Bundle
    title: str
    seed: str
    institution: str
    course: str
    date: str
    duration: str
    instructions: str  # Markdown
    paper: Literal["a4", "letter"]
    layout: Literal["booklet", "compact"]
    answers: Literal["sheet", "inline"]
    logo: str | None  # a name in `files`
    attach: tuple[str, ...]  # likewise
    key_statements: bool
    language: str
    decimal: Literal["point", "comma"] | None
    answer_any: int | None
    scale_to: Fraction | None
    round_to: Fraction | None
    grades: Mapping[str, Fraction]  # the least total for each, highest first
    questions: tuple[Question, ...]
    sections: tuple[Section, ...]  # every question is in one
    online: OnlineKeys
    acknowledged: Acknowledged
    warnings: tuple[Fault, ...]

    @cached_property
    def files(self) -> "OwnFiles":
        files = OwnFiles({name: content for (origin, name), content in self.bundle.items() if not origin})
        files.language, files.decimal = self.language, self.decimal
        return files

    @cached_property
    def tasks(self) -> tuple[Task, ...]:
        return tuple(task for question in self.questions for task in question.tasks.values())

    @cached_property
    def boxes(self) -> Mapping[str, Box]:
        """Every box that some paper has. Within a pool, the first of a name stands for all."""
        found: dict[str, Box] = {}
        for box in (box for task in self.tasks for box in task.boxes.values()):
            found.setdefault(box.name, box)
        return found

    @cached_property
    def groups(self) -> Mapping[str, tuple[Question, ...]]:
        """The whole questions, by number, without what was dropped."""
        return {number: group for section in self.sections for number, group in section.groups.items()}

    @property
    def has_choice(self) -> bool:
        return any(section.has_choice for section in self.sections)

    @cached_property
    def marks(self) -> Fraction:
        """The most that a student can earn, before any scaling."""
        return sum((section.marks for section in self.sections), Fraction(0))
