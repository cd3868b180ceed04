"""`report`: the class report for the instructor, and feedback for each student."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from examwright.exchange.feedback_zip import FeedbackNames, feedback_names
from examwright.faults import Fault, Place
from examwright.generator.exam import Exam
from examwright.grader.analysis.findings import ClassFindings, SharedMistake, findings_of
from examwright.grader.analysis.statistics import Script
from examwright.jobs.marking.flagging import flags_of
from examwright.jobs.marking.marked_class import MarkedStudent, mark_class
from examwright.jobs.mistakes.finding import Mistake, class_mistakes
from examwright.jobs.returning import feedback
from examwright.jobs.returning.feedback import MAIL_MERGE, MOODLE_ZIP
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tables.results import FEEDBACK, REPORT
from examwright.jobs.tracking.written import note_feedback, note_report
from examwright.record import issued
from examwright.record.opening import Record, changing
from examwright.saving import remove, save
from examwright.templates.html.class_report import report_html
from examwright.templates.tex.runner import missing_tex


@dataclass(frozen=True)
class Returned:
    """The feedback as it now stands."""

    folder: Path
    students: int
    typeset: int  # how many of their PDFs were made afresh
    provisional: Sequence[str]  # the students who are in review
    mail_merge: Path
    moodle_zip: Path | None


@dataclass(frozen=True)
class Reported:
    page: Path
    findings: ClassFindings
    feedback: Returned | None
    warnings: Sequence[Fault]


def report(
    folder: Path,
    *,
    with_pdf: bool = True,
    with_solutions: bool = True,
    worksheet: Path | None = None,
    id_column: str | None = None,
) -> Reported:
    with changing(folder, "report") as record:
        exam = stored_exam(record)
        moodle = feedback_names(issued.students(record), worksheet, id_column)
        outcomes = mark_class(record, exam)
        record.commit()
        scripts = [Script(outcome.sitting, outcome.result) for outcome in outcomes]
        findings = findings_of(
            exam, scripts, flags_of(outcomes), list(map(_shared, class_mistakes(record, exam, outcomes)))
        )
        save(folder / REPORT, report_html(exam, findings).encode(errors="replace"))
        note_report(record, outcomes)
        if not with_pdf or missing_tex():
            return Reported(folder / REPORT, findings, None, _not_typeset(folder, is_wanted=with_pdf))
        returned, warnings = _return(record, exam, outcomes, moodle, with_solutions=with_solutions)
        note_feedback(record, outcomes)
    # With no worksheet and no number known, the instructor does not use Moodle.
    warnings += moodle.warnings if worksheet or moodle.names else ()
    return Reported(folder / REPORT, findings, returned, warnings)


def _shared(mistake: Mistake) -> SharedMistake:
    label = mistake.question.label
    return SharedMistake(
        label,
        mistake.task,
        mistake.cause,
        mistake.reasons,
        students=len(mistake.fits),
        boxes=frozenset(f"{label}.{name}" for fit in mistake.fits.values() for name in fit.boxes),
        marks=mistake.marks,
        state=mistake.state,
        doubts_key=mistake.doubts_key,
    )


def _return(
    record: Record,
    exam: Exam,
    outcomes: Sequence[MarkedStudent],
    moodle: FeedbackNames,
    *,
    with_solutions: bool,
) -> tuple[Returned, list[Fault]]:
    folder, files = record.folder, feedback.feedback_files(record, outcomes)
    sat = [outcome for outcome in outcomes if outcome.sitting.has_sat]
    complete = [outcome for outcome in sat if outcome.result.status == "complete"]
    had_zip = (folder / MOODLE_ZIP).exists()
    # Should typesetting fail, no list of old PDFs is left to be sent.
    for name in (MOODLE_ZIP, MAIL_MERGE):
        remove(folder / name)
    typeset, warnings = feedback.print_feedback(record, exam, sat, files, with_solutions=with_solutions)
    feedback.write_mail_merge(folder, exam, complete, files)
    packed = {moodle.names[each.id]: files[each.id] for each in complete if each.id in moodle.names}
    if packed:
        feedback.write_moodle_zip(folder, packed)
    elif had_zip:
        remedy = "To make it again, give --worksheet."
        warnings.append(
            Fault(Place(str(folder / MOODLE_ZIP)), "is from an earlier run, and was removed", remedy)
        )
    provisional = [outcome.id for outcome in sat if outcome.result.status == "review"]
    zipped = folder / MOODLE_ZIP if packed else None
    return Returned(folder / FEEDBACK, len(sat), typeset, provisional, folder / MAIL_MERGE, zipped), warnings


def _not_typeset(folder: Path, *, is_wanted: bool) -> list[Fault]:
    warnings = []
    if is_wanted:
        remedy = "`examwright doctor` says how to install it."
        warnings.append(Fault(None, "there is no feedback, as TeX or a part of it is missing", remedy))
    if (folder / FEEDBACK).is_dir():
        problem = "is from an earlier run, and may be out of date"
        warnings.append(Fault(Place(str(folder / FEEDBACK)), problem, "Make it again before you send it."))
    return warnings
