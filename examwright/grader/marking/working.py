"""A student's own working: what each step comes to from the values that they had in hand.

There can be several accounts of it. A blank size may have been either of two; after a slip the work may
have gone on from the written value or from the right one. Each account says what it assumes, and only
accounts that agree are joined.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from examwright import limits
from examwright.generator.variants import Variant
from examwright.grader.marking.substitution import earlier_unknowns, substitutions
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.problem import Step
from examwright.problem_bank.solver import Solution
from examwright.problem_bank.spans import Evaluation, Span, only, through
from examwright.problem_bank.values import Value, Values

_JOIN_TRIALS = 4  # about how many times a formula is worked out for one input's range

Assumptions = Mapping[str, Hashable]
# Either every wrong value was used as written, or none was: they were only copied wrongly into their boxes.
_USES_MISTAKES = ""  # the key of that assumption, which no step's name can be
MISTAKES_USED: Assumptions = {_USES_MISTAKES: True}
MISTAKES_UNUSED: Assumptions = {_USES_MISTAKES: False}


class Account(NamedTuple):
    """One value that the student may have had for a step."""

    span: Span
    mistake: str  # the step whose wrong value it is or comes from, if there is one
    assumes: Assumptions
    written: Value | None = None

    @property
    def ignores_mistakes(self) -> bool:
        return self.assumes.get(_USES_MISTAKES) is False


# One way to take a formula's inputs: their spans, those that were written, the first mistake in them, and all
# that they assume.
Inputs = tuple[dict[str, Span], dict[str, Value], str, Assumptions]


class TooManyWaysError(Exception):
    """There are more accounts of the working than can be tried. To try only some could miss the true one."""


def _together(a: Assumptions, b: Assumptions) -> Assumptions | None:
    """None if they disagree."""
    if a is b or not (a and b):
        return a or b
    for name in b:
        if name in a and a[name] != b[name]:
            return None
    return {**a, **b}


def assuming(accounts: Iterable[Account], assumes: Assumptions) -> list[Account]:
    return [
        Account(span, mistake, both)
        for span, mistake, own, _ in accounts
        if (both := _together(own, assumes)) is not None
    ]


def method_of(step: Step) -> str:
    """The key of the assumption that a step was worked by its formula (0), an `also` or a substitution."""
    return f"{step.name} by"


def with_value(solution: Solution, steps: Iterable[Step], name: str, value: Value) -> Solution:
    """One value changed, and each of the steps worked out again. One that fails is left out."""
    changed = solution.having(name, value)
    for step in steps:
        with suppress(*FAILURES):
            changed[step.name]
    return changed


class Working:
    """Nothing is worked out until a box that misses the key asks for it."""

    def __init__(self, variant: Variant, trials: int = limits.MARKING_TRIALS) -> None:
        self.variant, self.task, self.key = variant, variant.task, variant.key
        self.trials = trials  # how many more it may make
        self.key_with_picks = variant.key  # the key, had it made the student's right `design` picks
        self._problem = variant.task.problem
        self._carry: dict[str, Callable[[], list[Account]]] = {}
        self._carried: dict[str, list[Account]] = {}
        self._ahead: dict[str, list[Account]] = {}
        self._expected: dict[str, list[Account]] = {}

    def carry(self, name: str, accounts: Callable[[], list[Account]]) -> None:
        """Say what later steps take for this one. Steps are settled in order."""
        self._carry[name] = accounts
        self._ahead.clear()

    def close(self) -> None:
        """What is carried refers back to this object, and freeing such cycles later is slow."""
        self._carry.clear()

    def note_pick(self, name: str, pick: Value) -> None:
        if self.key_with_picks.get(name) != pick:
            self.key_with_picks = with_value(self.key_with_picks, self.variant.task.steps, name, pick)

    def carried(self, name: str) -> list[Account]:
        if name not in self._carried and name not in self._ahead:
            for step in self._problem.lineage[name]:  # in order, to keep the stack shallow
                if step.name in self._carried or step.name in self._ahead:
                    continue
                if step.name in self._carry:
                    self._carried[step.name] = self._carry[step.name]()
                else:  # a slip may name its own step, a later one, or one that is not asked
                    self._ahead[step.name] = _in_hand(step, self._outcomes(step, None))
        return self._carried[name] if name in self._carried else self._ahead[name]

    def expected(self, step: Step, sought: Value | None = None) -> list[Account]:
        """What the step comes to, in each account of its inputs."""
        if step.name not in self._expected:
            self._expected[step.name] = self._outcomes(step, sought)
        return self._expected[step.name]

    def recomputed(self, step: Step) -> list[Account]:
        """For a value that is blank, not asked or not carried."""
        return _in_hand(step, self.expected(step))

    def results(
        self, step: Step, work: Evaluation, names: Iterable[str], sought: Value | None
    ) -> list[Account]:
        """What a formula for this step, its own or a slip's, gives."""
        rule, givens, found = step.rule, self.variant.givens, []
        for inputs, written, mistake, assumes in self._inputs(names):
            spans = rule.outcomes(work, givens, inputs, sought)
            self._spend(rule.trials * len(spans))
            for span in spans:
                # Across a pole, values within the inputs' ranges give results outside this one.
                is_split = rule.is_measured and span.low < 0 < span.high
                own = _with_written(span, work, givens, inputs, written) if is_split else span
                found.append(Account(own, mistake, assumes))
        return found

    def picks(self, step: Step, among: Sequence[Value] | None = None) -> list[Account]:
        """A condition is met on the unrounded values or the written ones, never by the slack between them."""
        problem, found = self._problem, []
        # It must leave a pick to later `design` steps, so what they use counts too, as far as it is known.
        designs = (step.name, *problem.later_designs[step.name])
        used = {name for design in designs for name in problem.steps[design].uses}
        earlier = takewhile(lambda name: name != step.name, problem.steps)
        for inputs, written, mistake, assumes in self._inputs(name for name in earlier if name in used):
            unrounded = {name: span.unrounded for name, span in inputs.items()}
            picks = self._acceptable(step, among, unrounded)
            if not written.items() <= unrounded.items():
                picks += self._acceptable(step, among, unrounded | written)
            found += [Account(only(pick), mistake, assumes) for pick in dict.fromkeys(picks)]
        return found

    def _acceptable(self, step: Step, among: Sequence[Value] | None, values: Values) -> list[Value]:
        problem = self._problem
        rules = [problem.steps[name].rule for name in (step.name, *problem.later_designs[step.name])]
        own, *later = (len(rule.candidates) for rule in rules)
        self._spend((own if among is None else len(among)) * (1 + sum(later)))
        solution = Solution(problem, {**self.variant.givens, **values})
        try:
            if among is None:
                return list(solution.picks(step.name))
            return [pick for pick in among if solution.accepts(step.name, pick)]
        except FAILURES:
            return []

    def _outcomes(self, step: Step, sought: Value | None) -> list[Account]:
        if step.rule.candidates:
            return self.picks(step)
        unknowns = earlier_unknowns(step)
        uses = [name for name in step.uses if name not in unknowns] if unknowns else step.uses
        outcomes = self.results(step, step.rule.evaluation, uses, sought)
        if not (step.also or unknowns):
            return outcomes
        ways = [outcomes, *(self.results(step, each.formula, step.uses, sought) for each in step.also)]
        if known := tuple(n for n in unknowns if any(each.written is not None for each in self.carried(n))):
            others = substitutions(self.variant.task, step.name, known)
            ways += [self.results(step, each, each.names, sought) for each in others]
        return [each for way, own in enumerate(ways) for each in assuming(own, {method_of(step): way})]

    def _inputs(self, names: Iterable[str]) -> list[Inputs]:
        """Each consistent way to take the named steps' values."""
        joined: list[Inputs] = [({}, {}, "", {})]
        for name in names:
            if name in self._problem.steps:
                own = self._carried.get(name) or self.carried(name)
                self._spend(_JOIN_TRIALS * len(joined) * len(own))
                before, joined = joined, []
                for spans, written, mistake, assumes in before:
                    for span, own_mistake, own_assumes, value in own:
                        both = _together(assumes, own_assumes) if own_assumes else assumes
                        if both is not None:
                            more = written if value is None else {**written, name: value}
                            joined.append(({**spans, name: span}, more, mistake or own_mistake, both))
        return joined

    def _spend(self, trials: int) -> None:
        self.trials -= trials
        if self.trials < 0:
            raise TooManyWaysError


def _with_written(
    span: Span, work: Evaluation, givens: Values, inputs: Mapping[str, Span], written: Values
) -> Span:
    """Widened to take in the result from the values exactly as written."""
    exact = {name: only(written.get(name, own.unrounded)) for name, own in inputs.items()}
    result = through(work, givens, exact) or span
    return Span(min(span.low, result.low), span.unrounded, max(span.high, result.high))


def _in_hand(step: Step, outcomes: list[Account]) -> list[Account]:
    """A number may have been rounded before going on. Of several sizes, only one was taken."""
    if len(outcomes) == 1 or step.rule.is_measured:
        return [Account(step.rule.in_hand(span), mistake, assumes) for span, mistake, assumes, _ in outcomes]
    return [each._replace(assumes={**each.assumes, step.name: each.span.unrounded}) for each in outcomes]
