"""`gradebook`: fill one column of the LMS's own export, and say what changed since the last time."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from examwright.exchange.gradebooks import FilledGradebook, fill_gradebook
from examwright.faults import Fault, InputError, Place
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import out_of
from examwright.jobs.marking.flagging import flags_of
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tables.blank_tables import TABLES
from examwright.jobs.tables.keys_table import KEYS
from examwright.jobs.tables.results import RESULT_TABLES, RESULTS
from examwright.jobs.tracking.matters import class_matters, held_back_of
from examwright.jobs.tracking.status import not_taken_in
from examwright.jobs.tracking.written import note_gradebook, scores_of
from examwright.record import issued
from examwright.record.opening import RECORD, changing
from examwright.saving import save


@dataclass(frozen=True)
class ScoreChange:
    student: str
    before: str | None  # None if the student is new to the column
    after: str | None  # None if the student has no score in this file


@dataclass(frozen=True)
class GradebookWritten:
    gradebook: FilledGradebook
    held_back: Mapping[str, str]  # why, by student
    changes: Sequence[ScoreChange] | None  # None on the first run for this column
    warnings: Sequence[Fault]  # of what is open, and may touch anyone's marks


def gradebook(
    folder: Path, export: Path, column: str, out: Path, id_column: str | None = None
) -> GradebookWritten:
    _check_out(folder, export, out)
    with changing(folder, f"gradebook {column}") as record:
        exam = stored_exam(record)
        outcomes = mark_class(record, exam)
        matters = class_matters(record, exam, outcomes, flags_of(outcomes))
        matters += not_taken_in(record, exam)
        held_back = held_back_of(outcomes, matters)
        written = scores_of(outcomes, held_back)
        scores = {student: Decimal(score) for student, score in written.items()}
        students, most = issued.students(record), printed(out_of(exam))
        filled = fill_gradebook(export, column, scores, students, most, id_column)
        now = {student: f"{scores[student]:f}" for student in filled.filled}
        name = f"gradebook {filled.heading}"
        before: dict[str, str] = json.loads(record.note(name) or "{}")
        # A score stays in the LMS when its row is left out of a later file, so it stays in the note too.
        record.set_note(name, json.dumps(before | now))
        note_gradebook(record, filled.heading, out, written)
        save(out, filled.content)
    changes = list(_changes(before, now, held_back)) if before else None
    warnings = [each.fault for each in matters if each.kind in ("file", "page", "rules", "table", "edit")]
    return GradebookWritten(filled, held_back, changes, warnings)


def _changes(
    before: Mapping[str, str], now: Mapping[str, str], held_back: Mapping[str, str]
) -> Iterator[ScoreChange]:
    for student in [*now, *held_back]:
        if before.get(student) != now.get(student):
            yield ScoreChange(student, before.get(student), now.get(student))


def _check_out(folder: Path, export: Path, out: Path) -> None:
    own = (RECORD, KEYS, *TABLES, *(f"{RESULTS}/{name}" for name in RESULT_TABLES))
    if _is_same(out, export):
        problem = "is the export itself, which is your copy of the grades as they were"
    elif out.name.casefold() == RECORD or any(_is_same(out, folder / name) for name in own):
        problem = "is one of an exam's own files"
    else:
        return
    raise InputError(Place(str(out)), problem, "Give --out another name.")


def _is_same(a: Path, b: Path) -> bool:
    return a.samefile(b) if a.exists() and b.exists() else a.resolve() == b.resolve()
