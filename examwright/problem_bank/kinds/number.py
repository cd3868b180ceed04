"""`number` and `chart`: right within a tolerance."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from examwright.problem_bank.authoring_checks import refuse
from examwright.problem_bank.formulas import tree
from examwright.problem_bank.formulas.formula import Formula
from examwright.problem_bank.kinds.reading import ReadAnswer
from examwright.problem_bank.kinds.rule import Draft, Rule
from examwright.problem_bank.spans import Evaluation, Span, through, worked_to_three_figures
from examwright.problem_bank.tolerance import Tolerance, read_tolerance
from examwright.problem_bank.units import PLAIN, Unit
from examwright.problem_bank.values import Value, Values, number_in, to_figures
from examwright.reasons import Reason, because

_CHART_SHARE = 0.05
_MOST_TURNS = 25  # beyond about this many, three figures say nothing of an angle


@dataclass(frozen=True)
class Measured(Rule):
    own_keys = ("tolerance", "period")
    is_measured, trials = True, 0
    formula: Formula
    own_tolerance: Tolerance | None
    is_reading: bool
    period: float = 0.0  # in the step's unit; values that differ by a multiple of it mean the same

    @classmethod
    def of(cls, draft: Draft) -> "Measured":
        formula, written = draft.formula(), draft.keys.tolerance
        with draft.reading("tolerance"):
            tolerance = None if written is None else read_tolerance(written, draft.unit)
        if draft.unit.offset and draft.keys.ask != "working" and not (tolerance and tolerance.amount):
            refuse(
                draft.error(
                    "tolerance",
                    f"is in {draft.unit.text}, where a share of the value means nothing",
                    'Give it a tolerance with a unit: tolerance = "0.5 K".',
                )
            )
        return cls(formula, tolerance, draft.keys.kind == "chart", _period(draft, formula))

    def value(self, values: Values) -> float:
        return float(self.formula.value(values))

    @property
    def evaluation(self) -> Evaluation:
        return self.formula.value

    def tolerance(self, usual: Tolerance) -> Tolerance:
        if self.own_tolerance is not None:
            return self.own_tolerance
        return Tolerance(max(usual.share, _CHART_SHARE)) if self.is_reading else usual

    def fits(self, value: Any, span: Span, tolerance: Tolerance, key: Values) -> bool:
        if not self.period:
            return tolerance.holds(value, span.low, span.high)
        shift = self.in_turn_of(value, span.unrounded) - span.unrounded
        if tolerance.holds(value - shift, span.low, span.high):
            return True
        # In another turn, three figures can be coarser than the tolerance: 359 for -0.8.
        if not shift or abs(value) > _MOST_TURNS * self.period:
            return False
        low, _, high = worked_to_three_figures(span.low + shift, span.high + shift)
        return bool(low <= value <= high)

    def in_turn_of(self, value: Any, expected: Any) -> Any:
        return expected + self.period * round((value - expected) / self.period) if self.period else expected

    def size(self, value: object, unit: Unit) -> float | None:
        return None if self.period else super().size(value, unit)

    @property
    def has_factors(self) -> bool:
        return not (self.formula.unit and self.formula.unit.offset)

    def factor(self, value: Any, span: Span, tolerance: Tolerance, key: Values) -> float | None:
        """A power of ten means nothing on a scale with an offset: 500 °C is not ten times 50 °C."""
        factor = super().factor(value, span, tolerance, key)
        return factor if self.has_factors or factor == -1 else None

    def miss(self, value: Any, key: Any, unit: Unit) -> Reason:
        if self.period:
            return Reason("other_angle")
        way = super().miss(value, key, unit)
        if way.code in ("too_high", "too_low") or (times := max(value / key, key / value)) > 1e6:
            return way
        if times >= 2:
            return because(f"times_{way.code}", times=to_figures(times, 2))
        percent = to_figures(100 * abs(value / key - 1), 3 if times < 1.02 else 2)
        return because(f"percent_{way.code}", percent=percent)

    def bands(self, spans: Sequence[Span], tolerance: Tolerance) -> list[tuple[float, float]]:
        joined: list[tuple[float, float]] = []
        bands = [tolerance.around(span.low, span.high) for span in spans]
        for shift in (-self.period, self.period) if self.period else ():
            for span in spans:
                low, high = tolerance.around(span.low, span.high)
                short = worked_to_three_figures(span.low + shift, span.high + shift)
                bands.append((min(low + shift, short.low), max(high + shift, short.high)))
        for low, high in sorted(bands):
            if joined and low <= joined[-1][1]:
                joined[-1] = (joined[-1][0], max(joined[-1][1], high))
            else:
                joined.append((low, high))
        return joined

    def outcomes(
        self, work: Evaluation, givens: Values, inputs: Mapping[str, Span], sought: Value | None = None
    ) -> list[Span]:
        span = through(work, givens, inputs)
        return [] if span is None else [span]

    def in_hand(self, span: Span) -> Span:
        return worked_to_three_figures(span.unrounded, span.low, span.high)

    def after_wrong(self, read: ReadAnswer) -> Span:
        """A wrong number stands for any that rounds to it."""
        half, (low, value, high) = read.precision / 2, worked_to_three_figures(read.value)
        return Span(min(low, value - half), value, max(high, value + half))

    def after_fit(self, read: ReadAnswer, unrounded: Any, allowed: Callable[[], Span | None]) -> Span:
        """The calculator may have held any value that the inputs allow and that rounds to the written one."""
        value, place = read.value, read.precision
        if self.is_reading:
            return worked_to_three_figures(value, unrounded)
        if place > 1e-5 * abs(value) and (span := allowed()) is not None:
            low, high = max(span.low, value - place), min(span.high, value + place)
            if low <= high:
                return worked_to_three_figures(unrounded, value, low, high)
        return worked_to_three_figures(unrounded, value)


def _period(draft: Draft, formula: Formula) -> float:
    if draft.keys.period is None:
        is_angle = draft.unit.dimension == PLAIN and (draft.unit.angle == 1 or not draft.unit.text)
        return _radians_to_repeat(formula.node, draft.earlier) / draft.unit.factor if is_angle else 0.0
    with draft.reading("period"):
        period = number_in(draft.unit, draft.keys.period)
    if period < 0 or draft.unit.offset:
        raise draft.error(
            "period", f"cannot repeat every {draft.keys.period}", 'Write one such as "180 degree".'
        )
    return period


def _radians_to_repeat(node: tree.Node, earlier: Mapping[str, Rule]) -> float:
    """A direction repeats every turn, and so does its sum with another angle. 0 for any other value."""
    match node:
        case tree.Call("atan2" | "arg"):
            return math.tau
        case tree.Name(name) if isinstance(rule := earlier.get(name), Measured) and rule.formula.unit:
            return rule.period * rule.formula.unit.factor
        case tree.Operation("+" | "-" | "negative", operands):
            return min(filter(None, (_radians_to_repeat(each, earlier) for each in operands)), default=0.0)
        case tree.Operation("%", (angle, _)):
            return _radians_to_repeat(angle, earlier)
        case tree.Operation("/", (angle, tree.Number(times, unit=None))) if times > 0:
            return _radians_to_repeat(angle, earlier) / times
        case tree.Operation(
            "*", (tree.Number(times, unit=None), angle) | (angle, tree.Number(times, unit=None))
        ):
            return _radians_to_repeat(angle, earlier) * abs(times)
        case tree.Branch(_, then, otherwise):
            return max(_radians_to_repeat(then, earlier), _radians_to_repeat(otherwise, earlier))
    return 0.0
