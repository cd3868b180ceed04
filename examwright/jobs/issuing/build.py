"""`build`: issue the variants, and write the exam's folder."""

import json
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import astuple, dataclass
from functools import cache, partial
from pathlib import Path

from examwright.exchange.rosters import Roster, read_roster
from examwright.faults import Fault, Place
from examwright.generator.exam import Exam
from examwright.generator.issued import IssuedPaper
from examwright.generator.loading import load_exam, seed_warnings
from examwright.jobs.finding import find_paper
from examwright.jobs.issuing.enrolment import Wanted, check_size, enrol
from examwright.jobs.issuing.new_draws import earlier_draws, issue
from examwright.jobs.issuing.printings import note_printings, to_print
from examwright.jobs.marking.mark_changes import MarkChange, changes
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.printing.batch import print_batch
from examwright.jobs.printing.overleaf import write_overleaf
from examwright.jobs.printing.run import PrintedClass, print_class
from examwright.jobs.schedule import take_extensions
from examwright.jobs.stored_exam import store_exam, stored_exam
from examwright.jobs.tables.blank_tables import BlankTables
from examwright.jobs.tables.keys_table import KEYS, keys_table
from examwright.jobs.tracking.ending import Ending, finish, is_graded
from examwright.jobs.tracking.written import note_typeset
from examwright.record import editions, issued, marks
from examwright.record.opening import Record, changing
from examwright.saving import save_each
from examwright.templates.tex.runner import missing_tex
from examwright.workers import standing_by

_LATE = "papers added last"
_INLINE_REMEDY = 'Install TeX and build again, use answers = "sheet", or type the answers into a table.'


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
    printed: PrintedClass | None
    overleaf: Path | None  # the sources, if there is no TeX here
    changes: Sequence[MarkChange]  # to marks, by a redraw
    warnings: Sequence[Fault]
    ending: Ending


def build(reference: str | Path | None, folder: Path, options: Options) -> Built:
    """With no `reference`, the folder is made again from the exam in its record."""
    with standing_by(print_batch) if options.with_pdf and not options.only else nullcontext():
        return _build(reference, folder, options)


def _build(reference: str | Path | None, folder: Path, options: Options) -> Built:
    edited, wanted = None if reference is None else load_exam(reference), options.wanted
    check_size(wanted)
    roster = read_roster(wanted.roster, wanted.id_column) if wanted.roster else Roster((), ())
    earlier = earlier_draws(options.avoid)
    with changing(folder, "build", create=edited is not None) as record:
        before = stored_exam(record) if editions.latest(record) else None
        exam = edited or stored_exam(record)
        is_edited = before is not None and before.bundle != exam.bundle
        marked = mark_class(record, before) if before and is_graded(record) else None
        warnings = [*exam.warnings, *seed_warnings(exam), *roster.warnings]
        added, notes = enrol(record, wanted, roster.students)
        warnings += take_extensions(record, exam, roster)
        only, blank = _chosen(record, options), BlankTables(record, exam)
        again = only or () if options.redraw else ()
        warnings += notes + issue(record, before, exam, earlier, redraw=options.redraw, again=again)
        if edited:
            store_exam(record, edited)
        only = None if only is None else [*only, *added]
        note_printings(record, exam, only if options.with_pdf and not missing_tex() else ())
        outcomes = None if marked is None else mark_class(record, exam)
        changed = changes(exam, marked or (), outcomes or ())
        _allow(record, exam, changed, is_asked_for=options.redraw)
        papers = issued.papers(record)
        late = _late(record, papers, added)
        make_tables = cache(partial(_tables, blank, exam, papers))  # made while TeX runs, if it does
        printed, overleaf = (
            _print(record, exam, papers, late, only, make_tables) if options.with_pdf else (None, None)
        )
        tables, notes = make_tables()
        warnings += [*notes, *(printed.warnings if printed else ())]
        if overleaf and exam.answers == "inline":
            warnings.append(Fault(Place(str(overleaf)), "its inline boxes cannot be scanned", _INLINE_REMEDY))
        if printed is None or only is not None:
            warnings += _left_as_printed(record, is_edited=is_edited)
        record.commit()
        save_each(folder, tables)
        ending = Ending(record.stored) if outcomes is None else finish(record, exam, outcomes)
    return Built(exam, len(papers), len(added), printed, overleaf, changed, warnings, ending)


def _tables(
    blank: BlankTables, exam: Exam, papers: Sequence[IssuedPaper]
) -> tuple[dict[str, bytes], list[Fault]]:
    tables, notes = blank.to_write()
    return tables | {KEYS: keys_table(exam, papers)}, notes


def _allow(record: Record, exam: Exam, changed: Sequence[MarkChange], *, is_asked_for: bool) -> None:
    """Marks change only when that is asked for, and then each change is listed."""
    if changed and not is_asked_for:
        remedy = "Run `examwright regrade` first, or use --redraw if the answers so far were only a trial."
        raise exam.file.error((), "the edits would change marks that have been given", remedy)
    marks.add_changes(record, map(astuple, changed))


def _late(record: Record, papers: Sequence[IssuedPaper], added: Sequence[str]) -> list[str]:
    """The papers that were added last. They are noted, so that building again does not lose their file."""
    unprinted = [p.label for p in papers if all(each.question_pages is None for each in p.printings)]
    late = unprinted if len(unprinted) < len(papers) else list(added)
    if late and len(late) < len(papers):
        record.set_note(_LATE, json.dumps(late))
    return list(json.loads(record.note(_LATE) or "[]"))


def _left_as_printed(record: Record, *, is_edited: bool) -> list[Fault]:
    """After a build that did not typeset the whole class."""
    papers = issued.papers(record)
    printed = [paper for paper in papers if any(each.question_pages is not None for each in paper.printings)]
    if printed and (is_edited or any(paper.printings[-1].question_pages is None for paper in printed)):
        problem = "holds papers and keys from before the exam was changed"
        return [Fault(Place(str(record.folder)), problem, "Before you print, build all the PDFs again.")]
    return []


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
    late: Sequence[str],
    only: Sequence[str] | None,
    meanwhile: Callable[[], object],
) -> tuple[PrintedClass | None, Path | None]:
    ready = to_print(record, exam, papers)
    if missing_tex():
        return None, write_overleaf(exam, record.code, ready, record.folder)
    printed = print_class(exam, record.code, ready, record.folder, late, only, meanwhile)
    typeset = [paper for paper in papers if paper.label in printed.question_pages]
    for paper in typeset:
        issued.set_question_pages(record, paper, printed.question_pages[paper.label])
    note_typeset(record, typeset)
    return printed, None
