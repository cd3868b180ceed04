"""`regrade`: take in the edited exam, keep the issued givens, and mark everything again."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass
from functools import partial
from pathlib import Path

from examwright.faults import Fault, Place
from examwright.generator.changes import why_changed, why_unusable
from examwright.generator.exam import Exam
from examwright.generator.geometry import Layout
from examwright.generator.issued import IssuedPaper
from examwright.generator.loading import load_exam
from examwright.jobs.issuing.printings import to_print
from examwright.jobs.marking.mark_changes import MarkChange, changes
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.printing.run import print_keys
from examwright.jobs.stored_exam import exam_file, store_exam, stored_exam
from examwright.jobs.tables.keys_table import KEYS, keys_table
from examwright.jobs.tracking.ending import Ending, finish
from examwright.jobs.tracking.matters import class_matters
from examwright.problem_bank.values import same
from examwright.record import issued, marks
from examwright.record.opening import Record, changing
from examwright.saving import save
from examwright.templates.tex.runner import missing_tex


@dataclass(frozen=True)
class Regraded:
    changes: Sequence[MarkChange]
    warnings: Sequence[Fault]
    ending: Ending


def regrade(folder: Path, file: Path | None = None, *, dry_run: bool = False) -> Regraded:
    with changing(folder, "regrade") as record:
        before, exam = stored_exam(record), load_exam(file or exam_file(record))
        papers = issued.papers(record)
        warnings = [*exam.warnings, *_compared(before, exam, papers)]
        _require_printed_units(before, exam, issued.layouts(record).values())
        keys = keys_table(exam, papers)
        old = mark_class(record, before)
        store_exam(record, exam)
        outcomes = mark_class(record, exam, afresh=True)
        changed = changes(exam, old, outcomes)
        if dry_run:
            doubts = [
                m for m in class_matters(record, exam, outcomes, ()) if m.kind in ("decision", "grades")
            ]
            record.db.rollback()
            return Regraded(changed, warnings, Ending(None, doubts))
        marks.add_changes(record, map(astuple, changed))
        warnings += reprint_keys(record, exam, papers)
        ending = finish(record, exam, outcomes, writers=[partial(save, folder / KEYS, keys)])
    return Regraded(changed, warnings, ending)


def reprint_keys(record: Record, exam: Exam, papers: Sequence[IssuedPaper]) -> Sequence[Fault]:
    keys = record.folder / "keys"
    if not keys.is_dir():
        return []
    if missing_tex():
        return [Fault(Place(str(keys)), "is out of date", "Install TeX, then regrade.")]
    return print_keys(exam, to_print(record, exam, papers), record.folder)


def _compared(before: Exam, exam: Exam, papers: Sequence[IssuedPaper]) -> Iterator[Fault]:
    """Refuses an exam that is not the one that was sat, and warns of edits that the students never saw."""
    old = {question.label: question for question in before.questions}
    if dropped := old.keys() - {question.label for question in exam.questions}:
        raise exam.file.error(
            ("question",), f"{min(dropped)} is no longer in the exam", 'Put it back, with void = "drop".'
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
        was, now = ({name for name in each.boxes if name.startswith(f"{label}.")} for each in (before, exam))
        gone, new = ", ".join(sorted(was - now)), ", ".join(sorted(now - was))
        if gone and new:
            remedy = "A step must keep its name, though its symbol and label may change."
            raise exam.file.error(at, f"the papers have {gone}, and the exam now has {new} instead", remedy)
        if new:
            yield exam.file.fault(at, f"{new} had no box on the papers", "Check that it should count.")


def _require_printed_units(before: Exam, exam: Exam, layouts: Iterable[Layout]) -> None:
    """A bare 28 that was written beside "mm" must not become 28 m. A wrong dimension may be mended."""
    printed = {(box.name, box.unit) for layout in layouts for box in layout.boxes}
    old = {(task.problem.id, box.name): box.step.unit for task in before.tasks for box in task.boxes.values()}
    for task in exam.tasks:
        for name, box in task.boxes.items():
            now = box.step.unit
            was = old.get((task.problem.id, box.name), now)
            is_rescaled = not (same(was.factor, now.factor) and same(was.offset, now.offset))
            if is_rescaled and was.dimension == now.dimension and (box.name, now.text) not in printed:
                raise task.problem.file.error(
                    ("steps", name, "unit"),
                    f"{box.name} was answered in {was.label or 'no unit'}, so its unit cannot be changed now",
                    "Put the unit back: formulas convert units by themselves.",
                )
