"""Judging one written value, and saying what later steps take from it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from examwright.grader.marks import Code
from examwright.grader.spans import Span, only, power_of_ten, three_figures, worked_to_three_figures
from examwright.grader.working import MISTAKES_UNUSED, MISTAKES_USED, Account, Working, assuming
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.kinds import Design, Expression, Measured
from examwright.problem_bank.problem import Slip, Step
from examwright.problem_bank.tolerance import Tolerance
from examwright.problem_bank.values import Value, to_figures

NONE, FULL = Fraction(0), Fraction(1)
_CONVERSION = 6e-6  # a size that was given in another unit, to six figures


class Verdict(NamedTuple):
    code: Code
    share: Fraction | None
    reason: str
    is_scale: bool = False  # right but for its sign or a power of ten


FITS_KEY = Verdict("correct", FULL, "Agrees with the key.")


@dataclass(frozen=True)
class Written:
    """A value in its box, beside the working that led to it."""

    step: Step
    value: Value
    last_place: float
    tolerance: Tolerance
    working: Working

    def judge(self, *, is_waiting: bool) -> Verdict | None:
        """None if the verdict hangs on an earlier box, which `is_waiting` for a person."""
        if self._fits_key():
            return FITS_KEY
        policy = self.working.variant.task.policy
        if self._fit is not None and not self._fit.is_wrong:
            is_pick = isinstance(self.step.rule, Design)
            return Verdict(
                "correct", FULL, "An acceptable choice." if is_pick else "Follows from right earlier values."
            )
        if is_waiting:
            return None
        if self._fit is not None:
            reason = "Worked rightly from an earlier value that was wrong."
            return Verdict("follow-through", policy.follow_through, reason)
        if (slip := self._slip()) is not None:
            return slip
        is_pick = isinstance(self.step.rule, Design)
        return Verdict(
            "wrong",
            NONE,
            "Not an acceptable choice." if is_pick else "Fits neither the key nor the earlier values.",
        )

    def _fits_key(self) -> bool:
        # A pick must suit the student's own earlier picks, whatever the key took.
        return not isinstance(self.step.rule, Design) and self.fits(only(self._key))

    @property
    def _key(self) -> Value:
        return self.working.variant.key[self.step.name]

    @cached_property
    def _fit(self) -> Account | None:
        """The best account that gives this value. Those from right values come first."""
        return next((each for each in self._expected() if self.fits(each.span)), None)

    def _expected(self) -> list[Account]:
        return self.working.expected(self.step, self.value)

    def fits(self, span: Span, factor: float = 1.0) -> bool:
        rule = self.step.rule
        if isinstance(rule, Expression):
            return self._factor(span) == factor
        if isinstance(self.value, str) or isinstance(span.low, str):
            return bool(self.value == span.low)
        value = self.value / factor
        if isinstance(rule, Measured):
            low, high = self.tolerance.around(span.low, span.high)
            return low <= value <= high
        # A size such as 4.877 mm is named just as surely by 4.88.
        shortened = (*three_figures(span.low), to_figures(span.low, 4)) if span.low % 1 else ()
        return any(math.isclose(value, size, rel_tol=_CONVERSION) for size in (span.low, *shortened))

    def _factor(self, span: Span) -> float | None:
        """-1 or a power of ten, if the value misses by only that."""
        rule = self.step.rule
        if isinstance(rule, Expression):
            return rule.factor(str(self.value), span.low, self.working.variant.key)
        if isinstance(self.value, str) or rule.options or isinstance(rule, Design):
            return None
        if self.fits(span, -1.0):
            return -1.0
        band = (self.tolerance if isinstance(rule, Measured) else Tolerance(0.01)).around(span.low, span.high)
        power = power_of_ten(self.value, *band)
        return 10.0**power if power is not None and self.fits(span, 10.0**power) else None

    def _slip(self) -> Verdict | None:
        """A named slip says more than a bare factor does, and right inputs earn more than wrong ones."""
        policy, step = self.working.variant.task.policy, self.step
        accounts = [Account(only(self._key), False, {}), *self._expected()]
        factor, scaled = next(
            ((f, each) for each in accounts if (f := self._factor(each.span))), (None, None)
        )
        for_factor = policy.scale_slip if factor and factor > 0 else NONE
        found = []
        for slip in step.slips:
            share = for_factor if slip.marks is None else slip.marks / (step.marks or 1)
            found += [
                (share, slip.says, each.is_wrong) for each in self._slipped(slip) if self.fits(each.span)
            ]
        if not found and factor is not None and scaled is not None:
            found = [(for_factor, _off_by(factor), scaled.is_wrong)]
        if not found:
            return None
        is_scale = scaled is not None and not scaled.is_wrong
        verdicts = (
            Verdict("slip", share * policy.follow_through if is_wrong else share, says, is_scale)
            for share, says, is_wrong in found
        )
        return max(verdicts, key=lambda verdict: verdict.share or NONE)

    def _slipped(self, slip: Slip) -> list[Account]:
        rule, working = self.step.rule, self.working
        if isinstance(rule, Expression):
            return working.formulas(rule, slip.formula.node, slip.formula.names)
        found = working.results(self.step, slip.formula, slip.formula.names, self.value)
        try:
            return [Account(only(slip.formula(working.variant.key)), False, {}), *found]
        except FAILURES:
            return found

    def carried(self, code: Code) -> list[Account]:
        """What later steps may have taken for this one, given its verdict."""
        if code == "correct":
            return [Account(self._span_of_fit(), False, {}, self.value)]
        span = self._span_of_fit() if code == "follow-through" else self.span_of_mistake()
        own = [Account(span, True, MISTAKES_USED, self.value)]
        recomputed = self.working.recomputed(self.step)
        if isinstance(self.step.rule, Design):
            # Work that goes on from some other pick than the key's is not simply right.
            recomputed = [
                each._replace(is_wrong=each.is_wrong or each.span.low != self._key) for each in recomputed
            ]
        if code == "slip":
            choice = f"{self.step.name} as written"
            return assuming(recomputed, {choice: False}) + assuming(own, {choice: True})
        return assuming(recomputed, MISTAKES_UNUSED) + own

    def span_of_mistake(self) -> Span:
        """A wrong number stands for any that rounds to it."""
        if isinstance(self.value, str) or not isinstance(self.step.rule, Measured):
            return only(self.value)
        half = self.last_place / 2
        return worked_to_three_figures(self.value, (), self.value - half, self.value + half)

    def _span_of_fit(self) -> Span:
        rule, value = self.step.rule, self.value
        is_precise = not isinstance(value, str) and self.last_place <= 1e-5 * abs(value)
        fit = None if self._fits_key() and (is_precise or not isinstance(rule, Measured)) else self._fit
        span = only(self._key) if fit is None or (fit.is_wrong and self._fits_key()) else fit.span
        if isinstance(value, str):
            return only(span.unrounded)
        if not isinstance(rule, Measured):
            is_same = math.isclose(value, span.low, rel_tol=_CONVERSION)
            return span if is_same else Span(min(value, span.low), span.low, max(value, span.low))
        if rule.is_reading:
            return worked_to_three_figures(value, (span.unrounded,))
        # The calculator held a value that the inputs allow, and of which this one is the short form.
        held = (max(span.low, value - self.last_place), min(span.high, value + self.last_place))
        return worked_to_three_figures(span.unrounded, (value, *(held if held[0] <= held[1] else ())))


def _off_by(factor: float) -> str:
    if factor < 0:
        return "Right but for its sign."
    times = f"{max(factor, 1 / factor):,.0f}"
    return f"Off by a power of ten: {times} times too {'large' if factor > 1 else 'small'}."
