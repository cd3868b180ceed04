"""What goes into marking a box, and what comes out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple

from examwright.problem_bank.problem import Slip, Step
from examwright.problem_bank.values import Value
from examwright.reasons import Reason, Reasons, because

RULES = 2  # the edition of the marking rules, stored with each mark; release 1.0.0 had the first

Code = Literal[
    "override",
    "review",
    "correct",
    "waiting",
    "follow-through",
    "implied",
    "slip",
    "blank",
    "wrong",
    "not-counted",
    "void",
]


@dataclass(frozen=True)
class Override:
    marks: Fraction
    note: str = ""


class Accepted(NamedTuple):
    """The examiner's decision that a cause is real."""

    cause_id: str
    step: str  # the one that is charged
    marks: Fraction = Fraction(0)  # what that step still earns, as the exam scales marks
    says: str = ""  # in place of the cause's own sentence


class Answer(NamedTuple):
    """What stands in a box now."""

    text: str = ""
    is_scanned: bool = False
    doubt: str = ""  # why a person must look, whatever the text says
    alternatives: tuple[str, ...] = ()  # other likely readings of handwriting
    rivals: tuple[str, ...] = ()  # those of them that are about as likely as the text
    is_shaky: bool = False  # it may be misread in ways that cannot be listed
    override: Override | None = None
    odds: tuple[float, ...] = ()  # of each alternative against the text; release 1.0.0 stored none

    def rewritten(self, text: str) -> "Answer":
        """As a person says it reads. Our own reading of handwriting, if accepted, keeps its decimal point."""
        return Answer(text, is_scanned=self.is_scanned and text == self.text)


class Mark(NamedTuple):
    box: str
    written: str
    value: Value | None  # what the text was read as
    key: Value
    marks: Fraction | None  # None while a person has to decide, and where it does not count
    out_of: Fraction
    code: Code
    reasons: Reasons

    @property
    def is_pending(self) -> bool:
        return self.code in ("review", "waiting")

    def overridden(self, override: Override) -> "Mark":
        marks = min(override.marks, self.out_of)  # the box may have been worth more when it was decided
        reason = because("note", text=override.note) if override.note else Reason("by_examiner")
        return self._replace(marks=marks, code="override", reasons=(reason,))

    @property
    def causes(self) -> list[str]:
        """The ids of the causes that explain its value, if any were found."""
        return [reason.fact("id") for reason in self.reasons if reason.code == "cause"]

    def slip(self, step: Step) -> Slip | None:
        """The named slip that the value fits."""
        first = self.reasons[0]
        if first.code == "stored" and self.code in ("slip", "implied"):  # 1.0.0 kept only the sentence
            fitting = [slip for slip in step.slips if first.fact("text").startswith(slip.says)]
            return max(fitting, key=lambda slip: len(slip.says), default=None)
        says = first.fact("says") if first.code == "named_slip" else None
        return next((slip for slip in step.slips if slip.says == says), None)


def earned(marks: Iterable[Mark]) -> Fraction:
    return exact_sum(mark.marks for mark in marks if mark.marks)


def at_stake(marks: Iterable[Mark]) -> Fraction:
    return exact_sum(mark.out_of for mark in marks if mark.is_pending)


def prospects(marks: Sequence[Mark]) -> tuple[Fraction, Fraction]:
    """The most that they can come to, and what is sure already."""
    return earned(marks) + at_stake(marks), earned(marks)


def exact_sum(fractions: Iterable[Fraction]) -> Fraction:
    """`sum`, reduced once at the end: a class has hundreds of thousands of marks to add."""
    above, below = 0, 1
    for each in fractions:
        top, bottom = each.as_integer_ratio()
        if below % bottom:
            above, below = above * bottom, below * bottom
        above += top * (below // bottom)
    return Fraction(above, below)


def printed(marks: Fraction, places: int = 2) -> Decimal:
    """Rounded half up, with no trailing zeros. Marks are rounded nowhere else."""
    above, below = marks.as_integer_ratio()
    if above < 0:
        return 0 - printed(-marks, places)
    whole, part = divmod((2 * above * 10**places + below) // (2 * below), 10**places)
    return Decimal(f"{whole}.{part:0{places}}".rstrip("0").rstrip("."))
