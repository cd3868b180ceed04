"""A student's own working: what each step comes to from the values that they had in hand.

There can be several accounts of it. A blank size may have been either of two; after a slip the work may
have gone on from the written value or from the right one. Each account says what it assumes, and only
accounts that agree are joined.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from examwright.generator.variants import Variant
from examwright.grader.spans import Span, Work, only, sizes_through, through, worked_to_three_figures
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.formulas.tree import Node
from examwright.problem_bank.kinds import Design, Expression, Measured
from examwright.problem_bank.problem import Step
from examwright.problem_bank.solver import Solution
from examwright.problem_bank.values import Value

_MOST_ACCOUNTS = 300

Assumptions = Mapping[str, Hashable]
# Either every wrong value was used as written, or none was: they were only copied wrongly into their boxes.
MISTAKES_USED: Assumptions = {"": True}
MISTAKES_UNUSED: Assumptions = {"": False}


class Account(NamedTuple):
    """One value that the student may have had for a step."""

    span: Span
    is_wrong: bool  # it is, or comes from, a wrong value
    assumes: Assumptions
    written: Value | None = None


class Inputs(NamedTuple):
    accounts: Mapping[str, Account]
    is_wrong: bool
    assumes: Assumptions

    @property
    def spans(self) -> dict[str, Span]:
        return {name: account.span for name, account in self.accounts.items()}


def agree(a: Assumptions, b: Assumptions) -> bool:
    return not a or all(a.get(name, value) == value for name, value in b.items())


def assuming(accounts: Iterable[Account], assumes: Assumptions) -> list[Account]:
    return [
        each._replace(assumes={**each.assumes, **assumes})
        for each in accounts
        if agree(each.assumes, assumes)
    ]


class Working:
    """Nothing is worked out until a box that misses the key asks for it."""

    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self._problem = variant.task.problem
        self._carry: dict[str, Callable[[], list[Account]]] = {}
        self._carried: dict[str, list[Account]] = {}
        self._expected: dict[str, list[Account]] = {}

    def carry(self, name: str, accounts: Callable[[], list[Account]]) -> None:
        """Say what later steps take for this one. Steps are settled in order."""
        self._carry[name] = accounts

    def carried(self, name: str) -> list[Account]:
        if name not in self._carry:  # a slip may name a later step, or one that is not asked
            return self._from(self._problem.steps[name], self._outcomes(self._problem.steps[name], None))
        if name not in self._carried:
            self._carried[name] = self._carry[name]()
        return self._carried[name]

    def expected(self, step: Step, sought: Value | None = None) -> list[Account]:
        """What the step comes to, in each account of its inputs."""
        if step.name not in self._expected:
            self._expected[step.name] = self._outcomes(step, sought)
        return self._expected[step.name]

    def recomputed(self, step: Step) -> list[Account]:
        """For a value that is blank, not asked or not carried."""
        return self._from(step, self.expected(step))

    def inputs(self, names: Iterable[str]) -> list[Inputs]:
        """Each consistent way to take the named steps' values, those without a wrong one first."""
        joined = [Inputs({}, False, {})]
        for name in names:
            if name in self._problem.steps:
                joined = [
                    Inputs(
                        {**so_far.accounts, name: each},
                        so_far.is_wrong or each.is_wrong,
                        {**so_far.assumes, **each.assumes},
                    )
                    for so_far in joined
                    for each in self.carried(name)
                    if agree(so_far.assumes, each.assumes)
                ]
                if len(joined) > 1:
                    joined = _kept(joined)
        return joined

    def results(self, step: Step, work: Work, names: Iterable[str], sought: Value | None) -> list[Account]:
        """What a formula for this step, its own or a slip's, gives."""
        givens, found = self.variant.draw.givens, []
        for inputs in self.inputs(names):
            if isinstance(step.rule, Measured):
                span = through(work, givens, inputs.spans)
                spans = [] if span is None else [span]
            else:
                spans = [only(size) for size in sizes_through(work, givens, inputs.spans, sought)]
            found += [Account(span, inputs.is_wrong, inputs.assumes) for span in spans]
        return found

    def _outcomes(self, step: Step, sought: Value | None) -> list[Account]:
        if isinstance(step.rule, Design):
            return self._picks(step)
        if isinstance(step.rule, Expression):
            return self.formulas(step.rule, step.rule.formula.node, step.uses)
        return self.results(step, step.rule.value, step.uses, sought)

    def _from(self, step: Step, outcomes: list[Account]) -> list[Account]:
        if isinstance(step.rule, Measured):
            return [
                each._replace(span=worked_to_three_figures(each.span.unrounded, each.span))
                for each in outcomes
            ]
        if len(outcomes) == 1:
            return outcomes
        return [each._replace(assumes={**each.assumes, step.name: each.span.unrounded}) for each in outcomes]

    def _picks(self, step: Step) -> list[Account]:
        """A condition is met on the unrounded values or the written ones, never by the slack between them."""
        problem, found = self._problem, []
        later = [used for name in problem.later_designs[step.name] for used in problem.steps[name].uses]
        earlier = [name for name in later if name in self._carry and step.name not in problem.ancestors[name]]
        for inputs in self.inputs(
            name for name in dict.fromkeys([*step.uses, *earlier]) if name != step.name
        ):
            unrounded = {name: each.span.unrounded for name, each in inputs.accounts.items()}
            written = {
                name: each.written for name, each in inputs.accounts.items() if each.written is not None
            }
            picks: dict[Value, None] = {}
            for values in (
                [unrounded] if written.items() <= unrounded.items() else [unrounded, unrounded | written]
            ):
                with suppress(*FAILURES):
                    picks |= dict.fromkeys(
                        Solution(problem, {**self.variant.draw.givens, **values}).picks(step.name)
                    )
            found += [Account(only(pick), inputs.is_wrong, inputs.assumes) for pick in picks]
        return found

    def formulas(self, rule: Expression, node: Node, names: Iterable[str]) -> list[Account]:
        return [
            Account(only(text), inputs.is_wrong, inputs.assumes)
            for inputs in self.inputs(name for name in names if name not in rule.ranges)
            if (text := rule.following(node, {n: s.unrounded for n, s in inputs.spans.items()}))
        ]


def _kept(joined: list[Inputs]) -> list[Inputs]:
    """Within bounds, but never so that right working crowds out wrong working, or the other way."""
    right = [each for each in joined if not each.is_wrong]
    return right[:_MOST_ACCOUNTS] + [each for each in joined if each.is_wrong][:_MOST_ACCOUNTS]
