"""One student's marks, with their reasons and their history."""

from examwright.generator.exam import Box
from examwright.grader.marking.marks import Mark
from examwright.grader.marking.totals import TOTAL, out_of
from examwright.jobs.grading.override import boxes_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.changes.stamps import in_words
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.web.instructor.views.common import (
    Json,
    decidable,
    figure,
    in_reading_order,
    labelled,
    marked,
    page_json,
    paper_json,
    person,
    rubric_json,
    working,
)


def student(snapshot: ClassSnapshot, outcome: MarkedStudent) -> Json:
    sitting, seat, result = outcome.sitting, outcome.sitting.seat, outcome.result
    total = {"marks": figure(result.total), "out_of": figure(out_of(snapshot.exam))}
    return person(seat) | {
        "status": result.status,
        "grade": result.grade,
        "hold": sitting.hold or sitting.row_hold if sitting.has_sat else "",
        "paper": seat.paper and paper_json(snapshot, seat.paper),
        "total": total | decidable(snapshot, outcome, TOTAL),
        "questions": [_question(snapshot, outcome, label) for label in result.marks],
        "pages": [page_json(snapshot, page) for page in sorted(seat.pages, key=in_reading_order)],
        "history": [
            {
                "when": each.when[:16].replace("T", " "),
                "who": each.who,
                "target": each.target,
                "what": in_words(each.decision),
                "note": each.decision.note,
            }
            for each in reversed(sitting.history)
        ],
    }


def _question(snapshot: ClassSnapshot, outcome: MarkedStudent, label: str) -> Json:
    sitting, result = outcome.sitting, outcome.result
    variant = sitting.variants[label]
    boxes = boxes_of(sitting)
    return decidable(snapshot, outcome, label) | {
        "marks": figure(result.questions[label]),
        "out_of": figure(variant.question.marks),
        "is_counted": label in result.counted,
        "boxes": [_box(snapshot, outcome, boxes[mark.box], mark) for mark in result.marks[label]],
    }


def _box(snapshot: ClassSnapshot, outcome: MarkedStudent, box: Box, mark: Mark) -> Json:
    exam, sitting, is_by_hand = snapshot.exam, outcome.sitting, box.step.rule.by_hand
    page = sitting.pages.get(box.name)
    pages = working(snapshot, sitting, box.name.partition(".")[0]) if is_by_hand else []
    return {
        **marked(exam, box, mark),
        **decidable(snapshot, outcome, box.name),
        **labelled(exam, sitting, box),
        "rubric": rubric_json(exam, sitting, box),
        "page": page and page.id,
        "crop": {"page": page.id, "where": page.where}
        if page and page.is_aligned and not is_by_hand
        else None,
        "working": [page_json(snapshot, each) for each in pages],
    }
