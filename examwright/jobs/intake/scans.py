"""Taking in scans and filled PDFs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from examwright.faults import Fault, InputError, Place
from examwright.generator.geometry import Layout
from examwright.grader.collating.returns import Fate, Page
from examwright.grader.marking.marks import Answer
from examwright.jobs.intake.given_files import GivenFile
from examwright.record import issued, returned
from examwright.record.opening import Record
from examwright.scans.pages import ScannedBox, ScannedPage


@dataclass
class Scanned:
    added: int = 0
    known: int = 0  # taken in before
    blank: int = 0
    foreign: list[str] = field(default_factory=list)  # where the pages of other exams are
    fates: list[Fate] = field(default_factory=list)
    repeated: list[int] = field(default_factory=list)  # the ids of the pages that were taken in before


def take_scans(record: Record, files: Sequence[GivenFile]) -> Scanned:
    """A file that cannot be read is refused by name, and the others are still taken."""
    scanned = Scanned()
    if not files:
        return scanned
    stored = issued.layouts(record)
    layouts = {
        (printing.number, paper.serial): stored[printing.layout]
        for paper in issued.papers(record)
        for printing in paper.printings
    }
    in_force = {page.id for page in returned.pages(record)}
    labels = {paper.serial: paper.label for paper in issued.papers(record)}
    for name, page in _read(files, record.code, layouts):
        if isinstance(page, Fault):
            where = page.place.page if page.place else None
            scanned.fates.append(Fate(name, where, "refused", page.problem, page.remedy))
            continue
        own, number = _page(name, page), returned.page_id(record, page.digest)
        fate = Fate(own.file, own.number, "read")
        if page.is_blank:
            scanned.blank += 1
            fate = fate._replace(fate="blank")
        elif page.code and (
            page.code.exam != record.code or (page.code.printing, page.code.paper) not in layouts
        ):
            scanned.foreign.append(own.where)
            why = "is of a build that was undone" if page.code.exam == record.code else "is from another exam"
            fate = fate._replace(fate="foreign", why=why, remedy="Grade it in its own exam's folder.")
        elif number is not None and number in in_force:
            scanned.known += 1
            scanned.repeated.append(number)
            fate = fate._replace(fate="duplicate")
        else:
            answers = [(written.box, _answer(written)) for written in page.written]
            in_force.add(returned.add_page(record, own, page.digest, page.image, answers))
            scanned.added += 1
        scanned.fates.append(fate)
        for code in page.glimpses:
            paper = f"paper {labels.get(code.paper)}" if code.exam == record.code else "another exam"
            why = f"also shows a corner of an answer sheet of {paper}, too little to read"
            scanned.fates.append(
                fate._replace(fate="skipped", why=why, remedy="Check that it has a scan of its own.")
            )
    return scanned


def _read(
    files: Sequence[GivenFile], exam: str, layouts: Mapping[tuple[int, int], Layout]
) -> Iterator[tuple[str, ScannedPage | Fault]]:
    """Each page or fault with its file's name, as a file from a zip has a path that means nothing."""
    from examwright.scans.intake import read_files

    names = {str(file.path): file.name for file in files}
    try:
        for each in read_files([file.path for file in files], exam, layouts):
            place = each.place if isinstance(each, Fault) else Place(each.file)
            yield names[place.file] if place else "", each
    except InputError as error:
        place, problem, remedy = error.fault.place, error.fault.problem, error.fault.remedy
        raise InputError(place and Place(names.get(place.file, place.file)), problem, remedy) from error


def _page(file: str, page: ScannedPage) -> Page:
    code = page.code
    return Page(
        id=0,
        file=file,
        number=page.number,
        paper=code.paper if code else None,
        printing=code.printing if code else None,
        page=code.page if code else None,
        is_sheet=code is not None and code.is_sheet,
        is_aligned=page.is_aligned,
        written_id=page.written_id,
        has_id=bool(page.written_id) or page.id_doubt,
    )


def _answer(own: ScannedBox) -> Answer:
    others, odds = tuple(own.alternatives), tuple(float(f"{each:.2g}") for each in own.alternatives.values())
    return Answer(own.text, not own.is_typed, own.doubt, others, own.rivals, own.is_shaky, odds=odds)
