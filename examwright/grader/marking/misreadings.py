"""Handwriting is read without the key. Here the key says which misreadings a person should rule out."""

from collections.abc import Callable, Mapping, Sequence
from math import prod

from examwright.generator.exam import Task
from examwright.grader.marking.marks import Answer, Mark
from examwright.reasons import Reason, because

_WORTH_A_LOOK = 0.01  # the odds of another reading
# Roughly how often a student writes one particular value of each kind, for each time that they are right.
_A_SLIP, _ANY_WRONG_VALUE = 0.01, 0.001
_CUT = 0.1  # follow-through that lost marks, as for being absurd


def misreadings(
    task: Task,
    marked: Callable[[Mapping[str, Answer]], list[Mark]],
    answers: Mapping[str, Answer],
    marks: list[Mark],
) -> dict[str, Reason]:
    """Why each box that must go to review does. `marks` are those of `answers`."""
    doubts = {}
    for index, (name, mark) in enumerate(zip(task.boxes, marks, strict=True)):
        answer = answers.get(mark.box)
        if not (answer and answer.is_scanned) or mark.code in ("review", "override"):
            continue
        odds = dict(zip(answer.alternatives, answer.odds, strict=False))
        if answer.is_shaky and mark.code not in ("correct", "follow-through"):
            if mark.code != "implied" or _might_help(task, name, marks):
                doubts[mark.box] = Reason("too_poor")
                continue
            # Most readings would be implied too, but a named slip would not.
            likely = (text for text in answer.alternatives if odds.get(text, 1) >= _WORTH_A_LOOK)
            answer = answer._replace(rivals=(*answer.rivals, *likely))
        # A misread measure hardly ever hits the key, but a size or a count can.
        is_sure = mark.code == "correct" and task.boxes[name].step.rule.is_approximate
        # An earlier box may be the one that loses, as a right answer vouches for its checkpoints.
        may_cost = not is_sure and any(each.marks != each.out_of for each in marks)
        for text in dict.fromkeys((*answer.rivals, *(answer.alternatives if may_cost else ()))):
            others = marked({**answers, mark.box: answer._replace(text=text)})
            pairs = [(a, b) for a, b in zip(marks, others, strict=True) if None not in (a.marks, b.marks)]
            changes = [(after.marks or 0) - (before.marks or 0) for before, after in pairs]
            if text in answer.rivals:
                matters = any(changes) or others[index].marks != mark.marks  # it might have to wait
            else:
                weight = odds.get(text, 1) * _support(pairs)
                matters = max(changes, default=0) > 0 and weight >= _WORTH_A_LOOK
            if matters:
                doubts[mark.box] = because("may_be", text=text) if text else Reason("may_be_blank")
                break
    return doubts


def _might_help(task: Task, name: str, marks: Sequence[Mark]) -> bool:
    """Whether another value for this step could raise the marks of any other box."""
    return any(
        mark.marks != mark.out_of and (mark.code == "follow-through" or name in task.problem.ancestors[other])
        for other, mark in zip(task.boxes, marks, strict=True)
    )


def _support(pairs: Sequence[tuple[Mark, Mark]]) -> float:
    """How many times likelier another reading makes the whole working. It never counts against one.

    A value that later answers follow from is thus not questioned for a remote likeness to the key.
    """
    return max(prod(_gain(before, after) for before, after in pairs), 1)


def _gain(before: Mark, after: Mark) -> float:
    if before.code == after.code == "follow-through" and (after.marks or 0) > (before.marks or 0):
        return 1 / _CUT
    return _how_usual(after) / _how_usual(before)


def _how_usual(mark: Mark) -> float:
    if mark.value is None or mark.code in ("correct", "follow-through", "override"):
        return 1
    return _A_SLIP if mark.code == "slip" else _ANY_WRONG_VALUE
