"""Marking one question of one student. docs/reference/marking.md gives the rules."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial

from examwright import limits
from examwright.generator.exam import Box
from examwright.generator.variants import Variant
from examwright.grader.marking.judging import FULL, NONE, BoxJudge, Verdict
from examwright.grader.marking.marks import Accepted, Answer, Mark, printed, prospects
from examwright.grader.marking.read_answers import read_for
from examwright.grader.marking.rules.charging import Charging
from examwright.grader.marking.rules.conventions import lenient_readings, penalised
from examwright.grader.marking.rules.earning import Earning
from examwright.grader.marking.rules.filler import in_runs, repeated
from examwright.grader.marking.rules.implied import implied, passed_through
from examwright.grader.marking.working import Account, TooManyWaysError, Working
from examwright.grader.reading.result import DecimalSign
from examwright.problem_bank.kinds.reading import BLANK, ReadAnswer
from examwright.problem_bank.problem import Step
from examwright.problem_bank.values import Value, Values
from examwright.reasons import Reason, because

NO_ANSWER = Answer()
_LEFT_BLANK = Verdict("blank", NONE, (Reason("blank"),))
_IN_A_RUN = Verdict("wrong", NONE, (Reason("in_a_run"),))
_DECIDED = Verdict("override", NONE, ())  # its marks are the examiner's, and are put in at the end
_A_SHARE = re.compile(r"^\D*[\d.,]+ ?/|%")


def mark_answers(
    variant: Variant,
    answers: Mapping[str, Answer],
    decimal: DecimalSign | None,
    accepted: Sequence[Accepted] = (),
) -> list[Mark]:
    """A mark for each box, taking each text as read. `answers` is by box name."""
    boxes = variant.task.boxes
    own = {name: answers.get(box.name, NO_ANSWER) for name, box in boxes.items()}
    writings = {name: read_for(variant, boxes[name], answer, decimal) for name, answer in own.items()}
    decided = {name for name, answer in own.items() if answer.override is not None}
    verdicts = _box_by_box(variant, writings, decided)
    values = _values(writings)
    verdicts |= {name: _DECIDED for name in decided if verdicts[name].share is None}
    runs = in_runs(variant, verdicts, values) if variant.task.policy.earned_follow_through else set()
    verdicts |= {name: _IN_A_RUN for name in runs if verdicts[name].code in ("slip", "follow-through")}
    if variant.task.policy.implied:
        verdicts |= implied(variant, verdicts, values, by_luck=runs)

    def marks(final: Mapping[str, Verdict]) -> list[Mark]:
        final = penalised(variant.task, final, writings)
        return [_mark(box, own[n], writings[n], variant.key[n], final[n]) for n, box in boxes.items()]

    if not any(verdict.code in ("wrong", "slip", "follow-through") for verdict in verdicts.values()):
        return marks(verdicts)
    chosen = {name for name, box in boxes.items() if box.is_lettered}
    charging = Charging(variant, verdicts, values, ignored=runs | chosen)
    usual = marks(_earned(variant, verdicts | charging.once(), values))
    if not (method := charging.accepted(accepted)):
        return usual
    # Accepting a cause may move the charge to a dearer box, and must never cost a student.
    return max(marks(_earned(variant, verdicts | charging.once(method), values)), usual, key=prospects)


def _box_by_box(variant: Variant, writings: dict[str, ReadAnswer], decided: set[str]) -> dict[str, Verdict]:
    """A box that is right only on a lenient reading has that put in `writings`."""
    filler: set[str] = set()
    trials = limits.MARKING_TRIALS
    while True:  # what is not carried changes later verdicts, and so may show more filler
        working = Working(variant, trials)
        verdicts = _verdicts(working, writings, decided, filler)
        working.close()
        values = _values(writings)
        more = repeated(variant, verdicts, values) - filler
        if more:  # a mistake can give one value twice, by chance or by its nature
            more -= Charging(variant, verdicts, values, ignored=set()).explained()
        if not more:
            return {name: verdicts[name] for name in variant.task.boxes}
        filler, trials = filler | more, working.trials


def _values(writings: Mapping[str, ReadAnswer]) -> Values:
    return {name: each.value for name, each in writings.items() if each.value is not None}


def _earned(variant: Variant, verdicts: dict[str, Verdict], values: Values) -> dict[str, Verdict]:
    earning = Earning(variant, verdicts, values)
    cut = {n: earning.cut(n, v) if v.code in ("slip", "follow-through") else v for n, v in verdicts.items()}
    if variant.task.policy.implied:
        cut |= {name: earning.cut(name, verdict) for name, verdict in passed_through(variant, cut)}
    return cut


def _verdicts(
    working: Working, writings: dict[str, ReadAnswer], decided: set[str], filler: set[str]
) -> dict[str, Verdict]:
    task = working.variant.task
    verdicts: dict[str, Verdict] = {}
    hangs_on: dict[str, str] = {}  # for each value that is not known yet, the box under review
    for step in task.steps:
        name, writing = step.name, writings.get(step.name, BLANK)
        awaited = _awaited(step.uses, hangs_on)
        carried = partial(working.recomputed, step)
        if step.rule.by_hand:
            verdict = _by_a_person(task.boxes[name], writing)
        elif writing.doubt:
            verdict = _in_doubt(writing)
            if name in decided:
                carried = partial(_any_reading, working, step, writing)
        elif writing.value is None:
            verdict = _LEFT_BLANK
        else:
            written = BoxJudge(step, writing, working)
            verdict = _judged(written, awaited or (_awaited_by_slips(step, hangs_on) if hangs_on else ""))
            if verdict.code in ("wrong", "slip", "waiting"):
                written, verdict = _leniently(written, awaited) or (written, verdict)
                writings[name] = written.writing
            is_wrong = verdict.code in ("wrong", "slip")
            if verdict.code != "waiting":
                awaited = ""
            if not (is_wrong and (name in filler or step.rule.is_nothing(writing.value))):
                carried = partial(written.carried, verdict)
            elif name in filler and verdict.code == "wrong":
                verdict = verdict._replace(reasons=(*verdict.reasons, Reason("filler")))
        working.carry(name, carried)
        verdicts[name] = verdict
        if verdict.code == "review" and name not in decided:
            hangs_on[name] = task.boxes[name].name
        elif awaited:
            hangs_on[name] = awaited
    return verdicts


def _awaited(used: Iterable[str], hangs_on: Mapping[str, str]) -> str:
    """The box under review that one of these values hangs on, if there is one."""
    if not hangs_on:
        return ""
    return next((hangs_on[name] for name in used if name in hangs_on), "")


def _awaited_by_slips(step: Step, hangs_on: Mapping[str, str]) -> str:
    """A slip that earns marks may use a value that the step does not."""
    return _awaited((name for slip in step.slips if slip.marks for name in slip.formula.names), hangs_on)


def _judged(written: BoxJudge, awaited: str) -> Verdict:
    try:
        verdict = written.judge(is_waiting=bool(awaited))
    except TooManyWaysError:
        return _for_a_person(Reason("too_many_ways"))
    return verdict or Verdict("waiting", None, (because("hangs_on", box=awaited),))


def _leniently(strict: BoxJudge, awaited: str) -> tuple[BoxJudge, Verdict] | None:
    box = strict.task.boxes[strict.step.name]
    for reading in lenient_readings(strict.task, box, strict.writing, strict.key):
        judge = BoxJudge(strict.step, reading, strict.working)
        if (verdict := _judged(judge, awaited)).code in ("correct", "follow-through"):
            return judge, verdict
    return None


def _any_reading(working: Working, step: Step, writing: ReadAnswer) -> list[Account]:
    """A person gave the marks but not the value, so later steps may follow from any that it could be."""
    accounts = list(working.recomputed(step))
    for guess in writing.guesses:
        written = BoxJudge(step, ReadAnswer(guess), working)
        accounts += written.carried(_judged(written, ""))
    return accounts


def _by_a_person(box: Box, writing: ReadAnswer) -> Verdict:
    """What is typed into a `manual` box is its marks."""
    most = printed(box.marks)
    if writing.doubt:
        return _in_doubt(writing)
    if not isinstance(writing.value, float):
        return _for_a_person(Reason("needs_rubric"))
    marks = Fraction(writing.value).limit_denominator(10_000)
    # 3/5 and 60% are not 0.6 of a mark.
    if _A_SHARE.search(writing.text) or not 0 <= marks <= max(box.marks, Fraction(most)):
        return _for_a_person(because("needs_plain_marks", most=float(most)))
    return Verdict("override", min(marks / (box.marks or 1), FULL), (Reason("by_rubric"),))


def _for_a_person(why: Reason) -> Verdict:
    return Verdict("review", None, (why,))


def _in_doubt(writing: ReadAnswer) -> Verdict:
    gist = {"gist": writing.gist} if writing.gist else {}
    return _for_a_person(because("in_doubt", why=writing.doubt.rstrip("."), **gist))


def _share_of(marks: Fraction, share: Fraction | None) -> Fraction | None:
    """Most shares are all or nothing, and multiplying fractions is slow."""
    if not share:
        return share
    return marks if share is FULL or share == 1 else marks * share


def _mark(box: Box, answer: Answer, writing: ReadAnswer, key: Value, verdict: Verdict) -> Mark:
    earned = _share_of(box.marks, verdict.share)
    remarks = () if writing.value is None else box.step.rule.remarks(writing.value)
    mark = Mark(
        box.name, answer.text, writing.value, key, earned, box.marks, verdict.code, verdict.reasons + remarks
    )
    return mark if answer.override is None else mark.overridden(answer.override)
