"""One question across the class."""

from collections.abc import Collection

from examwright.faults import InputError, suggest
from examwright.grader.marking.marks import Mark, earned
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.mistakes.finding import script_of
from examwright.jobs.reviewing.changes.commenting import comment_bank
from examwright.jobs.reviewing.changes.deciding import box_of
from examwright.jobs.reviewing.changes.rubrics import MOST_LINES, rubric_stamp, times_ticked
from examwright.jobs.reviewing.changes.stamps import news, stamp
from examwright.jobs.reviewing.key_text import StepText, key_text
from examwright.jobs.reviewing.queue import unmarked_rubrics
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.templates.reason_text import ReasonText
from examwright.templates.render.html import MATHML
from examwright.web.instructor.views.common import (
    Json,
    decidable,
    figure,
    handle_of,
    marked,
    page_json,
    person,
    rubric_json,
    working,
)


def scripts(snapshot: ClassSnapshot, label: str) -> Json:
    labels = [question.label for question in snapshot.exam.questions]
    if label not in labels:
        raise InputError(None, f"there is no question {label}", suggest(label, labels))
    having = (each for each in snapshot.sat if label in each.result.marks)
    return {"scripts": [summary(snapshot, each, label) for each in having]}


def script(snapshot: ClassSnapshot, label: str, seat: str, seen: str = "", own: Collection[int] = ()) -> Json:
    """With the stamp that was `seen` last, it has the `news` of what others have changed since."""
    outcome = snapshot.outcome(seat)
    if label not in outcome.result.marks:
        raise InputError(None, f"this script has no answers to {label}", "Choose another.")
    variant, pages = outcome.sitting.variants[label], working(snapshot, outcome.sitting, label)
    plain, html = key_text(variant, snapshot.exam), key_text(variant, snapshot.exam, MATHML)
    change = seen and news(outcome, label, seen, own)
    return summary(snapshot, outcome, label) | {
        "revision": snapshot.revision,
        "seen": stamp(snapshot.revision, outcome, label),
        "news": change and f"{change}.",
        "title": plain.title,
        "title_html": html.title,
        "statement": plain.statement,
        "statement_html": "".join(f"<div>{each}</div>" for each in html.statement),
        "out_of": figure(variant.question.marks),
        "is_overridden": label in outcome.result.overrides,
        "steps": [
            _step(snapshot, outcome, label, *each) for each in zip(plain.steps, html.steps, strict=True)
        ],
        "pages": [page_json(snapshot, page) for page in pages],
        "comments": [
            {
                "comment": each.id,
                "seen": each.ruling,
                "page": each.page,
                "x": each.x,
                "y": each.y,
                "text": each.text,
            }
            for page in pages
            for each in snapshot.comments.get(page.id, ())
            if each.question == label
        ],
        "hints": snapshot.once(_hints, outcome, label),
        "bank": comment_bank(snapshot, label),
    }


def rubric(snapshot: ClassSnapshot, seat: str, name: str) -> Json:
    """For changing it. Only a line that a marker added has `text` that can be edited."""
    sitting = snapshot.outcome(seat).sitting
    box = box_of(sitting, name)
    lines, counts = sitting.rubric(box), times_ticked(snapshot, sitting, name)
    shown = zip(lines, rubric_json(snapshot.exam, sitting, box), strict=True)
    return {
        "lines": [own | {"text": line.says, "scripts": counts[line.number]} for line, own in shown],
        "out_of": figure(box.marks),
        "seen": rubric_stamp(lines),
        "has_room": len(lines) < MOST_LINES,
    }


def summary(snapshot: ClassSnapshot, outcome: MarkedStudent, label: str) -> Json:
    return snapshot.once(_summary, outcome, label) | {"script": snapshot.numbers[outcome.id]}


def _summary(snapshot: ClassSnapshot, outcome: MarkedStudent, label: str) -> Json:
    marks, whole = outcome.result.marks[label], outcome.result.questions[label]
    return person(outcome.sitting.seat) | {
        "handle": handle_of(snapshot.exam, outcome.id),
        "marks": figure(earned(marks) if whole is None else whole),
        "is_pending": whole is None,
        "rubrics": unmarked_rubrics(outcome, label),
        "wrong": sum(map(_lacks_method, marks)),
    }


def _hints(snapshot: ClassSnapshot, outcome: MarkedStudent, label: str) -> dict[str, str]:
    """By box, a mistake that would give its wrong value. One student's fit may be chance."""
    marks, worded = outcome.result.marks[label], ReasonText(snapshot.exam.files)
    wrong = {mark.box for mark in marks if mark.code == "wrong"}
    fits = script_of(outcome.sitting.variants[label], marks).hints() if wrong else []
    return {
        box: worded(fit.cause.reasons)
        for fit in fits
        for name in fit.boxes
        if (box := f"{label}.{name}") in wrong
    }


def _lacks_method(mark: Mark) -> bool:
    return mark.code == "wrong" or (mark.code == "slip" and not mark.marks)


def _step(
    snapshot: ClassSnapshot, outcome: MarkedStudent, label: str, plain: StepText, html: StepText
) -> Json:
    step: Json = {
        "label": plain.label,
        "label_html": html.label,
        "lines": plain.lines,
        "key_note": plain.note,
        "lines_html": [*html.lines, *filter(None, [html.note])],
    }
    if (box := outcome.sitting.variants[label].task.boxes.get(plain.name)) is None:
        return step
    mark = next(each for each in outcome.result.marks[label] if each.box == box.name)
    return {
        **step,
        **marked(snapshot.exam, box, mark),
        **decidable(snapshot, outcome, box.name),
        "rubric": rubric_json(snapshot.exam, outcome.sitting, box),
        "lacks_method": _lacks_method(mark),
    }
