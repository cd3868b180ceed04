"""A question as one student has it, with its worked key and, in feedback, what they wrote."""

from dataclasses import dataclass
from typing import Literal

from examwright.generator.exam import Box
from examwright.templates.content.statement import Givens, TaskText
from examwright.templates.sandbox.givens import NumberGiven
from examwright.templates.spans import Span

Sign = Literal["full", "part", "none", "open"]


@dataclass(frozen=True, slots=True)
class Equation:
    pieces: tuple[str, ...]  # LaTeX maths, with an equals sign to go between each two
    is_answer: bool = False  # its last piece is what goes in a box
    whose: Span = ""  # said before it, where the student's working stands beside the key's


@dataclass(frozen=True, slots=True)
class Remark:
    role: Literal["also", "option", "picks", "note", "rubric", "tolerance", "slip"]
    says: Span
    marks: NumberGiven | None = None
    sign: Sign | None = None  # in feedback, whether a line of a rubric was met


@dataclass(frozen=True, slots=True)
class Verdict:
    """What a student wrote in a box, and why it earned what it did."""

    sign: Sign
    written: Span
    reason: Span
    score: str  # as 1.5/2; empty where the box does not count


Line = Equation | Remark


@dataclass(frozen=True, slots=True)
class Given:
    name: str
    symbol: str  # LaTeX maths
    amounts: tuple[str, ...]  # as stated, and then converted; empty for a word
    word: str = ""


@dataclass(frozen=True, slots=True)
class WorkedStep:
    name: str  # of a step, or of a given that is derived from others
    label: Span
    box: Box | None
    marks: NumberGiven | None
    lines: tuple[Line, ...]
    verdict: Verdict | None = None


@dataclass(frozen=True, slots=True)
class WorkedPart:
    name: str  # its letter; empty where the steps come under no heading
    steps: tuple[WorkedStep, ...]


@dataclass(frozen=True, slots=True)
class WorkedQuestion:
    label: str  # as Q1
    text: TaskText  # the statement, which is filled from `values`
    values: Givens
    givens: tuple[Given, ...]
    parts: tuple[WorkedPart, ...]
    is_corrected: bool = False  # it has the correction announced in the hall

    @property
    def steps(self) -> list[WorkedStep]:
        return [step for part in self.parts for step in part.steps]
