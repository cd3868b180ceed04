"""The long jobs that the page starts. Each takes its options, and gives what came of it as JSON."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from examwright.faults import Fault, InputError
from examwright.grader.collating.returns import Fate
from examwright.jobs.authoring.proof import write_proof
from examwright.jobs.exporting.export import export
from examwright.jobs.grading.grade import grade
from examwright.jobs.grading.regrade import regrade
from examwright.jobs.grading.settle import settle
from examwright.jobs.grading.undo import undo
from examwright.jobs.issuing.build import Options, build
from examwright.jobs.issuing.enrolment import Wanted
from examwright.jobs.marking.mark_changes import MarkChange
from examwright.jobs.online import control
from examwright.jobs.returning.gradebook import gradebook
from examwright.jobs.returning.report import report
from examwright.jobs.tracking.ending import Ending
from examwright.jobs.workspace import uploads
from examwright.jobs.workspace.folders import ExamFolder
from examwright.jobs.workspace.setting import source_of, subject_of
from examwright.jobs.workspace.standing import PROOF, QUIZZES
from examwright.jobs.workspace.tables import moodle_worksheet
from examwright.web.instructor.app.messages import shown
from examwright.web.instructor.views.common import Json, figure

FILLED = "results/gradebook.csv"
_MOST_LISTED = 300

Count = Annotated[int, Field(ge=0)]


@dataclass(frozen=True)
class Build:
    id_column: str | None = None
    variants: Count = 0  # in place of a roster
    spares: Count = 0
    is_unnamed: bool = False
    redraw: bool = False


@dataclass(frozen=True)
class Reprint:
    paper: str
    is_large: bool = False


@dataclass(frozen=True)
class Proof:
    pass


@dataclass(frozen=True)
class Export:
    lms: Literal["moodle", "canvas"]
    variants: Annotated[int, Field(ge=1)]


@dataclass(frozen=True)
class Online:
    action: Literal["open", "close", "extend", "release"]
    student: str = ""
    until: str = ""
    with_solutions: bool = True


@dataclass(frozen=True)
class Grade:
    is_rest_blank: bool = False
    id_column: str | None = None


@dataclass(frozen=True)
class Report:
    with_solutions: bool = True


@dataclass(frozen=True)
class Gradebook:
    column: str
    id_column: str | None = None


@dataclass(frozen=True)
class Regrade:
    seen: str = ""  # the changes that were shown; unless they are still those, none is made


@dataclass(frozen=True)
class Undo:
    number: int


@dataclass(frozen=True)
class Settle:
    keys: tuple[str, ...]


def _build(exam: ExamFolder, options: Build, *, with_pdf: bool = True) -> Json:
    roster = None if options.variants else uploads.latest(exam, "roster")
    wanted = Wanted(roster, options.id_column, options.variants, options.spares, options.is_unnamed)
    built = build(exam.checked_source(), exam.path, Options(wanted, with_pdf, options.redraw))
    uploads.discard_all(exam, "roster")  # the record has the class now
    piles = built.printed.files if built.printed else {}
    return _ended(built.warnings, built.ending, built.changes) | {
        "papers": built.papers,
        "added": built.added,
        "staples": {file.name: pages for file, pages in piles.items()},
    }


def _reprint(exam: ExamFolder, options: Reprint) -> Json:
    """From the record, so that it is the same exam as the others have."""
    built = build(None, exam.path, Options(Wanted(), only=[options.paper], is_large=options.is_large))
    return _ended(built.warnings, built.ending) | {"paper": options.paper}


def _proof(exam: ExamFolder, _: Proof) -> Json:
    return _ended(write_proof(subject_of(exam), exam.inside(PROOF)).warnings)


def _export(exam: ExamFolder, options: Export) -> Json:
    source, file = exam.checked_source() or source_of(exam), QUIZZES[options.lms]
    done = export(str(source), options.variants, exam.inside(file), options.lms)
    slots = [(each.name, figure(each.marks)) for each in done.slots]
    return _ended(done.warnings) | {
        "lms": options.lms,
        "file": file,
        "differences": done.differences,
        "slots": slots,
    }


def _online(exam: ExamFolder, options: Online) -> Json:
    actions: dict[str, Callable[[Path], list[Fault]]] = {
        "open": control.open_now,
        "close": control.close_now,
        "extend": partial(control.extend, student=options.student, until=options.until),
        "release": partial(control.release, with_solutions=options.with_solutions),
    }
    return _ended(actions[options.action](exam.path))


def _grade(exam: ExamFolder, options: Grade) -> Json:
    whole = [each for each in uploads.waiting(exam, "answers") if each.is_whole]
    paths, present = [each.path for each in whole], uploads.latest(exam, "present")
    try:
        graded = grade(exam.path, paths, present, options.id_column, is_rest_blank=options.is_rest_blank)
    finally:
        uploads.discard_all(exam, "present")  # so that a wrong one does not stop the next files
    for each in whole:
        uploads.put_away(exam, each)
    changed = [(n.student, n.box, n.before, n.after, "") for n in graded.typed.corrections[:_MOST_LISTED]]
    return _ended(graded.warnings, graded.ending) | {
        "files": _by_file(exam, graded.fates),
        "changes": changed,
    }


def _by_file(exam: ExamFolder, fates: Sequence[Fate]) -> list[Json]:
    return [
        {
            "name": file,
            "counts": Counter(each.fate for each in fates if each.file == file),
            "notes": [
                shown(exam.root, f"{n.where}: {n.why.rstrip('.')}. {n.remedy}")
                for n in fates
                if n.file == file and n.why
            ][:20],
        }
        for file in dict.fromkeys(each.file for each in fates)
    ]


def _report(exam: ExamFolder, options: Report) -> Json:
    reported = report(exam.path, with_solutions=options.with_solutions, worksheet=moodle_worksheet(exam))
    return _ended(reported.warnings) | {
        "keys_to_check": list(reported.findings.keys_to_check),
        "provisional": list(reported.feedback.provisional) if reported.feedback else [],
    }


def _gradebook(exam: ExamFolder, options: Gradebook) -> Json:
    if (export := uploads.latest(exam, "gradebook")) is None:
        raise InputError(None, "There is no gradebook to fill", "Drop in an export from your LMS.")
    filled = gradebook(exam.path, export, options.column, exam.inside(FILLED), options.id_column)
    changes = [
        (each.student, "total", each.before or "", each.after or "withdrawn", "")
        for each in filled.changes or ()
    ]
    return _ended([*filled.gradebook.warnings, *filled.warnings]) | {
        "heading": filled.gradebook.heading,
        "filled": len(filled.gradebook.filled),
        "held_back": dict(filled.held_back),
        "advice": filled.gradebook.advice,
        "changes": changes[:_MOST_LISTED],
    }


def _regrade(exam: ExamFolder, options: Regrade) -> Json:
    source = exam.checked_source() or source_of(exam)
    done = regrade(exam.path, source, dry_run=True)
    seen = hashlib.sha256(ascii(done.changes).encode()).hexdigest()[:16]
    if seen == options.seen:
        done = regrade(exam.path, source)
    students = len({change.student for change in done.changes})
    outcome = {"seen": seen, "is_made": seen == options.seen, "students": students}
    return _ended(done.warnings, done.ending, done.changes) | outcome


def _undo(exam: ExamFolder, options: Undo) -> Json:
    done = undo(exam.path, options.number)
    outcome = {"is_redo": done.is_redo, "number": done.target.command.number}
    return _ended(done.warnings, done.ending, done.changes) | outcome


def _settle(exam: ExamFolder, options: Settle) -> Json:
    done = settle(exam.path, options.keys)
    return _ended((), done.ending, done.changes)


def _ended(
    warnings: Iterable[Fault], ending: Ending | None = None, changes: Sequence[MarkChange] = ()
) -> Json:
    return {
        "warnings": [str(each) for each in (*warnings, *(ending.faults if ending else ()))][:_MOST_LISTED],
        "changes": [astuple(each) for each in changes[:_MOST_LISTED]],
        "more_changes": max(len(changes) - _MOST_LISTED, 0),
    }


WORK: dict[str, tuple[type, Callable[[ExamFolder, Any], Json]]] = {
    "build": (Build, _build),
    "issue": (Build, partial(_build, with_pdf=False)),
    "online": (Online, _online),
    "reprint": (Reprint, _reprint),
    "proof": (Proof, _proof),
    "export": (Export, _export),
    "grade": (Grade, _grade),
    "report": (Report, _report),
    "gradebook": (Gradebook, _gradebook),
    "regrade": (Regrade, _regrade),
    "undo": (Undo, _undo),
    "settle": (Settle, _settle),
}
