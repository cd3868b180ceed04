"""What a student is told of their answers before the solution is due. None of it may give the key away."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from examwright.generator.exam import Box, Exam
from examwright.grader.marking.marks import Answer, Mark
from examwright.grader.marking.read_answers import read_box
from examwright.grader.reading.notation import number_alone
from examwright.jobs.marking.questions import mark_one
from examwright.jobs.online.homework import Visit
from examwright.problem_bank.values import Value, plain
from examwright.reasons import Reason, Reasons
from examwright.templates.reason_text import doubt_text
from examwright.templates.wording import wording_of

# A slip is only called wrong, and no marks are shown: part marks would tell that it is a sign or a factor.
_WORDS = {
    "correct": "right",
    "follow-through": "follows",
    "implied": "free",
    "slip": "wrong",
    "wrong": "wrong",
}
# The reasons that may be told. One that is added to the marking is held back until it is listed here.
_NOTES = {"charged_once", "bad_unit", "too_few_figures", "too_many_figures"}
_CAUSES = {
    f"cause_{name}"
    for name in re.findall(
        r"\w+",
        """diameter_for_radius radius_for_diameter unconverted unit_unconverted in_other_unit radian_mode
        degree_mode factor_left_out term_left_out added subtracted multiplied divided added_factors
        subtracted_factors inverted root_left_out plain_sum root_sum_square other_function function_left_out
        min_for_max max_for_min other_case other_quantity swapped other_formula""",
    )
}
# An author's sentence that names a sign, a factor or a number, in the languages that are shipped.
_TELLING = re.compile(
    r"[\dπ]|\\pi|\b(?:signs?|signe|signo|vorzeichen\w*|negativ\w*|minus|fa[ck]t(?:or|eur)\w*|times|twice|half"
    r"|halved|doubl\w*|doppel\w*|doble|hälfte|halb\w*|moitié|mitad|fois|veces|ten|thousand)\b",
    re.IGNORECASE,
)


class Told(NamedTuple):
    word: str  # the name of a phrase
    reasons: Reasons


def told(visit: Visit) -> dict[str, Told]:
    """Of the written boxes of the last attempt. Of text that cannot be read, nothing: it may list guesses."""
    exam, boxes = visit.exam, visit.boxes
    answers = {
        name: Answer(text) for name, text in visit.attempts[-1].answers.items() if text and name in boxes
    }
    return {
        mark.box: Told(_WORDS[mark.code], tuple(_safe_reasons(mark)))
        for variant in visit.variants
        for mark in mark_one(variant, answers, exam.decimal, visit.room.ruled[variant.question.label])
        if mark.code in _WORDS and mark.box in answers
        if not read_box(boxes[mark.box], answers[mark.box], exam.decimal).doubt
    }


def _safe_reasons(mark: Mark) -> Iterator[Reason]:
    for reason in mark.reasons:
        is_named = reason.code == "named_slip" and not _TELLING.search(reason.fact("says"))
        if reason.code in _NOTES or ((is_named or reason.code in _CAUSES) and not _has_keys_digits(mark)):
            yield reason


def _has_keys_digits(mark: Mark) -> bool:
    """Then any cause amounts to naming a sign or a power of ten."""
    if isinstance(mark.value, float | int) and isinstance(mark.key, float | int) and mark.value and mark.key:
        power = math.log10(abs(mark.value)) - math.log10(abs(mark.key))
        return abs(power - round(power)) < 0.01
    return False


def readings(exam: Exam, boxes: Mapping[str, Box], answers: Mapping[str, str]) -> dict[str, str]:
    """How each typed answer is read, in words."""
    return {
        name: _reading(exam, box, answers.get(name, ""))
        for name, box in boxes.items()
        if not (box.options or box.step.rule.by_hand)
    }


def _reading(exam: Exam, box: Box, text: str) -> str:
    """Where the unit is for the student to give, only the number is shown."""
    say = wording_of(exam.files).say
    value: Value | None
    if box.asks_unit and text:
        number = number_alone(text, exam.decimal)
        value, unit = number.value if number else None, ""
        doubt = "" if number else say("online", "not_one_number")
    else:
        read = read_box(box, Answer(text), exam.decimal)
        value, unit = read.value, box.step.unit.label
        doubt = doubt_text(wording_of(exam.files), read.doubt, read.gist)
    if doubt:
        return say("online", "unread", {"why": doubt.rstrip(".")})
    if value is None:
        return ""
    shown = plain(value).replace(".", ",") if exam.decimal == "comma" else plain(value)
    return say("online", "read", {"value": f"{shown} {unit}".strip()})
