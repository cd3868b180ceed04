"""Answers that fit someone else's paper. No mark depends on them: docs/reference/after-the-exam.md.

Only a mistake is evidence: a right or followed-through answer is explained by the student's own numbers.
Weights are in powers of ten, so that those of separate coincidences add.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from heapq import nlargest
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from examwright.grader.analysis.matches import ClassNumbers, Sheet, is_close, one_mistake
from examwright.grader.marking.marks import Mark
from examwright.problem_bank.values import to_figures

# The student's own numbers can give a slip too, so it says less than a value that nothing explains.
_SHARES: Mapping[str, float] = {"wrong": 1.0, "slip": 0.5}
_BOXES_TO_A_MISFIT = 6  # a copier may misread, or work one box out
_FIT, _MISFIT = 0.2, -2.5  # the weight of each other answer in a question
_GAPS = -0.7  # in place of the fits, if boxes are blank: one mistake behind them can show in several
_IN_A_QUESTION, _SCATTERED = 2, 5  # the fewest coincidences that can be enough
# The weight that is needed, beyond that of there being a whole class to match by chance.
_QUESTION_BAR, _SHEET_BAR = 2.4, 5.5
_MOST_COMPARED = 6
_MOST_QUOTED = 6


@dataclass(frozen=True)
class Flag:
    student: str
    other: str
    question: str
    evidence: str


class _Clue(NamedTuple):
    question: str
    mark: Mark
    weight: float
    holders: NDArray[np.intp]


@dataclass(frozen=True)
class _Case:
    """One student's mistakes that are on one other student's paper."""

    sheet: Sheet
    other: Sheet
    clues: Mapping[str, Sequence[_Clue]]  # by question
    lead: float  # how many more of the answers that they share are mistakes for this student

    def coincidences(self, question: str) -> list[float]:
        """Their weights. All that one honest mistake could have caused is one coincidence."""
        weights = {clue.mark.box: clue.weight for clue in self.clues[question]}
        ways = [list(weights.values())]
        for boxes in one_mistake(self.sheet, self.other, question) if len(weights) > 1 else ():
            if caused := [weight for box, weight in weights.items() if box in boxes]:
                ways.append([max(caused), *(weight for box, weight in weights.items() if box not in boxes)])
        return min(ways, key=sum)

    def fitting(self, question: str) -> tuple[int, int]:
        """How many of the question's answers fit the other paper, and how many there are."""
        answers = [mark for mark in self.sheet.marks[question] if _is_answer(mark)]
        return sum(_fits(mark, self.other.boxes.get(mark.box)) for mark in answers), len(answers)


def find_flags(sheets: Sequence[Sheet]) -> list[Flag]:
    """For each student and question, at most one flag: that for the paper which fits best."""
    mistakes = {sheet.student: own for sheet in sheets if len(own := _mistakes(sheet)) >= _IN_A_QUESTION}
    if not mistakes:
        return []
    numbers, by_chance = ClassNumbers(sheets), math.log10(len(sheets))
    found: list[tuple[_Case, str]] = []
    for place, sheet in enumerate(sheets):
        clues = [_clue(question, mark, numbers) for question, mark in mistakes.get(sheet.student, ())]
        suspected = _suspected(sheet, clues, place, len(sheets))
        cases = [_case(sheet, sheets[other], clues) for other in suspected]
        proved = [(case, question) for case in cases for question in _proved(case, len(clues), by_chance)]
        best = {question: case for case, question in sorted(proved, key=_strength)}
        found += [(best[question], question) for question in sheet.marks if question in best]
    return [
        Flag(case.sheet.student, case.other.student, question, _evidence(case, question))
        for case, question in found
    ]


def _is_answer(mark: Mark) -> bool:
    return mark.value is not None and mark.code != "override"


def _fits(mark: Mark, other: Mark | None) -> bool:
    return other is not None and (is_close(mark.value, other.key) or is_close(mark.value, other.value))


def _mistakes(sheet: Sheet) -> list[tuple[str, Mark]]:
    """A value counts once in a question. One that is wrong in several questions is filler."""
    found = {
        (question, mark.value): (question, mark)
        for question, marks in sheet.marks.items()
        for mark in marks
        if mark.code in _SHARES and mark.value and isinstance(mark.key, float | int)
    }
    questions = Counter(value for _, value in found)
    return [each for (_, value), each in found.items() if questions[value] == 1]


def _clue(question: str, mark: Mark, numbers: ClassNumbers) -> _Clue:
    holders = numbers.holders(mark.box, float(mark.value or 0))
    return _Clue(question, mark, _SHARES[mark.code] * numbers.rarity(mark.box, len(holders)), holders)


def _suspected(sheet: Sheet, clues: Sequence[_Clue], place: int, size: int) -> list[int]:
    """The few other sheets on which these mistakes could weigh enough. Only they are compared in full."""
    found: list[int] = []
    for question, group in groupby(clues, lambda clue: clue.question):
        own, bar = list(group), math.log10(size) + _QUESTION_BAR
        fits = _FIT * (len(sheet.marks[question]) - len(own))
        if len(own) >= _IN_A_QUESTION and fits + sum(max(clue.weight, _MISFIT) for clue in own) >= bar:
            most = np.full(size, _MISFIT * len(own) + fits)
            for clue in own:
                most[clue.holders] += clue.weight - _MISFIT
            found += _highest(most, bar)
    if len(clues) >= _SCATTERED:
        held = np.zeros(size)
        for clue in clues:
            held[clue.holders] += 1
        found += _highest(held, max(_SCATTERED, len(clues) // 4))
    return sorted(set(found) - {place})


def _highest(scores: NDArray[np.float64], least: float) -> list[int]:
    enough = (scores >= least).nonzero()[0].tolist()
    return nlargest(_MOST_COMPARED, enough, key=scores.item)


def _case(sheet: Sheet, other: Sheet, clues: Sequence[_Clue]) -> _Case:
    lead = sum(
        _SHARES.get(mark.code, 0) - _SHARES.get(theirs.code, 0)
        for box, mark in sheet.boxes.items()
        if (theirs := other.boxes.get(box)) is not None and is_close(mark.value, theirs.value)
    )
    held: dict[str, list[_Clue]] = {}
    for clue in clues:
        theirs = other.boxes.get(clue.mark.box)
        if theirs is not None and _points_to(theirs, clue.mark, may_be_copier=lead >= 0):
            held.setdefault(clue.question, []).append(clue)
    return _Case(sheet, other, held, lead)


def _points_to(theirs: Mark, mark: Mark, *, may_be_copier: bool) -> bool:
    if is_close(mark.value, theirs.key):
        return True
    # With the same key, two students come to the same wrong value by making the same mistake.
    if not is_close(mark.value, theirs.value) or is_close(mark.key, theirs.key):
        return False
    # A mistake that both have must not accuse the one who was copied, nor two who guessed a round number.
    value = float(mark.value or 0)
    return theirs.code not in _SHARES or (may_be_copier and to_figures(value, 2) != value)


def _proved(case: _Case, mistakes: int, by_chance: float) -> list[str]:
    """The questions for which the evidence is enough, alone or with the rest of the sheet."""
    whole = [
        question for question in case.clues if _weight_alone(case, question) >= by_chance + _QUESTION_BAR
    ]
    held = sum(map(len, case.clues.values()))
    if held < _SCATTERED:
        return whole
    weights = [weight for question in case.clues for weight in case.coincidences(question)]
    # The more mistakes a student makes, the more ways there are for some of them to match.
    if sum(weights) - math.log10(math.comb(mistakes, held)) < by_chance + _SHEET_BAR:
        return whole
    return [question for question, own in case.clues.items() if len(own) > 1] or list(case.clues)


def _weight_alone(case: _Case, question: str) -> float:
    """None at all, unless nearly the whole question fits the other paper."""
    fitting, answers = case.fitting(question)
    if answers - fitting > answers // _BOXES_TO_A_MISFIT:
        return 0
    weights = case.coincidences(question)
    has_gaps = any(mark.code in ("blank", "implied") for mark in case.sheet.marks[question])
    fits = _GAPS if has_gaps else _FIT * (fitting - len(case.clues[question]))
    rest = _MISFIT * (answers - fitting) + fits
    return sum(weights) + rest if len(weights) >= _IN_A_QUESTION else 0


def _strength(proved: tuple[_Case, str]) -> tuple[int, float]:
    """Of two papers that fit as well, the source is the one whose own numbers explain the answers."""
    case, question = proved
    return case.fitting(question)[0], case.lead


def _evidence(case: _Case, question: str) -> str:
    marks = [clue.mark for clue in case.clues[question]]
    quoted = ", ".join(f"{mark.box} {mark.written}" for mark in marks[:_MOST_QUOTED])
    fitting, answers = case.fitting(question)
    return (
        f"{fitting} of {answers} answers fit the key or the answers of {case.other.student}, and "
        f"{len(marks)} of those do not fit this student's own numbers: "
        f"{quoted}{', ...' if len(marks) > _MOST_QUOTED else '.'} {_advice(case)}"
    ).rstrip()


def _advice(case: _Case) -> str:
    sheet, other = case.sheet, case.other
    held = [(clue.mark, other.boxes[clue.mark.box]) for own in case.clues.values() for clue in own]
    shared = [theirs for mark, theirs in held if is_close(mark.value, theirs.value)]
    if 2 * sum(theirs.code == "wrong" for theirs in shared) > len(held):
        return "Most are wrong on both papers, so either student may have copied."
    if 2 * len(shared) < len(held):  # They cannot have been copied from a sheet that they are not on.
        command = f"examwright assign DIR {other.paper} {sheet.student}"
        return f"The papers may have been swapped. If so, run: {command}"
    return ""
