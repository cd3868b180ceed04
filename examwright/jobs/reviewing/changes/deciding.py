"""From what a marker did to the decision that is stored."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from examwright import limits
from examwright.faults import InputError
from examwright.generator.exam import Box, Exam
from examwright.grader.collating.returns import Decision, Page
from examwright.grader.collating.rubrics import ticked
from examwright.grader.collating.sittings import NOT_HANDED_IN, Sitting
from examwright.grader.marking.boxes import NO_ANSWER
from examwright.grader.marking.marks import Answer, Mark, printed
from examwright.grader.marking.read_answers import read_box
from examwright.jobs.grading.override import boxes_of, decide, worth
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.marking.questions import mark_one
from examwright.jobs.reviewing.changes.appealing import reply_to
from examwright.jobs.reviewing.changes.stamps import require_seen, stale
from examwright.jobs.reviewing.session import Changed, Edit
from examwright.jobs.reviewing.snapshot import ClassSnapshot, with_seats_marked
from examwright.jobs.reviewing.words import say

_MARKS = re.compile(r"(\d{1,6}(?:\.\d{1,6})?|\.\d{1,6})( ?%)?")


@dataclass(frozen=True)
class Act:
    """What a marker did about one box, question or total.

    `give` sets the marks. `amend` is the whole decision as a form showed it, where no marks means none.
    """

    target: str
    seen: str  # its stamp
    verb: Literal[
        "accept", "write", "not-handed-in", "give", "amend", "note", "tick", "take-back", "restore", "reply"
    ]
    text: str = ""  # to write, to reply, or the marks to give: 1.5 or 50%
    written: str | None = None  # a corrected reading that goes with marks
    note: str | None = None
    ticks: tuple[int, ...] = ()
    decision: int = 0  # to restore; 0 is the state before any
    page: int | None = None  # an unread page that the text was typed in from
    appeals: tuple[str, ...] = ()  # the keys of those that are replied to
    seat: str = ""


class ReadingError(InputError):
    """What a marker typed for a box cannot be read."""

    about: tuple[str, str]  # the seat and the box


def act(acts: Sequence[Act], edit: Edit) -> Changed:
    exam = edit.before.exam
    for each in acts:
        outcome = edit.before.outcome(each.seat)
        if each.target not in worth(exam, outcome.sitting):
            raise stale(say("evidence_changed", target=each.target))
        require_seen(outcome, each.target, each.seen, edit.own)
        if each.verb == "reply":
            waiting = edit.before.appeals.get((each.seat, each.target), ())
            reply_to(edit.record, waiting, each.appeals, each.text)
            continue
        decision = _decision(exam, outcome, each)
        decide(edit.record, exam, outcome.sitting, each.target, decision, _page(outcome.sitting, each))
    return Changed(with_seats_marked(edit.record, edit.before, {each.seat for each in acts}))


def why_not_accept(exam: Exam, sitting: Sitting, box: Box) -> str:
    """Why our reading cannot stand as it is. What was never read must not pass for a blank."""
    answer = sitting.answers.get(box.name, NO_ANSWER)
    if answer.doubt and not answer.text and box.name not in sitting.pages:
        return "no page or table shows it, so nothing was read"
    if box.shape == "line" and answer.doubt and not answer.text:
        return "the handwriting has not been read"
    return read_box(box, Answer(answer.text, answer.is_scanned), exam.decimal).doubt


def marks_if(snapshot: ClassSnapshot, sitting: Sitting, name: str, text: str) -> list[Mark]:
    """The question's marks, were that text decided for a box. Nothing is stored."""
    exam, box, own = snapshot.exam, box_of(sitting, name), sitting.answers.get(name, NO_ANSWER)
    answer = own if text == own.text and why_not_accept(exam, sitting, box) else own.rewritten(text)
    label = name.partition(".")[0]
    answers = {**sitting.answers, name: answer}
    return mark_one(sitting.variants[label], answers, exam.decimal, snapshot.rulings[label])


def given(outcome: MarkedStudent, target: str) -> Fraction | None:
    """The marks that a person gave, as they stand now: a reweighting scales them, and some lapse."""
    sitting = outcome.sitting
    if "." in target:
        override = sitting.answers.get(target, NO_ANSWER).override
    else:
        override = outcome.result.overrides.get(target) or sitting.overrides.get(target)
    return None if override is None else override.marks


def box_of(sitting: Sitting, name: str) -> Box:
    if (box := boxes_of(sitting).get(name)) is None:
        raise InputError(None, f"{name} is not a box of this paper", "Give it marks instead.")
    return box


def marks_from(text: str, most: Fraction) -> Fraction:
    found = _MARKS.fullmatch(text.strip().replace(",", "."))
    if found is None:
        raise InputError(None, say("not_marks"), say("write_marks"))
    return Fraction(found[1]) * (most / 100 if found[2] else 1)


def checked_words(text: str) -> str:
    if len(text) > limits.ANSWER_CHARACTERS:
        raise InputError(None, f"That is over {limits.ANSWER_CHARACTERS} characters long", "Shorten it.")
    return text.strip()


def _decision(exam: Exam, outcome: MarkedStudent, act: Act) -> Decision:
    sitting, last = outcome.sitting, in_force(outcome, act.target)
    note = None if act.note is None else checked_words(act.note)
    # A note that explained marks goes with them. One that stood alone, or beside a reading, stays.
    kept_note = last.note if last.marks is None else ""
    match act.verb:
        case "restore":
            return _earlier(sitting, act)
        case "not-handed-in":
            return Decision(written="", note=NOT_HANDED_IN)
        case "accept" | "write":
            text = _reading(exam, sitting, act, None if act.verb == "accept" else act.text)
            return Decision(written=text, note=kept_note if note is None else note)
        case "take-back":
            return Decision(written=last.written)
        case "note":
            return replace(last, note=note or "")
        case "tick":
            kept_note = last.note if last.ticks else kept_note
            return replace(_ticked(sitting, act), note=kept_note if note is None else note)
    written = last.written if act.written is None else _reading(exam, sitting, act, act.written)
    decision = replace(last, written=written, note=kept_note if note is None else note)
    if act.verb == "amend" and act.text.strip() == ("" if last.marks is None else str(printed(last.marks))):
        return decision  # with its ticks, and its marks unrounded
    is_taken_back = act.verb == "amend" and not act.text.strip()
    marks = None if is_taken_back else marks_from(act.text, worth(exam, sitting)[act.target])
    return replace(decision, marks=marks, ticks=())


def in_force(outcome: MarkedStudent, target: str) -> Decision:
    """The last decision, as the marker sees it. One on a box shows as none while it is in doubt."""
    sitting = outcome.sitting
    decided = sitting.decisions.get(target)
    if decided is None or target in sitting.doubts or decided.decision.note == NOT_HANDED_IN:
        return Decision()
    return replace(decided.decision, marks=given(outcome, target))


def _reading(exam: Exam, sitting: Sitting, act: Act, text: str | None) -> str:
    """With no text, our own reading is accepted."""
    box = box_of(sitting, act.target)
    own = sitting.answers.get(box.name, NO_ANSWER)
    if text is None:
        text, doubt = own.text, why_not_accept(exam, sitting, box)
    else:
        text = text.strip()
        doubt = read_box(box, own.rewritten(text), exam.decimal).doubt
    if doubt:
        error = ReadingError(None, f"{box.name}: {doubt.rstrip('.')}", say("say_meant"))
        error.about = (act.seat, box.name)
        raise error
    return text


def _page(sitting: Sitting, act: Act) -> Page | None:
    """Later decisions on a box that was typed in stay with the page that it was typed from."""
    last = sitting.decisions.get(act.target)
    wanted = act.page or (last.page if last and act.target not in sitting.pages else None)
    page = next((each for each in sitting.seat.pages if each.id == wanted), None)
    if page is None and act.page is not None:
        raise stale(say("page_moved"))
    return page


def _ticked(sitting: Sitting, act: Act) -> Decision:
    box = box_of(sitting, act.target)
    rubric, met = sitting.rubric(box), tuple(sorted(set(act.ticks)))
    if not rubric or not set(met) <= {line.number for line in rubric}:
        raise InputError(None, f"{box.name} has no such line of a rubric", "Load the page again.")
    return Decision(ticked(box, rubric, met), ticks=met)


def _earlier(sitting: Sitting, act: Act) -> Decision:
    if not act.decision:
        return Decision()
    for each in sitting.history:
        if (each.id, each.target) == (act.decision, act.target):
            return each.decision
    raise InputError(None, f"{act.target} had no such decision", "Load the page again.")
