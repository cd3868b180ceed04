"""Working a problem out from its givens."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from examwright.faults import Fault, InputError
from examwright.problem_bank.formulas.arithmetic import FAILURES, NoValueError, reason
from examwright.problem_bank.formulas.writing import write
from examwright.problem_bank.kinds import Rule
from examwright.problem_bank.problem import Problem
from examwright.problem_bank.values import Value, Values, plain, same, to_figures

_NUDGE = 0.005


class StepFailure(NoValueError):
    def __init__(self, name: str, why: str) -> None:
        super().__init__(why)
        self.name = name


class Solution(dict[str, Value]):
    """Known values, with each other one worked out when it is first needed."""

    __slots__ = ("problem",)

    def __init__(self, problem: Problem, known: Values) -> None:
        self.update(known)
        self.problem = problem

    def __missing__(self, name: str) -> Value:
        try:
            value = self[name] = self._work_out(name)
        except StepFailure:
            raise
        except FAILURES as error:
            raise StepFailure(name, reason(error)) from error
        return value

    def _work_out(self, name: str) -> Value:
        if name in self.problem.givens:
            return self._derived(name)
        rule = self.problem.steps[name].rule
        return self._pick(name, rule) if rule.candidates else rule.value(self)

    def _derived(self, name: str) -> Value:
        """Rounded as it will print, so that the key is worked from the number that the student sees."""
        given = self.problem.givens[name]
        value: Value = given.choices[0] if given.formula is None else given.formula(self)
        if not isinstance(value, float) or given.formula is None:
            return value
        return to_figures(value, 6 if same(value, to_figures(value, 6)) else 4)

    def _pick(self, name: str, rule: Rule) -> Value:
        if rule.formula is not None:
            pick = rule.value(self)
            if not self.accepts(name, pick):
                raise NoValueError(f"its formula gives {plain(pick)}, which is not an acceptable pick")
            return pick
        picks = self.picks(name)
        first = next(picks, None)
        if first is None:
            raise NoValueError("no candidate is acceptable")
        if (least := rule.least) is None:
            return first
        return min([first, *picks], key=lambda pick: float(self.having(name, pick)[least]))

    def having(self, name: str, value: Value) -> "Solution":
        """With one value changed, and all that depends on it to be worked out again."""
        ancestors = self.problem.ancestors
        kept = {other: known for other, known in self.items() if name not in ancestors.get(other, ())}
        return Solution(self.problem, kept | {name: value})

    def picks(self, name: str) -> Iterator[Value]:
        """The acceptable picks of a `design` step."""
        rule = self.problem.steps[name].rule
        if not rule.candidates:
            return iter([self[name]])
        for used in self.problem.steps[name].uses:
            self[used]  # a failure before this step is not its candidates' fault
        return (pick for pick in rule.meeting(rule.candidates, self) if self._leaves_picks(name, pick))

    def accepts(self, name: str, pick: Value) -> bool:
        rule = self.problem.steps[name].rule
        offered = (each for each in rule.candidates if same(pick, each))
        return any(self._leaves_picks(name, each) for each in rule.meeting(offered, self))

    def _leaves_picks(self, name: str, pick: Value) -> bool:
        later = self.problem.later_designs[name]
        try:
            return all(next(self.having(name, pick).picks(each), None) is not None for each in later)
        except FAILURES:
            return False

    def count_picks(self, name: str, *later: str) -> float:
        """For `valid`: how many sets of picks are right for these `design` steps."""
        if not later:
            return float(sum(1 for _ in self.picks(name)))
        return sum(self.having(name, pick).count_picks(*later) for pick in self.picks(name))

    def stable(self, name: str) -> bool:
        """For `valid`: whether a step keeps its value when any one number that it uses is off by 0.5%."""
        steps, value = self.problem.steps, self[name]
        numbers = [used for used in steps[name].uses if used in steps and steps[used].rule.is_measured]
        with suppress(*FAILURES):
            return all(
                same(Solution(self.problem, {**self, used: float(self[used]) * nudge})._work_out(name), value)
                for used in numbers
                for nudge in (1 - _NUDGE, 1 + _NUDGE)
            )
        return False

    def broken_line(self) -> int | None:
        """The first line of `valid` that these values break. One that cannot be worked out is broken."""
        for index, line in enumerate(self.problem.valid):
            try:
                if not line(self):
                    return index
            except FAILURES:
                return index
        return None

    def valid_warnings(self) -> tuple[Fault, ...]:
        """For givens that were set, and not drawn."""
        if (index := self.broken_line()) is None:
            return ()
        line = write(self.problem.valid[index].node)
        broken = f"the givens that are set break line {index + 1} of valid, {line}"
        return (self.problem.file.fault(("valid", index), broken, "Make sure that they make sense."),)

    def reads(self, name: str) -> tuple[str, ...]:
        """The givens and steps that a step's formulas use, on the branches that these values take."""
        step = self.problem.steps[name]
        if step.rule.formula is None or not step.rule.formula.has_branches or step.rule.candidates:
            return step.uses
        try:
            return tuple(used for used in step.rule.formula.names_read(self) if used in step.uses)
        except (*FAILURES, KeyError):  # a branch on a free symbol goes either way
            return step.uses

    def needs(self, names: Iterable[str]) -> set[str]:
        """The named steps, and every given and step that a student needs on the way to them."""
        needed = set(names)
        for name in reversed(list(self.problem.steps)):
            if name in needed:
                needed.update(self.reads(name))
        return needed


def solve(problem: Problem, known: Values, steps: Iterable[str] | None = None) -> Solution:
    """Every given and the named steps (or all), from the drawn givens and any steps that are fixed."""
    solution = known if isinstance(known, Solution) else Solution(problem, known)
    try:
        for name in (*problem.givens, *(problem.steps if steps is None else steps)):
            solution[name]
    except StepFailure as failure:
        raise explained(failure, solution) from failure
    return solution


def explained(failure: StepFailure, solution: Solution) -> InputError:
    problem = solution.problem
    table = "givens" if failure.name in problem.givens else "steps"
    drawn = ", ".join(f"{name} = {plain(solution[name])}" for name in problem.givens if name in solution)
    return problem.file.error(
        (table, failure.name, "formula"),
        f"{table[:-1]} {failure.name} cannot be worked out, as {failure}" + (drawn and f" (with {drawn})"),
        "Correct the formula, or add a line to valid that rules such givens out.",
    )
