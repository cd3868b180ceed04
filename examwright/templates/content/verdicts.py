"""What feedback says of one box: what was written, why it earned its marks, and its rubric."""

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from examwright.generator.exam import Box, Exam
from examwright.generator.variants import Variant
from examwright.grader.collating.rubrics import RubricLine
from examwright.grader.collating.sittings import NOT_HANDED_IN, Sitting
from examwright.grader.marking.lettering import letters_of
from examwright.grader.marking.marks import Mark, printed
from examwright.templates.content.model import (
    Line,
    Remark,
    Sign,
    Verdict,
    WorkedQuestion,
)
from examwright.templates.content.options import options_of
from examwright.templates.content.statement import marks_number
from examwright.templates.maths.quantities import unit_suffix
from examwright.templates.reason_text import ReasonText
from examwright.templates.spans import Maths, Span, Strong, Typed, joined
from examwright.templates.wording import wording_of

_AUTHORS = ("named_slip", "named_also", "named_choice")
_BARE_NUMBER = re.compile(r"[-+−]?[\d.,]+(?:[eE][-+]?\d+)?")


class Verdicts:
    def __init__(self, exam: Exam, *, with_solutions: bool) -> None:
        self._exam, self._with_solutions = exam, with_solutions
        self._say, self._worded = wording_of(exam.files).phrases("feedback"), ReasonText(exam.files)

    def score(self, marks: Fraction | None, most: Fraction) -> str:
        text = f"{'?' if marks is None else printed(marks)}/{printed(most)}".replace("-", "−")
        return text.replace(".", ",") if self._exam.decimal == "comma" else text

    def note(self, sitting: Sitting, target: str) -> list[Span]:
        """A note that came with marks is their reason, and is printed as that."""
        decided = sitting.decisions.get(target)
        if (
            decided is None
            or decided.decision.marks is not None
            or decided.decision.note in ("", NOT_HANDED_IN)
        ):
            return []
        return [(self._say("note"), ": ", Typed(decided.decision.note))]

    def rubric(
        self, lines: Sequence[Line], rubric: Sequence[RubricLine], ticks: Container[int] | None
    ) -> Iterator[Line]:
        """Each line says whether it was met, so that none reads as praise that was not given."""
        authors = [line for line in lines if isinstance(line, Remark) and line.role == "rubric"]
        yield from (line for line in lines if line not in authors)
        if authors and ticks is None:
            yield Remark("note", self._say("rubric"))
        for number, own, marks in rubric if authors else ():
            says = authors[number].says if own is None else Typed(own)
            line = Remark("rubric", says, marks_number(marks, self._exam.decimal))
            if ticks is None:
                yield line
            elif number in ticks:
                yield replace(line, says=(self._say("criteria"), ": ", says), sign="full")
            else:
                yield replace(line, says=(self._say("unmet"), ": ", says), sign="none")

    def of(
        self,
        worked: WorkedQuestion,
        variant: Variant,
        marks: Mapping[str, Mark],
        sitting: Sitting,
        picks: Container[str],
    ) -> Iterator[tuple[str, Verdict]]:
        for name, box in worked.text.task.boxes.items():
            mark = marks[box.name]
            sentences = self._reasons(worked, box, mark)
            if name in picks:
                sentences.append(self._say("own_pick"))
            sentences += self.note(sitting, box.name)
            score = "" if mark.code == "not-counted" else self.score(mark.marks, mark.out_of)
            yield (
                name,
                Verdict(
                    _sign(mark), self._written(worked, variant, box, mark), joined(" ", sentences), score
                ),
            )

    def _written(self, worked: WorkedQuestion, variant: Variant, box: Box, mark: Mark) -> Span:
        if not mark.written.strip() or box.step.rule.by_hand:  # What is typed for a rubric is its marks.
            return ""
        if box.options:
            written = [] if mark.value is None else box.named(letters_of(variant, box.step.name, mark.value))
            chosen: list[Span] = [
                (Strong(each.written), " (", each.says, ")") if box.is_lettered else Strong(each.says)
                for each in options_of(worked.text, variant, box, worked.values)
                if each.written in written
            ]
            return (self._say("chose"), " ", joined(", ", chosen) or Strong(Typed(mark.written)), ". ")
        unit = (
            unit_suffix(box.step.unit) if not box.asks_unit and _BARE_NUMBER.fullmatch(mark.written) else ""
        )
        verb = self._say("read" if mark.is_pending else "wrote")  # Doubtful handwriting may be misread.
        return (verb, " ", Strong(Typed(mark.written)), unit and Maths(unit), ". ")

    def _reasons(self, worked: WorkedQuestion, box: Box, mark: Mark) -> list[Span]:
        if mark.is_pending:  # Its reason is for the examiner, and may quote another sheet.
            return [self._say("waiting")]
        if mark.code == "wrong" and not self._with_solutions:  # "12% too large" would give the key away.
            return [self._say("wrong")]
        sentences: list[Span] = []
        for is_authors, run in groupby(mark.reasons, lambda reason: reason.code in _AUTHORS):
            if is_authors:  # Their Markdown may hold maths and givens.
                place = ("steps", box.step.name)
                sentences += [worked.text.words(each.fact("says"), worked.values, *place) for each in run]
            elif said := self._worded(tuple(run)):
                sentences.append(Typed(said))
        return sentences


def ticks_of(sitting: Sitting, mark: Mark) -> Container[int] | None:
    """The lines of a rubric that were met. None if its marks were given as a number, or not yet."""
    decided = sitting.decisions.get(mark.box)
    if mark.marks is None:
        return None
    return decided.decision.ticks if decided and decided.decision.ticks else None if mark.marks else ()


def _sign(mark: Mark) -> Sign:
    if mark.marks is None:
        return "open"
    if mark.marks == mark.out_of and (mark.marks or mark.code in ("correct", "follow-through", "implied")):
        return "full"
    return "part" if mark.marks > 0 else "none"
