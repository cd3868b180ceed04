"""Follow-through is earned: it is cut where the work rests on guesses, or on values that make no sense."""

import math
from collections.abc import Mapping
from fractions import Fraction

from examwright.generator.variants import Variant
from examwright.grader.marking.judging import FULL, NONE, Verdict
from examwright.grader.marking.rules.sense import is_absurd, is_impossible
from examwright.problem_bank.values import Values
from examwright.reasons import Reason, because

_HALF = Fraction(1, 2)
_RIGHT = ("correct", "implied")


class Earning:
    """Cuts the shares of one question's boxes. `values` are what is written in them, by step."""

    def __init__(self, variant: Variant, verdicts: Mapping[str, Verdict], values: Values) -> None:
        self._variant, self._task, self._verdicts, self._values = variant, variant.task, verdicts, values
        self._steps, self._ancestors = variant.task.problem.steps, variant.task.problem.ancestors
        self._unexplained = {n for n, v in verdicts.items() if v.code == "wrong" and not v.is_explained}
        self._right = sum(verdict.code == "correct" for verdict in verdicts.values())
        self._not_right = self._steps.keys() - {n for n, v in verdicts.items() if v.code in _RIGHT}
        self._open = [n for n, v in verdicts.items() if v.share is None and not self._steps[n].rule.by_hand]
        self._noticed: set[str] = set()  # the first boxes of the causes for which an answer was halved
        self._absurd: dict[str, bool] = {}

    def cut(self, name: str, verdict: Verdict) -> Verdict:
        """Call it in the steps' order, as only the first absurd answer of a cause is halved."""
        if not (self._task.policy.earned_follow_through and verdict.share):
            return verdict
        if verdict.is_explained and not verdict.source:  # the examiner set these marks
            return verdict
        if is_impossible(self._variant, self._steps[name], self._values.get(name)):
            return _times(verdict, NONE, Reason("impossible"))
        if not verdict.source:
            return verdict
        wrong = len(self._unexplained & self._ancestors[name])
        share = _share_after(wrong - self._right)
        if self._open and share != _share_after(wrong - self._right - len(self._open)):
            awaited = min(self._open, key=lambda each: self._verdicts[each].code != "review")
            return Verdict("waiting", None, (because("hangs_on", box=self._task.boxes[awaited].name),))
        if share is not FULL:
            verdict = _times(verdict, share, because("half_earned" if share else "not_earned", count=wrong))
        return self._for_absurdity(name, verdict) if share else verdict

    def _for_absurdity(self, name: str, verdict: Verdict) -> Verdict:
        behind = self._behind(name)
        if behind.isdisjoint(self._unexplained):
            cause = self._first_box(verdict.source)
            is_first = self._steps[name].ask == "answer" and cause not in self._noticed
            if not (is_first and self._is_absurd(name)):
                return verdict
            self._noticed.add(cause)
            return _times(verdict, _HALF, Reason("absurd"))
        absurd = [each for each in self._task.boxes if each in behind and self._is_unexplained_absurd(each)]
        if any(self._repeats(name, each) for each in absurd):
            return _times(verdict, NONE, Reason("repeats_absurd"))
        if self._is_absurd(name):
            return _times(verdict, _HALF, Reason("absurd"))
        if absurd:
            return _times(verdict, _HALF, because("from_absurd", box=self._task.boxes[absurd[0]].name))
        return verdict

    def _first_box(self, source: str) -> str:
        """Where the mistake that a box follows from, or repeats, was charged."""
        verdict = self._verdicts[source]
        return self._first_box(verdict.source) if verdict.code == "follow-through" else source

    def _behind(self, name: str) -> set[str]:
        """The steps that lead to this one, as far back as a right box."""
        found = [name]
        for each in found:
            found += self._not_right.intersection(self._steps[each].uses).difference(found)
        return set(found[1:])

    def _is_absurd(self, name: str) -> bool:
        if name not in self._absurd:
            self._absurd[name] = is_absurd(self._variant, self._steps[name], self._values.get(name))
        return self._absurd[name]

    def _is_unexplained_absurd(self, name: str) -> bool:
        is_unexplained = name in self._unexplained or not self._unexplained.isdisjoint(self._ancestors[name])
        return is_unexplained and self._is_absurd(name)

    def _repeats(self, name: str, earlier: str) -> bool:
        """Beside a huge value every other term vanishes, so writing it again shows no working."""
        key = self._variant.key
        return _are_close(self._values.get(name), self._values[earlier]) and not _are_close(
            key[name], key[earlier]
        )


def _are_close(a: object, b: object) -> bool:
    return isinstance(a, float) and isinstance(b, float) and a != 0 and math.isclose(a, b, rel_tol=0.01)


def _share_after(unexplained: int) -> Fraction:
    return FULL if unexplained <= 1 else _HALF if unexplained == 2 else NONE


def _times(verdict: Verdict, share: Fraction, why: Reason) -> Verdict:
    return verdict._replace(share=share * (verdict.share or NONE), reasons=(*verdict.reasons, why))
