"""Checkpoints that a right answer vouches for."""

from collections.abc import Mapping

from examwright.generator.variants import Variant
from examwright.grader.judging import FULL, Verdict
from examwright.grader.writings import Writing
from examwright.problem_bank.formulas.arithmetic import FAILURES
from examwright.problem_bank.kinds import Measured
from examwright.problem_bank.problem import Step
from examwright.problem_bank.solver import Solution

_PENDING = ("review", "waiting")


def implied(
    variant: Variant, verdicts: Mapping[str, Verdict], writings: Mapping[str, Writing]
) -> dict[str, Verdict]:
    """New verdicts for the checkpoints that are implied, or will be if an answer under review is right."""
    steps = [box.step for box in variant.task.boxes.values() if box.shape != "rubric"]
    open_to = [
        step
        for step in steps
        if step.ask == "checkpoint"
        and step.rule.shape != "line"
        and (verdicts[step.name].code == "blank" or verdicts[step.name].is_scale)
    ]
    if not open_to:
        return {}
    answers = [step for step in steps if step.ask == "answer"]
    own = _own_solution(variant, steps, verdicts, writings)
    changed: dict[str, Verdict] = {}
    for counted in (("correct", *_PENDING), ("correct",)):
        numbers = [step for step in answers if _is_number(step) and verdicts[step.name].code in counted]
        needs = {step.name: own.needs([step.name]) for step in numbers}
        all_right = all(verdicts[step.name].code in counted for step in answers)
        for step in open_to if numbers else ():
            users = [each for each in numbers if step.name in needs[each.name]]
            if verdicts[step.name].code == "blank":
                reason = "Left blank, but " + (
                    f"needed for the right {users[0].name}." if users else "every answer is right."
                )
                is_implied = bool(users) or all_right
            else:
                users = [each for each in users if not _follows(variant, own, step, each, writings)]
                reason = f"{verdicts[step.name].reason} The right value was used further on."
                is_implied = bool(users)
            if is_implied:
                waits = Verdict("waiting", None, "May be implied by an answer that is under review.")
                changed[step.name] = Verdict("implied", FULL, reason) if len(counted) == 1 else waits
    return changed


def _is_number(step: Step) -> bool:
    return isinstance(step.rule, Measured) and not step.rule.is_reading


def _own_solution(
    variant: Variant, steps: list[Step], verdicts: Mapping[str, Verdict], writings: Mapping[str, Writing]
) -> Solution:
    """The key, but with the student's own right picks and readings."""
    own = variant.key
    for step in steps:
        value = writings[step.name].value
        is_own = value is not None and step.rule.shape != "line" and not _is_number(step)
        if (
            is_own
            and value is not None
            and verdicts[step.name].code == "correct"
            and value != variant.key[step.name]
        ):
            own = own.having(step.name, value)
    return own


def _follows(
    variant: Variant, own: Solution, checkpoint: Step, answer: Step, writings: Mapping[str, Writing]
) -> bool:
    """Whether the answer would be the same from the checkpoint as written, as when a sign is squared away."""
    slipped, written = writings[checkpoint.name].value, writings[answer.name].value
    if slipped is None or not isinstance(written, float):
        return False
    try:
        result = float(own.having(checkpoint.name, slipped)[answer.name])
    except FAILURES:
        return False
    low, high = variant.task.tolerance(answer).around(result, result)
    return low <= written <= high
