"""`regrade`: take in the edited exam, keep the issued givens, and mark everything again."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

from examwright.exchange.writing import csv_bytes
from examwright.faults import Fault, Place
from examwright.generator.changes import why_changed, why_unusable
from examwright.generator.exam import Exam
from examwright.generator.issued import IssuedPaper
from examwright.generator.loading import load_exam
from examwright.jobs.issuing import to_print
from examwright.jobs.keys_table import KEYS, keys_table
from examwright.jobs.mark_changes import Change, changes
from examwright.jobs.marking import mark_class
from examwright.jobs.printing.run import print_keys
from examwright.jobs.results import RESULTS, write_results
from examwright.jobs.stored_exam import exam_file, store_exam, stored_exam
from examwright.record import issued
from examwright.record.opening import changing
from examwright.saving import save
from examwright.templates.tex import missing_tex

CHANGES = "regrade.csv"


@dataclass(frozen=True)
class Regraded:
    changes: Sequence[Change]
    warnings: Sequence[Fault]


def regrade(folder: Path, file: Path | None = None, *, dry_run: bool = False) -> Regraded:
    with changing(folder, "regrade") as record:
        before, exam = stored_exam(record), load_exam(file or exam_file(record))
        papers = issued.papers(record)
        warnings = [*exam.warnings, *_compared(before, exam, papers)]
        keys = keys_table(exam, papers)
        old = mark_class(record, before)
        store_exam(record, exam)
        outcomes = mark_class(record, exam, afresh=True)
        changed = changes(old, outcomes)
        if dry_run:
            record.db.rollback()
            return Regraded(changed, warnings)
        if (folder / "keys").is_dir():
            if missing_tex():
                warnings.append(
                    Fault(Place(str(folder / "keys")), "is out of date", "Install TeX, then regrade.")
                )
            else:
                warnings += print_keys(exam, to_print(record, exam, papers), folder)
        # The list is written first, as running the command again would find nothing to list.
        if changed:
            header = ("student", "box", "before", "after", "why")
            save(folder / RESULTS / CHANGES, csv_bytes(header, map(astuple, changed)))
        record.commit()
        save(folder / KEYS, keys)
        write_results(folder, exam, outcomes)
    if changed and (folder / RESULTS / "feedback").is_dir():
        warnings.append(
            Fault(None, "the feedback and the report are now out of date", "Run `examwright report`.")
        )
    return Regraded(changed, warnings)


def _compared(before: Exam, exam: Exam, papers: Sequence[IssuedPaper]) -> Iterator[Fault]:
    """Refuses an exam that is not the one that was sat, and warns of edits that the students never saw."""
    old = {question.label: question for question in before.questions}
    for label in sorted(old.keys() - {question.label for question in exam.questions}):
        raise exam.file.error(
            ("question",), f"{label} is no longer in the exam", 'Put it back, with void = "drop".'
        )
    for question in exam.questions:
        at, label = ("question", question.index), question.label
        if label not in old:
            raise exam.file.error(
                at, f"{label} was not on the papers", "Take it out, or use `build` to print it."
            )
        draws = [paper.draws[label].draw for paper in papers]
        if reason := why_unusable(old[label], question, draws):
            raise exam.file.error(
                at, f"{label} cannot mark the givens that were issued: {reason}", "Undo that change."
            )
        if reason := why_changed(before, exam, old[label], question, draws):
            remedy = "For a correction that was announced in the hall, use erratum."
            yield exam.file.fault(at, f"{label} keeps the givens that were issued, though {reason}", remedy)
        new = [name for name in exam.boxes if name.startswith(f"{label}.") and name not in before.boxes]
        if new:
            yield exam.file.fault(
                at, f"{', '.join(new)} had no box on the papers", "Check that it should count."
            )
