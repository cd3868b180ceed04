"""Judging one written value, and saying what later steps take from it."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from examwright.generator.exam import Task
from examwright.grader.marking.lettering import letters_of
from examwright.grader.marking.marks import Code, printed
from examwright.grader.marking.working import (
    MISTAKES_UNUSED,
    MISTAKES_USED,
    Account,
    Assumptions,
    Working,
    assuming,
    method_of,
)
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.formulas.unit_systems import usual_units
from examwright.problem_bank.kinds.reading import ReadAnswer
from examwright.problem_bank.problem import Slip, Step
from examwright.problem_bank.spans import Span, only
from examwright.problem_bank.tolerance import Tolerance
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import to_figures
from examwright.reasons import Reason, Reasons, because

NONE, FULL = Fraction(0), Fraction(1)
_THREE_FIGURES = Tolerance(0.005)


class Verdict(NamedTuple):
    code: Code
    share: Fraction | None
    reasons: Reasons
    is_scale: bool = False  # right but for its sign or a power of ten
    source: str = ""  # the step whose mistake it was worked from
    is_explained: bool = False  # a cause was found for it, and is charged here


FITS_KEY = Verdict("correct", FULL, (Reason("fits_key"),))
_ACCEPTABLE = Verdict("correct", FULL, (Reason("acceptable"),))
_FROM_RIGHT_VALUES = Verdict("correct", FULL, (Reason("from_right_values"),))


class BoxJudge:
    """A value in its box, beside the working that led to it."""

    def __init__(self, step: Step, writing: ReadAnswer, working: Working) -> None:
        assert writing.value is not None
        self.step, self.writing, self.value, self.working = step, writing, writing.value, working
        self.task, self._keys, self.key = working.task, working.key, working.key[step.name]
        self.tolerance = self.task.tolerances[step.name]
        self._fit: Account | None = None

    def fits(self, span: Span) -> bool:
        return self.step.rule.fits(self.value, span, self.tolerance, self._keys)

    def factor(self, span: Span) -> float | None:
        return self.step.rule.factor(self.value, span, self.tolerance, self._keys)

    def judge(self, *, is_waiting: bool) -> Verdict | None:
        """None if the verdict hangs on an earlier box, which `is_waiting` for a person."""
        if self.task.boxes[self.step.name].numbers_offered:
            return self._as_an_option()
        if self.step.rule.candidates:
            if self._is_acceptable():
                return _ACCEPTABLE
        elif self.fits(only(self.key)):
            return FITS_KEY
        elif (fit := self._best_fit()) is not None and not fit.mistake:
            return None if is_waiting and fit.ignores_mistakes else self._right(fit)
        if is_waiting:
            return None
        if self._fit is not None:
            share = self.task.policy.follow_through
            reasons = (because("followed", box=self._box_of(self._fit)), *earns_share(share))
            return Verdict("follow-through", share, reasons, source=self._fit.mistake)
        near = self._near_misses()
        return self._slip(near) or self._in_another_unit(near) or self._partly_right(near) or self._wrong()

    def _as_an_option(self) -> Verdict:
        """The wrong options are made from mistakes, so part marks for them would reward a guess."""
        variant, step = self.working.variant, self.step
        right = [self.key]
        for also in step.also:
            with suppress(*FAILURES):
                right.append(also.formula(variant.key))
        if any(self.fits(only(each)) for each in right):
            return FITS_KEY
        if not letters_of(
            variant, step.name, self.key
        ):  # the key was corrected after the papers were printed
            return Verdict("review", None, (Reason("no_option_fits"),))
        slip = self._slip(self._near_misses())
        if slip is not None and slip.reasons[0].code == "named_slip":
            return Verdict("slip", NONE, slip.reasons[:1])
        return Verdict("wrong", NONE, (because("wrong", how=Reason("other_choice")),))

    def _partly_right(self, near: list[Account]) -> Verdict | None:
        rule, found = self.step.rule, []
        for each in near if rule.takes_several else ():
            if (part := rule.part_marks(self.value, each.span.unrounded)) is not None:
                share = max(part[0], NONE) * (self.task.policy.follow_through if each.mistake else 1)
                reasons = (part[1], *_slip_reasons(None, None, self._box_of(each)))
                found.append(
                    Verdict(
                        "slip" if share else "wrong", share, reasons, source=each.mistake if share else ""
                    )
                )
        return max(found, key=lambda verdict: verdict.share or NONE, default=None)

    def _right(self, fit: Account) -> Verdict:
        way = fit.assumes.get(method_of(self.step))
        if not (isinstance(way, int) and 0 < way <= len(self.step.also)):
            return _FROM_RIGHT_VALUES
        return Verdict(
            "correct", FULL, (Reason("also"), because("named_also", says=self.step.also[way - 1].says))
        )

    def _is_acceptable(self) -> bool:
        """A pick must suit the student's own earlier picks, whatever the key took."""
        name, rule, working = self.step.name, self.step.rule, self.working
        exact = [each for each in rule.candidates if each == self.value]
        named = exact or [each for each in rule.candidates if self.fits(only(each))]
        fits = [Account(only(each), "", {}) for each in named if working.key_with_picks.accepts(name, each)]
        self._fit = min(fits or working.picks(self.step, named), key=lambda f: bool(f.mistake), default=None)
        if self._fit is None or self._fit.mistake:
            return False
        working.note_pick(name, self._fit.span.unrounded)
        return True

    def _best_fit(self) -> Account | None:
        """From right values if it can be; else from wrong ones as written; else in spite of them."""
        if self._fit is None:
            accounts = self.working.expected(self.step, self.value)
            for each in accounts:
                is_likelier = self._fit is None or _unlikeliness(each) < _unlikeliness(self._fit)
                if is_likelier and self.fits(self._as_rounded(each)):
                    self._fit = each
        return self._fit

    def _as_rounded(self, account: Account) -> Span:
        """A tolerance such as 1 K suits the key's size. After a mistake, three figures may be coarser."""
        return (
            self.step.rule.in_hand(account.span)
            if account.mistake and self.tolerance.amount
            else account.span
        )

    def _box_of(self, account: Account) -> str:
        """The box of its mistake, if it has one."""
        return self.task.boxes[account.mistake].name if account.mistake else ""

    def _wrong(self) -> Verdict:
        accounts = () if self.step.rule.candidates else self.working.expected(self.step)
        mistake = next((self._box_of(each) for each in accounts if each.mistake), "")
        how = self.step.rule.miss(self.value, self.key, self.step.unit)
        reason = because("wrong_after", how=how, box=mistake) if mistake else because("wrong", how=how)
        return Verdict("wrong", NONE, (reason,))

    def _slip(self, near: list[Account]) -> Verdict | None:
        """The reading that earns most. A named slip says more than a factor does, so it sets the marks."""
        policy = self.task.policy
        scaled = [(factor, each) for each in near if (factor := self.factor(each.span))]
        named = [(s, each) for s in self.step.slips for each in self._slipped(s) if self.fits(each.span)]
        if not (scaled or named):
            return None
        readings: list[tuple[Slip | None, float | None, Account]] = [
            (slip, next((f for f, own in scaled if own.mistake == each.mistake), None), each)
            for slip, each in named
        ]
        is_scale = any(not each.mistake for _, each in scaled)
        verdicts = []
        for slip, factor, each in readings or [(None, factor, each) for factor, each in scaled]:
            share = policy.scale_slip if factor and factor > 0 else NONE
            if slip is not None and slip.marks is not None:
                share = slip.marks / (self.step.marks or 1)
            reasons = tuple(_slip_reasons(slip, factor, self._box_of(each)))
            if each.mistake:
                share *= policy.follow_through
            verdicts.append(Verdict("slip", share, reasons, is_scale, each.mistake))
        return max(verdicts, key=lambda verdict: verdict.share or NONE)

    def _in_another_unit(self, near: list[Account]) -> Verdict | None:
        """Such as radians in a box for degrees."""
        step, key = self.step, self._keys
        for other in other_units(self.task, step.name):
            value = step.unit.from_si(other.to_si(self.value))
            for each in near:
                if step.rule.fits(value, each.span, _THREE_FIGURES, key):
                    said = because("other_unit", unit=other.label, asked=step.unit.label)
                    reasons = (said, *_slip_reasons(None, None, self._box_of(each)))
                    return Verdict("slip", NONE, reasons, source=each.mistake)
        return None

    def _near_misses(self) -> list[Account]:
        """What the value may be a multiple of."""
        rule = self.step.rule
        if not rule.candidates:
            return [Account(only(self.key), "", {}), *self.working.expected(self.step)]
        near = [each for each in rule.candidates if self.factor(only(each))]
        return self.working.picks(self.step, near)

    def _slipped(self, slip: Slip) -> Iterator[Account]:
        """What a slip gives on the key's values, and on the student's own."""
        rule, working = self.step.rule, self.working
        with suppress(*FAILURES):
            yield Account(only(rule.worked(slip.formula, self._keys)), "", {})
        yield from working.results(self.step, slip.formula, rule.inputs(slip.formula), self.value)

    def carried(self, verdict: Verdict) -> list[Account]:
        """What later steps may have taken for this one, given its verdict."""
        name = self.step.name
        if verdict.code == "correct":
            return self._after_fit(verdict is FITS_KEY, "", {})
        if verdict.code == "follow-through" and self._fit is not None:
            own = self._after_fit(False, self._fit.mistake, MISTAKES_USED)
        else:
            own = [Account(self.step.rule.after_wrong(self.writing), name, MISTAKES_USED, self.value)]
        recomputed = self.working.recomputed(self.step)
        if self.step.rule.candidates:
            # Another pick than the one written can only have been the key's, or the one that slipped.
            key = self.working.key_with_picks.get(name)
            recomputed = [each for each in recomputed if each.span.low == key or self.factor(each.span)]
        if verdict.code == "slip":
            choice = f"{name} as written"
            return [
                *assuming(recomputed, {choice: False}),
                *(each._replace(assumes={**each.assumes, choice: True}) for each in own),
            ]
        return [*assuming(recomputed, MISTAKES_UNUSED), *own]

    def _after_fit(self, fits_key: bool, mistake: str, assumes: Assumptions) -> list[Account]:
        """An angle that is written in another turn may have been carried on in either."""
        rule = self.step.rule
        unrounded = self.key if fits_key or self._fit is None else self._fit.span.unrounded
        turned = rule.in_turn_of(self.value, unrounded)
        own = Account(rule.after_fit(self.writing, turned, self._allowed), mistake, assumes, self.value)
        return (
            [own] if turned == unrounded else [own, Account(rule.in_hand(only(unrounded)), mistake, assumes)]
        )

    def _allowed(self) -> Span | None:
        return None if (fit := self._best_fit()) is None else fit.span


def _unlikeliness(account: Account) -> tuple[bool, bool]:
    return account.ignores_mistakes, bool(account.mistake)


def earns_share(share: Fraction) -> Reasons:
    return () if share == 1 else (because("earns_share", percent=float(printed(100 * share))),)


@lru_cache(maxsize=4096)
def other_units(task: Task, name: str) -> tuple[Unit, ...]:
    step, declared = (
        task.problem.steps[name],
        frozenset(each.unit for each in task.problem.quantities.values()),
    )
    return usual_units(step.unit, declared) if step.rule.is_measured else ()


def _slip_reasons(slip: Slip | None, factor: float | None, mistake: str) -> Iterator[Reason]:
    if slip is not None:
        yield because("named_slip", says=slip.says)
    if factor is not None:
        yield off_by(factor)
    if mistake:
        yield because("worked_from", box=mistake)


def off_by(factor: float) -> Reason:
    if factor < 0:
        return Reason("sign")
    times = to_figures(max(factor, 1 / factor), 1) if 1e-12 < factor < 1e12 else Reason("very_many")
    return because("power_too_large" if factor > 1 else "power_too_small", times=times)
