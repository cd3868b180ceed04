"""One student's version of a question."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from examwright.generator.exam import Question, Task
from examwright.problem_bank.solver import Solution, solve
from examwright.problem_bank.values import Value, Values


@dataclass(frozen=True)
class Draw:
    """What was issued for one question of one paper. It is stored, and never drawn again."""

    problem: str  # which of the question's pool
    givens: Values  # all of them, fixed and derived ones too; and any properties of fluids that the key read
    # For each lettered box, what its letters stand for. Draws with the same givens are the same question.
    options: Mapping[str, tuple[Value, ...]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class Variant:
    question: Question
    draw: Draw

    @cached_property
    def task(self) -> Task:
        return self.question.tasks[self.draw.problem]

    @cached_property
    def givens(self) -> Values:
        """Those that were issued, and any fixed or derived one that the draw lacks, as after an edit."""
        task, issued = self.task, self.draw.givens
        if task.problem.givens.keys() <= issued.keys():
            return issued
        return dict(solve(task.problem, {**task.fixed, **issued}, steps=()))

    @cached_property
    def key(self) -> Solution:
        """Every given, and every step that the key shows."""
        return solve(self.task.problem, self.givens, (step.name for step in self.task.steps))

    @cached_property
    def corrected(self) -> "Variant | None":
        """With the correction that was announced in the hall, if there was one."""
        task = self.task
        if not task.erratum:
            return None
        kept = {name: value for name, value in self.draw.givens.items() if name in task.choices}
        return Variant(self.question, replace(self.draw, givens={**kept, **task.erratum}))
