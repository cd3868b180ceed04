"""Marking one question of one student. docs/marking.md gives the rules."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from itertools import combinations

from examwright.generator.exam import Box
from examwright.generator.variants import Variant
from examwright.grader.implied import implied
from examwright.grader.judging import FULL, NONE, Verdict, Written
from examwright.grader.marks import Answer, Mark, printed
from examwright.grader.reading.result import DecimalSign
from examwright.grader.working import MISTAKES_USED, Account, Working
from examwright.grader.writings import BLANK, Writing, read_box
from examwright.problem_bank.formulas.parsing import parse
from examwright.problem_bank.formulas.tree import FormulaError, names
from examwright.problem_bank.problem import Step
from examwright.problem_bank.values import Value, same

NO_ANSWER = Answer()
_LEFT_BLANK = Verdict("blank", NONE, "Left blank.")


def mark_answers(variant: Variant, answers: Mapping[str, Answer], decimal: DecimalSign | None) -> list[Mark]:
    """A mark for each box, taking each text as read. `answers` is by box name."""
    boxes = variant.task.boxes
    own = {name: answers.get(box.name, NO_ANSWER) for name, box in boxes.items()}
    writings = {name: read_box(boxes[name], answer, decimal) for name, answer in own.items()}
    decided = {name for name, answer in own.items() if answer.override is not None}
    filler: set[str] = set()
    while True:
        verdicts = _verdicts(variant, writings, decided, filler)
        more = _filler(variant, verdicts, writings) - filler
        if not more:
            break
        filler |= more
    if variant.task.policy.implied:
        settled = {name: _LEFT_BLANK for name in decided if verdicts[name].share is None}
        verdicts |= implied(variant, verdicts | settled, writings)
    return [
        _mark(box, own[name], writings[name], variant.key[name], verdicts[name])
        for name, box in boxes.items()
    ]


def _verdicts(
    variant: Variant, writings: Mapping[str, Writing], decided: set[str], filler: set[str]
) -> dict[str, Verdict]:
    task, working = variant.task, Working(variant)
    verdicts: dict[str, Verdict] = {}
    hangs_on: dict[str, str] = {}  # for each value that is not known yet, the box under review
    for step in task.steps:
        name, writing = step.name, writings.get(step.name, BLANK)
        awaited = next((hangs_on[used] for used in step.uses if used in hangs_on), None) if hangs_on else None
        working.carry(name, partial(working.recomputed, step))
        if step.rule.shape == "rubric":
            verdicts[name] = _by_a_person(task.boxes[name], writing)
        elif writing.doubt:
            verdicts[name] = Verdict("review", None, _sentence(writing.doubt))
            awaited = task.boxes[name].name
            if name in decided:
                working.carry(name, partial(_any_reading, working, step, writing))
        elif writing.value is None:
            verdicts[name] = _LEFT_BLANK
        else:
            written = Written(step, writing.value, writing.last_place, task.tolerance(step), working)
            verdict = written.judge(is_waiting=awaited is not None)
            if verdict is not None:
                awaited = None
            verdicts[name] = verdict = verdict or Verdict(
                "waiting", None, f"Hangs on {awaited}, which is under review."
            )
            if verdict.code not in ("wrong", "slip") or not (
                name in filler or _is_nothing(step, writing.value)
            ):
                working.carry(name, partial(written.carried, verdict.code))
        if awaited is not None and not (name in decided and verdicts[name].code != "blank"):
            hangs_on[name] = awaited
    return verdicts


def _any_reading(working: Working, step: Step, writing: Writing) -> list[Account]:
    """A person gave the marks but not the value, so later steps may follow from any that it could be."""
    guesses = [
        Written(step, guess, 0.0, working.variant.task.tolerance(step), working) for guess in writing.guesses
    ]
    return working.recomputed(step) + [
        Account(each.span_of_mistake(), True, MISTAKES_USED) for each in guesses
    ]


def _is_nothing(step: Step, value: Value) -> bool:
    """Zero, or a formula with no symbol in it."""
    if step.rule.shape != "line":
        return value == 0
    try:
        return not names(parse(str(value)))
    except FormulaError:
        return True


def _filler(variant: Variant, verdicts: Mapping[str, Verdict], writings: Mapping[str, Writing]) -> set[str]:
    """The boxes that share one wrong value though their keys differ."""
    wrong = {
        name: value
        for name, verdict in verdicts.items()
        if verdict.code in ("wrong", "slip") and (value := writings[name].value) is not None
    }
    pairs = (pair for pair in combinations(wrong, 2) if same(wrong[pair[0]], wrong[pair[1]]))
    return {name for a, b in pairs if not same(variant.key[a], variant.key[b]) for name in (a, b)}


def _by_a_person(box: Box, writing: Writing) -> Verdict:
    """What is typed into a `manual` box is its marks."""
    most = printed(box.marks)
    if not isinstance(writing.value, float):
        return Verdict(
            "review", None, _sentence(writing.doubt or "a person has to mark this against the rubric")
        )
    marks = Fraction(writing.value).limit_denominator(10_000)
    if not 0 <= marks <= max(box.marks, Fraction(most)):
        return Verdict("review", None, f"The marks must be from 0 to {most}.")
    return Verdict("override", min(marks / (box.marks or 1), FULL), "Marked against the rubric.")


def _sentence(text: str) -> str:
    return (
        f"For a person: {text.rstrip('.')}." if not text.startswith("a person") else f"{text.capitalize()}."
    )


def _mark(box: Box, answer: Answer, writing: Writing, key: Value, verdict: Verdict) -> Mark:
    if answer.override is not None:
        reason = answer.override.note or "Decided by the examiner."
        marks = min(answer.override.marks, box.marks)  # the box may have been worth more when it was decided
        return Mark(box.name, answer.text, writing.value, key, marks, box.marks, "override", reason)
    share = verdict.share
    earned = box.marks if share is FULL else share if not share else box.marks * share
    return Mark(box.name, answer.text, writing.value, key, earned, box.marks, verdict.code, verdict.reason)
