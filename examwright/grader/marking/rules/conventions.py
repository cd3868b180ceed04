"""Marks that an exam's conventions take off: for a unit, for significant figures, or for a wrong choice."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from examwright.generator.exam import Box, Task
from examwright.grader.marking.judging import NONE, Verdict, other_units
from examwright.grader.marking.marks import printed
from examwright.problem_bank.kinds.reading import ReadAnswer
from examwright.problem_bank.values import same, to_figures
from examwright.reasons import because

_RIGHT = ("correct", "follow-through")


def lenient_readings(task: Task, box: Box, read: ReadAnswer, key: object) -> Iterator[ReadAnswer]:
    """What a value that seems wrong may mean, where its unit or its figures have marks of their own."""
    if read.bare is not None:
        yield read.bare._replace(figures=read.figures, has_bad_unit=True)
    for other in other_units(task, box.step.name) if read.has_bad_unit else ():
        unit = box.step.unit  # it was not printed, so the number may be in any usual one
        place = read.last_place * other.factor / unit.factor
        yield read._replace(value=unit.from_si(other.to_si(read.value)), last_place=place, text="")
    is_short = read.figures is not None and read.figures[0] <= 2 <= read.figures[1]
    if (
        is_short
        and task.policy.figure_marks
        and isinstance(key, float)
        and same(read.value, to_figures(key, 2))
    ):
        yield read._replace(value=key, figures=(2, 2))


def penalised(
    task: Task, verdicts: Mapping[str, Verdict], reads: Mapping[str, ReadAnswer]
) -> dict[str, Verdict]:
    policy, changed = task.policy, dict(verdicts)

    def charge(name: str, share: Fraction, code: str, **facts: float) -> None:
        verdict = changed[name]
        reason = because(code, percent=float(printed(100 * share)), **facts)
        left = (verdict.share or NONE) - share
        changed[name] = verdict._replace(
            share=left if code == "negative" else max(left, NONE), reasons=(*verdict.reasons, reason)
        )

    for name, box in task.boxes.items() if policy.negative else ():
        is_single = box.options and not (box.step.rule.takes_several or box.step.rule.candidates)
        if is_single and verdicts[name].code in ("wrong", "slip") and not verdicts[name].share:
            charge(name, policy.negative, "negative")
    if not (policy.unit_marks or policy.figure_marks):
        return changed
    right = [
        n for n, box in task.boxes.items() if verdicts[n].code in _RIGHT and verdicts[n].share and box.marks
    ]
    answers = [name for name in right if task.boxes[name].step.ask == "answer"]
    # Beside a right answer a blank checkpoint would lose nothing, so a written one must not.
    is_vouched = policy.implied and any(verdicts[name].code == "correct" for name in answers)
    for name in [n for n in (*answers, *(() if is_vouched else right)) if reads[n].has_bad_unit][:1]:
        charge(name, policy.unit_marks, "bad_unit")
    least, most = policy.figures or (0, 0)
    for name in answers if policy.figure_marks else ():
        if (own := reads[name].figures) is not None and (own[1] < least or own[0] > most):
            charge(name, policy.figure_marks, "too_few_figures" if own[1] < least else "too_many_figures")
            break
    return changed
