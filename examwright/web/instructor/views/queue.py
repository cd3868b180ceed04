"""The queue of doubtful answers, and what a decision does to the marks."""

from collections.abc import Sequence

from examwright.generator.exam import Box, Exam
from examwright.grader.marking.boxes import NO_ANSWER
from examwright.grader.marking.marks import Mark, earned
from examwright.jobs.grading.override import boxes_of, worth
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.changes.deciding import Act, marks_if, why_not_accept
from examwright.jobs.reviewing.changes.stamps import stamp
from examwright.jobs.reviewing.queue import (
    DoubtfulBox,
    DoubtfulWhole,
    MissingPage,
    appealed,
    other_readings,
    pages_showing,
    unread_pages,
    waiting,
)
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.jobs.reviewing.words import say
from examwright.templates.reason_text import ReasonText
from examwright.templates.wording import wording_of
from examwright.web.instructor.views.common import (
    Json,
    decidable,
    figure,
    handle_of,
    labelled,
    marked,
    page_json,
    paper_json,
    person,
    unit_of,
)


def whole_queue(snapshot: ClassSnapshot) -> Json:
    unfinished = (each for each in snapshot.sat if each.result.status == "review")
    items = [item for each in unfinished for item in _placed(snapshot, each)]
    items += (_appeal(snapshot, *each, number) for number, each in enumerate(appealed(snapshot)))
    return {"revision": snapshot.revision, "items": items}


def preview(snapshot: ClassSnapshot, seat: str, name: str, text: str) -> Json:
    sitting = snapshot.outcome(seat).sitting
    marks, boxes = marks_if(snapshot, sitting, name, text), boxes_of(sitting)
    return {
        "boxes": [marked(snapshot.exam, boxes[mark.box], mark) for mark in marks],
        "marks": figure(earned(marks)),
        "out_of": figure(sitting.variants[name.partition(".")[0]].question.marks),
    }


def receipt(before: ClassSnapshot, after: ClassSnapshot, acts: Sequence[Act]) -> Json:
    """What came of decisions about one student, the acts that restore what was, and what is left for them."""
    seat, targets = acts[0].seat, [each.target for each in acts]
    if seat not in after.outcomes or any(each.seat != seat for each in acts):
        return {}
    outcome, earlier = after.outcome(seat), before.outcome(seat).sitting.decisions
    boxes = boxes_of(outcome.sitting)
    return {
        "seat": seat,
        "undo": [
            {
                "target": target,
                "seen": stamp(after.revision, outcome, target),
                "verb": "restore",
                "decision": earlier[target].id if target in earlier else 0,
            }
            for target in targets
        ],
        "boxes": [
            marked(after.exam, boxes[mark.box], mark) for mark in outcome.result.boxes if mark.box in targets
        ],
        "items": _placed(after, outcome),
    }


def _placed(snapshot: ClassSnapshot, outcome: MarkedStudent) -> list[Json]:
    """They sort by question, student and box, so that a value is settled before those that follow from it."""
    items = snapshot.once(_items, outcome)
    return [item | {"order": [first, snapshot.numbers[outcome.id], last]} for first, last, item in items]


def _items(snapshot: ClassSnapshot, outcome: MarkedStudent) -> list[tuple[int, int, Json]]:
    found, who = [], person(outcome.sitting.seat)
    for number, each in enumerate(waiting(outcome)):
        if isinstance(each, MissingPage):
            found.append((-1, each.sheet, who | _missing(snapshot, outcome, each)))
        elif isinstance(each, DoubtfulWhole):
            found.append((len(snapshot.exam.questions), number, who | _whole(snapshot, outcome, each)))
        else:
            variant = outcome.sitting.variants[each.box.name.partition(".")[0]]
            item = who | _doubtful(snapshot, outcome, each) | {"question": variant.question.label}
            found.append((variant.question.index, list(variant.task.boxes).index(each.box.step.name), item))
    return found


def _field(snapshot: ClassSnapshot, outcome: MarkedStudent, box: Box) -> Json:
    return labelled(snapshot.exam, outcome.sitting, box) | {
        "target": box.name,
        "seen": stamp(snapshot.revision, outcome, box.name),
        "unit": unit_of(box),
        "options": dict(box.options),
        "symbols": list(box.step.rule.symbols),
    }


def _doubtful(snapshot: ClassSnapshot, outcome: MarkedStudent, doubtful: DoubtfulBox) -> Json:
    exam, sitting, box = snapshot.exam, outcome.sitting, doubtful.box
    pages = pages_showing(sitting, box.name)
    return _field(snapshot, outcome, box) | {
        "kind": "box",
        "out_of": figure(box.marks),
        "reading": sitting.answers.get(box.name, NO_ANSWER).text,
        "others": other_readings(exam, sitting, doubtful),
        "why": _why(exam, doubtful.mark),
        "why_not": why_not_accept(exam, sitting, box),
        "pages": [{"page": page.id, "where": page.where} for page in pages],
        "unread": [] if pages else [{"page": page.id, "where": page.where} for page in sitting.unread],
    }


def _appeal(snapshot: ClassSnapshot, outcome: MarkedStudent, mark: Mark, number: int) -> Json:
    """They come after all else, oldest first."""
    sitting, box = outcome.sitting, boxes_of(outcome.sitting)[mark.box]
    return (
        person(sitting.seat)
        | _field(snapshot, outcome, box)
        | {
            "kind": "appeal",
            "handle": handle_of(snapshot.exam, outcome.id),
            "question": box.name.partition(".")[0],
            "order": [len(snapshot.exam.questions) + 1, number, 0],
            "appeals": [
                {"key": each.key, "text": each.text} for each in snapshot.appeals[outcome.id, box.name]
            ],
            "marked": marked(snapshot.exam, box, mark),
            "pages": [{"page": page.id, "where": page.where} for page in pages_showing(sitting, box.name)],
        }
    )


def _why(exam: Exam, mark: Mark) -> str:
    """Without the words that say that it is for a person, as all of the queue is."""
    opening = wording_of(exam.files).say("reasons", "in_doubt", {"why": "{"}).partition("{")[0]
    return _sentence(ReasonText(exam.files)(mark.reasons).removeprefix(opening))


def _sentence(words: str) -> str:
    """A file's name keeps its small letter."""
    return words[:1].upper() + words[1:] if words.partition(" ")[0].isalpha() else words


def _whole(snapshot: ClassSnapshot, outcome: MarkedStudent, whole: DoubtfulWhole) -> Json:
    most = worth(snapshot.exam, outcome.sitting)[whole.target]
    return decidable(snapshot, outcome, whole.target) | {
        "kind": "doubt",
        "why": f"{whole.why}.",
        "out_of": figure(most),
    }


def _missing(snapshot: ClassSnapshot, outcome: MarkedStudent, missing: MissingPage) -> Json:
    """A page with no code may be of the student's own paper, which is listed first, or of a free one."""
    sitting = outcome.sitting
    pages = unread_pages(sitting, missing.sheet)
    seats = [sitting.seat, *(snapshot.free_seats if any(page.paper is None for page in pages) else ())]
    is_known = sitting.seat.is_stand_in or any(page.is_sheet for page in sitting.seat.pages)
    decided = (sitting.doubts.get(box.name) for box in missing.boxes)
    return {
        "kind": "missing",
        "target": f"Answer sheet {missing.sheet}",
        "title": say("answer_sheet", number=missing.sheet),
        "why": next((f"{why}." for why in decided if why), ""),
        "is_untouched": sitting.is_untouched,
        "fields": [
            _field(snapshot, outcome, box) | {"was": _typed_in(outcome, box)} for box in missing.boxes
        ],
        "pages": [page_json(snapshot, page) for page in pages],
        "papers": [
            paper_json(snapshot, seat.paper) for seat in seats[: 1 if is_known else None] if seat.paper
        ],
    }


def _typed_in(outcome: MarkedStudent, box: Box) -> str:
    """What a marker typed before a page came that may show it."""
    decided = outcome.sitting.decisions.get(box.name)
    return (decided and decided.decision.written) or ""
