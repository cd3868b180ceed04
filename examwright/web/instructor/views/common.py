"""Marks, people and pages, as several views show them."""

import hashlib
from fractions import Fraction
from typing import Any

from examwright.generator.exam import Box, Exam
from examwright.generator.issued import IssuedPaper
from examwright.grader.collating.returns import Decision, Filing, Page
from examwright.grader.collating.seating import Seat
from examwright.grader.collating.sittings import Sitting
from examwright.grader.marking.marks import Mark, printed
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.changes.deciding import in_force
from examwright.jobs.reviewing.changes.stamps import stamp
from examwright.jobs.reviewing.key_text import label_of, rubric_words
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.jobs.reviewing.words import say
from examwright.problem_bank.values import plain, to_figures
from examwright.templates.reason_text import ReasonText
from examwright.templates.render.html import MATHML
from examwright.templates.render.plain import PLAIN

Json = dict[str, Any]


def figure(marks: Fraction | None) -> str:
    return "" if marks is None else str(printed(marks))


def person(seat: Seat) -> Json:
    return {"seat": seat.id, "name": seat.student.name}


def handle_of(exam: Exam, seat: str) -> str:
    """Stands for a script in an address, without saying whose it is."""
    return hashlib.sha256(ascii((exam.title, seat)).encode()).hexdigest()[:10]


def decidable(snapshot: ClassSnapshot, outcome: MarkedStudent, target: str) -> Json:
    decided, decision = outcome.sitting.decisions.get(target), in_force(outcome, target)
    return {
        "target": target,
        "seen": stamp(snapshot.revision, outcome, target),
        "by": decided.who if decided and decided.decision != Decision() else "",
        "given": figure(decision.marks),
        "note": decision.note,
        "ticks": decision.ticks,
        "doubt": "" if "." in target else outcome.doubts.get(target, ""),
    }


def rubric_json(exam: Exam, sitting: Sitting, box: Box) -> list[Json]:
    rubric = sitting.rubric(box)
    words = rubric_words(sitting.variants[box.name.partition(".")[0]], box, rubric, exam)
    return [
        {"number": line.number, "says": PLAIN(says), "says_html": MATHML(says), "marks": figure(line.marks)}
        for line, says in zip(rubric, words, strict=True)
    ]


def labelled(exam: Exam, sitting: Sitting, box: Box) -> Json:
    variant = sitting.variants[box.name.partition(".")[0]]
    return {
        "label": label_of(variant, box.step.name, exam),
        "label_html": label_of(variant, box.step.name, exam, MATHML),
    }


def marked(exam: Exam, box: Box, mark: Mark) -> Json:
    key = mark.key if isinstance(mark.key, str) else to_figures(mark.key, 5)
    return {
        "target": box.name,
        "shape": box.shape,
        "unit": unit_of(box),
        "written": mark.written,
        "key": box.options.get(plain(key), plain(key)),
        "marks": figure(mark.marks),
        "out_of": figure(mark.out_of),
        "code": mark.code,
        "reason": ReasonText(exam.files)(mark.reasons),
    }


def unit_of(box: Box) -> str:
    return box.step.unit.label if box.step.rule.has_unit else ""


def paper_json(snapshot: ClassSnapshot, paper: IssuedPaper) -> Json:
    change = snapshot.assigned.get(paper.serial)
    return {"paper": paper.serial, "label": paper.label, "seen": change.id if change else 0}


def page_json(snapshot: ClassSnapshot, page: Page) -> Json:
    filing, change = snapshot.filings.get(page.id, Filing()), snapshot.filed.get(page.id)
    if page.is_sheet:
        kind, title = "sheet", say("answer_sheet", number=page.page)
    elif page.paper is None:
        kind, title = "extra", say("extra_sheet")
    else:
        kind, title = "booklet", say("booklet_page", number=page.page)
    return {
        "page": page.id,
        "kind": kind,
        "number": page.page,
        "title": title,
        "where": page.where,
        "written_id": page.written_id,
        "question": filing.question,
        "is_filed": filing != Filing(),
        "seen": change.id if change else 0,
    }


def in_reading_order(page: Page) -> tuple[bool, bool, int, int]:
    """The booklet, then extra sheets, then the answer sheet."""
    return page.is_sheet, page.paper is None, page.page or 0, page.id


def working(snapshot: ClassSnapshot, sitting: Sitting, label: str) -> list[Page]:
    """Nothing records which pages of the booklet a question was worked on, so all are shown."""
    sheets = {page.page for box, page in sitting.pages.items() if box.partition(".")[0] == label}

    def is_shown(page: Page) -> bool:
        if page.is_sheet:  # every page of an inline paper is a sheet, and may have working on it
            layout = snapshot.layout_of(page)
            return page.page in sheets or layout is None or layout.style == "inline"
        return page.id not in snapshot.filings or snapshot.filings[page.id].question in (None, label)

    return sorted(filter(is_shown, sitting.seat.pages), key=in_reading_order)
