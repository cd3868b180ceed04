"""Checkpoints that a later answer vouches for, so that showing work never costs."""

from collections.abc import Iterator, Mapping
from functools import lru_cache

from examwright.generator.exam import Task
from examwright.generator.variants import Variant
from examwright.grader.marking.judging import FULL, Verdict, earns_share
from examwright.grader.marking.working import with_value
from examwright.problem_bank.problem import Step
from examwright.problem_bank.solver import Solution
from examwright.problem_bank.values import Values
from examwright.reasons import Reason, Reasons, because

_NOT_RIGHT = ("blank", "wrong", "slip", "follow-through")
_MAY_BE = Verdict("waiting", None, (Reason("may_be_implied"),))


def implied(
    variant: Variant, verdicts: Mapping[str, Verdict], values: Values, by_luck: set[str]
) -> dict[str, Verdict]:
    """New verdicts for the checkpoints that are implied, or will be if an answer under review is right.

    An answer that can only be right `by_luck` vouches for nothing.
    """
    task = variant.task
    open_to = [step for step in _checkpoints(task) if verdicts[step.name].code in _NOT_RIGHT]
    if not open_to:
        return {}
    answers = [b.step for b in task.boxes.values() if b.step.ask == "answer" and not b.step.rule.by_hand]
    right = {step.name for step in answers if verdicts[step.name].code == "correct"} - by_luck
    hopeful = [step for step in answers if step.name in right or verdicts[step.name].share is None]
    if not any(map(_is_number, hopeful)):
        return {}
    own = _own_solution(variant, verdicts, values)
    needs = {step.name: own.needs([step.name]) for step in hopeful if _is_number(step)}
    changed: dict[str, Verdict] = {}
    for step in open_to:
        name, verdict = step.name, verdicts[step.name]
        users = [each for each in hopeful if name in needs.get(each.name, ())]
        later = [verdicts[each.name] for each in answers if name in task.problem.ancestors[each.name]]
        if name in values and any(each.source for each in later):
            continue  # an answer that misses the key follows from it
        is_strict = verdict.reasons[0].code in ("named_slip", "sign")
        if is_strict:  # such a mistake stands, unless the answer shows that the right value was used
            slipped = with_value(own, task.steps, name, values[name])
            users = [u for u in users if verdict.is_scale and not _follows(variant, u, own, slipped, values)]
        witness = next((task.boxes[each.name].name for each in users if each.name in right), None)
        if witness is None and (is_strict or len(right) < len(answers)):
            if users or (len(hopeful) == len(answers) and not is_strict):
                changed[name] = _MAY_BE
        elif name in values and any(each.share is None for each in later):
            changed[name] = _MAY_BE
        else:
            changed[name] = Verdict("implied", FULL, _why(verdict, witness, is_strict=is_strict))
    return changed


def _why(verdict: Verdict, witness: str | None, *, is_strict: bool) -> Reasons:
    is_blank = verdict.code == "blank"
    if witness is None:
        return (Reason("blank_but_all_right" if is_blank else "differs_but_all_right"),)
    if is_strict:
        return *verdict.reasons, because("but_needed", box=witness)
    return (because("blank_but_needed" if is_blank else "differs_but_right", box=witness),)


def passed_through(variant: Variant, verdicts: Mapping[str, Verdict]) -> Iterator[tuple[str, Verdict]]:
    """Blank checkpoints that lie between a wrong number and an answer that follows from it."""
    task, share = variant.task, variant.task.policy.follow_through
    blank = [step for step in _checkpoints(task) if verdicts[step.name].code == "blank"]
    if not blank:
        return
    numbers = [(box, verdicts[name]) for name, box in task.boxes.items() if _is_number(box.step)]
    wrong = {box.step.name for box, own in numbers if own.code in ("wrong", "slip", "follow-through")}
    followers = [
        (box, own.source, variant.key.needs([box.step.name]))
        for box, own in numbers
        if box.step.ask == "answer" and own.code == "follow-through" and own.share
    ]
    for step in blank:
        if verdicts[step.name].is_explained or wrong.isdisjoint(task.problem.ancestors[step.name]):
            continue
        for box, source, needed in followers:
            if step.name in needed:
                reasons = (because("blank_but_used", box=box.name), *earns_share(share))
                yield step.name, Verdict("follow-through", share, reasons, source=source)
                break


@lru_cache(maxsize=256)
def _checkpoints(task: Task) -> list[Step]:
    """Those that can be vouched for: nothing shows that a student could write a formula, or draw a sketch."""
    steps = (box.step for box in task.boxes.values() if box.step.ask == "checkpoint")
    return [step for step in steps if not (step.rule.is_symbolic or step.rule.by_hand)]


def _is_number(step: Step) -> bool:
    return step.rule.is_approximate and not step.rule.is_reading


def _own_solution(variant: Variant, verdicts: Mapping[str, Verdict], values: Values) -> Solution:
    """The key, but with the student's own right picks, sizes and readings."""
    own = variant.key
    for name, box in variant.task.boxes.items():
        value = values.get(name)
        is_own = verdicts[name].code == "correct" and box.step.rule.is_simple and not _is_number(box.step)
        if is_own and value is not None and value != own.get(name):
            own = with_value(own, variant.task.steps, name, value)
    return own


def _follows(variant: Variant, answer: Step, own: Solution, slipped: Solution, values: Values) -> bool:
    """Whether the answer would be the same from a checkpoint as written, as when a sign is squared away."""
    result = slipped.get(answer.name)
    if not isinstance(result, float):
        return False
    tolerance, both = variant.task.tolerance(answer), (values.get(answer.name), own.get(answer.name))
    return any(isinstance(value, float) and tolerance.holds(value, result, result) for value in both)
