"""`build`: issue the variants, and write the exam's folder."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from examwright.exchange.rosters import Roster, read_roster
from examwright.faults import Fault
from examwright.generator.exam import Exam
from examwright.generator.issued import IssuedPaper
from examwright.generator.loading import load_exam, seed_warnings
from examwright.jobs.blank_tables import plan_blank_tables
from examwright.jobs.enrolment import Wanted, check_size, enrol
from examwright.jobs.finding import find_paper
from examwright.jobs.issuing import earlier_draws, issue, note_printings, to_print
from examwright.jobs.keys_table import KEYS, keys_table
from examwright.jobs.mark_changes import changes
from examwright.jobs.marking import mark_class
from examwright.jobs.printing.overleaf import write_overleaf
from examwright.jobs.printing.run import Printed, print_class
from examwright.jobs.results import write_results
from examwright.jobs.stored_exam import seats_of, store_exam, stored_exam
from examwright.record import editions, issued, marks, returned
from examwright.record.opening import Record, changing
from examwright.saving import save_each
from examwright.templates.tex import missing_tex


@dataclass(frozen=True)
class Options:
    wanted: Wanted
    with_pdf: bool = True
    redraw: bool = False
    only: Sequence[str] = ()
    is_large: bool | None = None  # for `only`; None leaves the type as it is
    avoid: Sequence[Path] = ()


@dataclass(frozen=True)
class Built:
    exam: Exam
    papers: int
    added: int
    printed: Printed | None
    overleaf: Path | None  # the sources, if there is no TeX here
    warnings: Sequence[Fault]


def build(reference: str | Path, folder: Path, options: Options) -> Built:
    exam, wanted = load_exam(reference), options.wanted
    check_size(wanted)
    roster = read_roster(wanted.roster, wanted.id_column) if wanted.roster else Roster((), ())
    earlier = earlier_draws(options.avoid)
    warnings = [*exam.warnings, *seed_warnings(exam), *roster.warnings]
    with changing(folder, "build", create=True) as record:
        before = stored_exam(record) if editions.latest(record) else None
        has_marks = before is not None and bool(marks.stored(record))
        added, notes = enrol(record, wanted, roster.students)
        warnings += notes + issue(record, before, exam, earlier, redraw=options.redraw)
        if before is not None and has_marks and before.bundle != exam.bundle and not options.redraw:
            _require_same_marks(record, before, exam)
        store_exam(record, exam)
        note_printings(record, exam)
        only = _chosen(record, options)
        papers = issued.papers(record)
        make_tables = cache(partial(_tables, record, exam, papers))  # made while TeX runs, if it does
        printed, overleaf = (
            _print(record, exam, papers, added, only, make_tables) if options.with_pdf else (None, None)
        )
        tables, notes = make_tables()
        afresh = options.redraw and before is not None and before.bundle != exam.bundle
        outcomes = mark_class(record, exam, afresh=afresh) if has_marks else None
        record.commit()
        save_each(folder, tables)
        if outcomes is not None:
            write_results(folder, exam, outcomes)
    warnings += [*notes, *(printed.warnings if printed else ())]
    return Built(exam, len(papers), len(added), printed, overleaf, warnings)


def _tables(
    record: Record, exam: Exam, papers: Sequence[IssuedPaper]
) -> tuple[dict[str, bytes], list[Fault]]:
    tables, notes = plan_blank_tables(record, exam, seats_of(record, returned.returns(record)))
    return tables | {KEYS: keys_table(exam, papers)}, notes


def _require_same_marks(record: Record, before: Exam, exam: Exam) -> None:
    """Marks change only when that is asked for, and then each change is listed."""
    if changes(mark_class(record, before), mark_class(record, exam, afresh=True)):
        raise exam.file.error(
            (), "the edits would change marks that have been given", "Run `examwright regrade` first."
        )


def _chosen(record: Record, options: Options) -> list[str] | None:
    papers = issued.papers(record) if options.only else []
    chosen = [find_paper(papers, written) for written in options.only]
    for paper in chosen:
        if options.is_large is not None:
            issued.set_large(record, paper.serial, is_large=options.is_large)
    return [paper.label for paper in chosen] or None


def _print(
    record: Record,
    exam: Exam,
    papers: Sequence[IssuedPaper],
    added: Sequence[str],
    only: Sequence[str] | None,
    meanwhile: Callable[[], object],
) -> tuple[Printed | None, Path | None]:
    ready = to_print(record, exam, papers)
    if missing_tex():
        return None, write_overleaf(exam, record.code, ready, record.folder)
    printed = print_class(
        exam, record.code, ready, record.folder, added, None if only is None else {*only, *added}, meanwhile
    )
    for paper in papers:
        if paper.label in printed.question_pages:
            issued.set_question_pages(record, paper, printed.question_pages[paper.label])
    return printed, None
