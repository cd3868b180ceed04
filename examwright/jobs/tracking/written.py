"""What each file that leaves the record was made from, so that it can be known to be out of date."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path

from examwright.exchange.tables.grids import first_few
from examwright.generator.issued import IssuedPaper
from examwright.grader.marking.marks import printed
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.tables.results import FEEDBACK, REPORT
from examwright.jobs.tracking.matters import Matter
from examwright.record import editions, issued, log, rulings
from examwright.record.opening import Record

HANDED_OUT = "handed out"  # the kind of ruling that puts such files in the history
_GRADEBOOK, _TYPESET = "gradebook ", "typeset printings"
_COARSEST_CLOCK = 2  # seconds, of a file's time on a FAT disk


def scores_of(outcomes: Sequence[MarkedStudent], held_back: Mapping[str, str]) -> dict[str, str]:
    totals = ((each.id, each.result.total) for each in outcomes if each.id not in held_back)
    return {student: f"{printed(total):f}" for student, total in totals if total is not None}


def note_report(record: Record, outcomes: Sequence[MarkedStudent]) -> None:
    record.set_note(REPORT, _digest(_fingerprints(record, outcomes)))


def note_feedback(record: Record, outcomes: Sequence[MarkedStudent]) -> None:
    _hand_out(record, FEEDBACK, _fingerprints(record, outcomes), f"wrote {FEEDBACK}")


def note_gradebook(record: Record, heading: str, out: Path, scores: Mapping[str, str]) -> None:
    _hand_out(record, _GRADEBOOK + heading, scores, f"wrote {out.name}")


def note_typeset(record: Record, papers: Iterable[IssuedPaper]) -> None:
    now = {paper.label: paper.printings[-1].number for paper in papers}
    known = {paper.label for paper in issued.papers(record)}
    record.set_note(
        _TYPESET, json.dumps({label: n for label, n in _typeset(record).items() if label in known} | now)
    )


def out_of_date(
    record: Record, outcomes: Sequence[MarkedStudent], held_back: Mapping[str, str]
) -> Iterator[Matter]:
    handed = {subject: each.value for subject, each in rulings.standing(record, HANDED_OUT).items()}
    yield from _stale_reports(record, outcomes, handed.get(FEEDBACK))
    scores = scores_of(outcomes, held_back)
    for name, note in record.notes(_GRADEBOOK).items():
        before = json.loads(note)  # all that release 1.0.0 kept
        if changed := _differing(handed[name], scores) if name in handed else before.items() - scores.items():
            problem = f"the {name} is out of date: {len(changed):,} of its scores would change"
            yield Matter("stale", name, problem, "Run examwright gradebook again, and import the new file.")
    if typeset := _typeset(record):
        now = {paper.label: paper.printings[-1].number for paper in issued.papers(record)}
        if old := [label for label, number in typeset.items() if now.get(label) != number]:
            problem = f"the printed papers are out of date: {first_few(old)}"
            yield Matter(
                "stale", "papers", problem, f"Before you print: examwright build --out {record.folder}"
            )


def _stale_reports(
    record: Record, outcomes: Sequence[MarkedStudent], feedback: Mapping[str, str] | None
) -> Iterator[Matter]:
    has_report, has_feedback = (record.folder / REPORT).is_file(), (record.folder / FEEDBACK).is_dir()
    if not (has_report or has_feedback):
        return
    now, report = _fingerprints(record, outcomes), record.note(REPORT)
    # Release 1.0.0 did not note what it had written.
    has_changed = log.last_command(record) > log.last_of_format_1(record)
    if has_report and report is None:
        written = (record.folder / REPORT).stat().st_mtime + _COARSEST_CLOCK
        has_changed |= written < datetime.fromisoformat(log.commands(record)[-1].when).timestamp()
    remedy = f"Run: examwright report {record.folder}"
    if has_feedback and (has_changed if feedback is None else feedback != now):
        count = "" if feedback is None else f" for {len(_differing(feedback, now)):,} of the students"
        yield Matter("stale", "feedback", f"the feedback and the mail merge are out of date{count}", remedy)
    if has_report and (has_changed if report is None else report != _digest(now)):
        yield Matter("stale", "report", "the class report is out of date", remedy)


def _hand_out(record: Record, subject: str, value: Mapping[str, str], says: str) -> None:
    last = rulings.standing(record, HANDED_OUT).get(subject)
    if last is None or last.value != value:
        rulings.add(record, HANDED_OUT, subject, value, says)


def _typeset(record: Record) -> dict[str, int]:
    return dict(json.loads(record.note(_TYPESET) or "{}"))


def _fingerprints(record: Record, outcomes: Sequence[MarkedStudent]) -> dict[str, str]:
    """Of all that each student's feedback shows."""
    comments: dict[int, list[object]] = {}
    for each in rulings.standing(record, "comment").values():
        comments.setdefault(each.value["page"], []).append(each.value)
    edition = editions.marked_as(record)

    def shown(outcome: MarkedStudent) -> Iterator[object]:
        result, sitting = outcome.result, outcome.sitting
        yield edition, sitting.seat.student.name, result.status, result.total, result.questions
        yield [(mark.box, mark.written, mark.marks, mark.code, mark.reasons) for mark in result.boxes]
        yield {
            target: (own.note, own.ticks)
            for target, each in sitting.decisions.items()
            if (own := each.decision).note or own.ticks
        }
        yield [(page.id, comments.get(page.id)) for page in sitting.seat.pages]

    return {each.id: _digest(list(shown(each))) for each in outcomes if each.sitting.has_sat}


def _differing(before: Mapping[str, str], now: Mapping[str, str]) -> set[str]:
    return {student for student, _ in before.items() ^ now.items()}


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, default=str, sort_keys=True).encode()).hexdigest()[:16]
