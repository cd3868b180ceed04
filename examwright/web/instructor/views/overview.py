"""The class as a whole: what is left to do, and the table of results."""

from collections.abc import Mapping

from examwright.grader.analysis.statistics import class_means
from examwright.grader.marking.totals import out_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.changes.placing import strays
from examwright.jobs.reviewing.queue import appealed, unmarked_rubrics, waiting
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.web.instructor.views.common import Json, figure, person


def status(snapshot: ClassSnapshot, markers: Mapping[str, str]) -> Json:
    unfinished = [
        snapshot.once(_left, outcome) for outcome in snapshot.sat if outcome.result.status == "review"
    ]
    takers = {question: name for name, question in markers.items()}
    return {
        "revision": snapshot.revision,
        "title": snapshot.exam.title,
        "sat": len(snapshot.sat),
        "complete": len(snapshot.sat) - len(unfinished),
        "queue": sum(items for items, _ in unfinished) + sum(1 for _ in appealed(snapshot)),
        "appeals": sum(map(len, snapshot.appeals.values())),
        "papers": sum(1 for _ in strays(snapshot)),
        "questions": [
            {
                "label": question.label,
                "rubrics": sum(rubrics.get(question.label, 0) for _, rubrics in unfinished),
                "taker": takers.get(question.label, ""),
            }
            for question in snapshot.exam.questions
        ],
    }


def _left(_: ClassSnapshot, outcome: MarkedStudent) -> tuple[int, dict[str, int]]:
    """A student's items in the queue, and their unmarked rubrics by question."""
    rubrics = {label: unmarked_rubrics(outcome, label) for label in outcome.result.marks}
    return len(list(waiting(outcome))), rubrics


def class_table(snapshot: ClassSnapshot) -> Json:
    exam = snapshot.exam
    means = class_means(exam, (outcome.result for outcome in snapshot.sat))
    return {
        "questions": [
            {"label": each.label, "out_of": figure(each.marks), "mean": figure(means.questions[each.label])}
            for each in exam.questions
        ],
        "mean": figure(means.total),
        "out_of": figure(out_of(exam)),
        "rows": [snapshot.once(_row, outcome) for outcome in snapshot.outcomes.values()],
    }


def _row(_: ClassSnapshot, outcome: MarkedStudent) -> Json:
    result = outcome.result
    return person(outcome.sitting.seat) | {
        "questions": {label: figure(marks) for label, marks in result.questions.items()},
        "counted": result.counted,
        "total": figure(result.total),
        "grade": result.grade,
        "status": result.status,
    }
