"""The feedback PDFs, and the files by which they go back to the students."""

import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from examwright.context import progress
from examwright.exchange.tables.writing import CellValue, csv_bytes
from examwright.faults import Fault
from examwright.generator.exam import Exam
from examwright.generator.geometry import Layout
from examwright.grader.collating.returns import Page
from examwright.grader.collating.seating import Seat
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import out_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.printing.ledger import Ledger
from examwright.jobs.printing.names import file_stems
from examwright.jobs.printing.press import Order, Press, batch_size
from examwright.jobs.tables.results import FEEDBACK, RESULTS
from examwright.record import issued, returned
from examwright.record.comments import Comment, comments
from examwright.record.opening import Record, reading
from examwright.saving import remove, replacing, save
from examwright.templates.content.scripts import PlacedText, ScannedPage
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.paper.booklet import Stationery
from examwright.templates.paper.feedback import FeedbackWriter

MAIL_MERGE = f"{RESULTS}/mail-merge.csv"
MOODLE_ZIP = f"{RESULTS}/moodle-feedback.zip"
_BATCH_WITH_SCANS = 25  # as a batch's pictures are all in memory


class _Pictures(Mapping[str, Drawing | Image]):
    """The exam's figures, and the scanned pages, which stay in the record until their batch is sent."""

    def __init__(self, record: Record, figures: Mapping[str, Drawing | Image]) -> None:
        self._record, self._figures = record, figures
        self._pages: dict[str, int] = {}

    def include(self, page: Page) -> str:
        name = f"{self._record.code}-{page.id}.jpg"
        self._pages[name] = page.id
        return name

    def __getitem__(self, name: str) -> Drawing | Image:
        if name in self._pages:
            with reading(self._record.folder) as record:  # The press may ask from another thread.
                return Image(name, returned.picture(record, self._pages[name]) or b"")
        return self._figures[name]

    def __iter__(self) -> Iterator[str]:
        return iter([*self._figures, *self._pages])

    def __len__(self) -> int:
        return len(self._figures) + len(self._pages)


def feedback_files(record: Record, outcomes: Sequence[MarkedStudent]) -> dict[str, str]:
    """The path in the exam's folder for everyone who could have one, with the stems that papers have."""
    names = [paper.label for paper in issued.papers(record)] + [outcome.id for outcome in outcomes]
    return {name: f"{FEEDBACK}/{stem}.pdf" for name, stem in file_stems(names).items()}


def scanned_pages(
    seat: Seat,
    layouts: Mapping[int, Layout],
    said: Mapping[int, Sequence[Comment]],
    name_of: Callable[[Page], str],
) -> Iterator[ScannedPage]:
    """A student's script, the answer sheets first."""
    paper = seat.paper
    printed_with = (
        {(paper.serial, own.number): layouts[own.layout] for own in paper.printings} if paper else {}
    )
    for page in sorted(seat.pages, key=lambda page: (not page.is_sheet, page.page or 0)):
        layout = printed_with.get((page.paper or 0, page.printing or 0))
        placed = [PlacedText(each.x, each.y, each.text) for each in said.get(page.id, ())]
        yield ScannedPage(page, name_of(page), layout if page.is_sheet and page.is_aligned else None, placed)


def print_feedback(
    record: Record,
    exam: Exam,
    sat: Sequence[MarkedStudent],
    files: Mapping[str, str],
    *,
    with_solutions: bool,
) -> tuple[int, list[Fault]]:
    """Gives how many PDFs were made afresh, and any warnings."""
    stationery, ledger = Stationery(exam), Ledger(record.folder, "feedback")
    feedback = FeedbackWriter(stationery, with_solutions=with_solutions)
    pictures = _Pictures(record, stationery.pictures)
    press = Press(ledger, pictures)

    layouts, said = issued.layouts(record), comments(record)

    def order(outcome: MarkedStudent) -> Order:
        scans = list(scanned_pages(outcome.sitting.seat, layouts, said, pictures.include))
        return Order(files[outcome.id], feedback.document(outcome.sitting, outcome.result, scans))

    for file in {*ledger.entries, *files.values()} - {files[outcome.id] for outcome in sat}:
        ledger.entries.pop(file, None)
        remove(record.folder / FEEDBACK / Path(file).name)
    size = _BATCH_WITH_SCANS if any(outcome.sitting.seat.pages for outcome in sat) else batch_size(len(sat))
    with progress("Typesetting feedback", len(sat)) as advance:
        press.run(map(order, sat), size, advance)
    ledger.sweep(stationery.pictures)
    return press.typeset, list(press.warnings)


def write_mail_merge(
    folder: Path, exam: Exam, complete: Iterable[MarkedStudent], files: Mapping[str, str]
) -> None:
    """A mail program needs each attachment's whole path."""
    header = ("student", "name", "email", "total", "out_of", "grade", "attachment")
    rows: list[Sequence[CellValue]] = [
        (
            outcome.id,
            outcome.sitting.seat.student.name,
            outcome.sitting.seat.student.email,
            printed(total),
            printed(out_of(exam)),
            outcome.result.grade,
            str(folder.resolve() / files[outcome.id]),
        )
        for outcome in complete
        if (total := outcome.result.total) is not None
    ]
    save(folder / MAIL_MERGE, csv_bytes(header, rows))


def write_moodle_zip(folder: Path, files: Mapping[str, str]) -> None:
    """`files` gives each PDF's path in the exam's folder, by its name in the zip."""
    with (
        replacing(folder / MOODLE_ZIP) as draft,
        zipfile.ZipFile(draft, "w", strict_timestamps=False) as packed,
    ):
        for name, file in files.items():
            packed.write(folder / file, name)
