"""Printing a class: each student's paper and key, the files for the copier, and the sign-in lists."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from examwright.context import progress
from examwright.faults import Fault
from examwright.generator.exam import Exam
from examwright.jobs.printing.batch import Coding
from examwright.jobs.printing.copier import Copy
from examwright.jobs.printing.ledger import Ledger
from examwright.jobs.printing.papers import printable, stems_of
from examwright.jobs.printing.piles import Piles, piles_of
from examwright.jobs.printing.press import Order, Press, batch_size
from examwright.jobs.printing.rooms import by_room, sign_in_lists
from examwright.templates.paper.booklet import Booklets, Paper, Stationery
from examwright.templates.paper.worked_key import KeyWriter

LEDGER = "papers"
_PAPERS_DRAWN_AHEAD = 20  # so many show most of the figures that a class has
_SIGN_IN = "sign-in.pdf"


@dataclass(frozen=True)
class PrintedClass:
    question_pages: Mapping[str, int]  # for each paper, the pages that come before its answer sheet
    pages_each: int  # for the stapler
    files: Mapping[Path, int]  # those for the copier and the hall, with the pages to a staple (0 for a list)
    typeset: int  # how many PDFs were made afresh
    warnings: tuple[Fault, ...]


def print_class(
    exam: Exam,
    exam_code: str,
    papers: Sequence[Paper],
    folder: Path,
    added: Collection[str] = (),
    only: Collection[str] | None = None,
    meanwhile: Callable[[], object] = lambda: None,
) -> PrintedClass:
    """`papers` is the whole class. Those labelled in `added` also go into a file of their own.

    With `only`, just those papers are printed, and the class's files for the copier are left as they are.
    `meanwhile` is called once TeX has all its work, when this process would only wait.
    """
    papers, misprints = printable(papers)
    stationery, ledger, stems = Stationery(exam), Ledger(folder, LEDGER), stems_of(papers)
    rooms = by_room(paper for paper in papers if only is None or paper.label in only)
    chosen = [paper for own in rooms.values() for paper in own]
    press = press_for(stationery, ledger)
    press.draw_ahead(name for paper in chosen[:_PAPERS_DRAWN_AHEAD] for name in stationery.figures(paper))
    booklets = Booklets(stationery, exam_code)
    has_lists = only is None and any(paper.room or paper.seat for paper in papers)

    def coding(paper: Paper) -> Coding:
        return Coding(booklets.code(paper, 1), paper.layout)

    def orders() -> Iterator[Order]:
        # Papers are the quicker to write, so the workers start sooner if they go first.
        for paper in chosen:
            yield Order(f"papers/{stems[paper.label]}.pdf", booklets.document(paper), coding(paper))
        yield from _key_orders(stationery, chosen, stems)
        if has_lists:
            yield Order(_SIGN_IN, sign_in_lists(stationery, rooms))

    def copy(paper: Paper) -> Copy:
        entry = ledger.entries[f"papers/{stems[paper.label]}.pdf"]
        return Copy(ledger.cache / entry.run, range(entry.first, entry.first + entry.pages), coding(paper))

    @cache
    def piles() -> Piles:
        wanted = piles_of(rooms, added) if only is None else {"reprint.pdf": chosen}
        return Piles(ledger, wanted, {paper.label: copy(paper) for paper in chosen})

    with progress("Typesetting papers and keys", 2 * len(chosen) + has_lists) as advance:
        press.run(orders(), batch_size(len(chosen)), advance, meanwhile, after_papers=piles)
    piles().put_in_place()
    files = piles().staples | ({_SIGN_IN: 0} if has_lists else {})
    if only is None:
        _clear_away(ledger, files)
        ledger.sweep(press.pictures.in_use())
    ledger.save()
    return PrintedClass(
        question_pages={paper.label: copy(paper).question_pages for paper in chosen},
        pages_each=next(iter(files.values()), 0),
        files={folder / name: count for name, count in files.items()},
        typeset=press.typeset,
        warnings=(*misprints, *press.warnings),
    )


def print_keys(exam: Exam, papers: Sequence[Paper], folder: Path) -> tuple[Fault, ...]:
    """Bring the keys up to date, and leave the papers as they were issued. Gives any warnings."""
    stationery, (papers, misprints) = Stationery(exam), printable(papers)
    press = press_for(stationery, Ledger(folder, LEDGER))
    with progress("Typesetting keys", len(papers)) as advance:
        press.run(_key_orders(stationery, papers, stems_of(papers)), batch_size(len(papers)), advance)
    return (*misprints, *press.warnings)


def press_for(stationery: Stationery, ledger: Ledger) -> Press:
    """A copy of a stencil has no file, so it is of no use to a template that includes figures by itself."""
    own = (text for name, text in stationery.exam.files.items() if name != "templates/pages.tex")
    return Press(
        ledger, stationery.pictures, uses_stencils=not any(rb"\includegraphics" in text for text in own)
    )


def _key_orders(stationery: Stationery, papers: Sequence[Paper], stems: Mapping[str, str]) -> Iterator[Order]:
    keys = KeyWriter(stationery)
    for paper in papers:
        yield Order(f"keys/{stems[paper.label]}.pdf", keys.document(paper))


def _clear_away(ledger: Ledger, current: Collection[str]) -> None:
    """An earlier build's file for the copier may hold old wording, and must not be printed by mistake."""
    for file in [file for file in ledger.entries if "/" not in file and file not in current]:
        ledger.discard(file)
