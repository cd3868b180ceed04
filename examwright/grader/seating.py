"""Who sat which paper, and which pages are theirs."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from examwright.generator.issued import IssuedPaper, Student, natural_order
from examwright.grader.returns import Filing, Owner, Page, Returns

SameId = Callable[[str, str], bool]


@dataclass(frozen=True)
class Seat:
    """A student with their paper, or a paper that stands for whoever sat it."""

    student: Student
    paper: IssuedPaper | None
    owners: tuple[Owner, ...]  # whose typed answers and decisions are this seat's
    pages: tuple[Page, ...]
    hold: str  # why no total can be given until a person has said whose paper it is

    @property
    def id(self) -> str:
        return self.student.id

    @property
    def is_stand_in(self) -> bool:
        return Owner(self.id) not in self.owners


def holders(papers: Iterable[IssuedPaper], assignments: Iterable[tuple[int, str]]) -> dict[int, str]:
    """Who has each paper. To be given a paper is to give up the one before."""
    holder = {paper.serial: paper.label for paper in papers if paper.kind == "named"}
    held = {student: serial for serial, student in holder.items()}
    for serial, student in assignments:
        if holder.get(held.get(student, 0)) == student:
            del holder[held[student]]
        holder[serial], held[student] = student, serial
    return holder


def seats(
    students: Sequence[Student], papers: Sequence[IssuedPaper], returns: Returns, is_same: SameId
) -> list[Seat]:
    """One for each student and one for each paper that is nobody's, in the order of their IDs."""
    by_serial = {paper.serial: paper for paper in papers}
    holder = holders(papers, returns.assignments)
    held = {student: serial for serial, student in holder.items()}
    confirmed = {serial for serial, _ in returns.assignments}
    pages = _pages_by_owner(returns.pages, returns.filings)
    found = []
    for student in students:
        serial = held.get(student.id)
        own = [] if serial is None else pages[Owner(paper=serial)]
        hold = "" if serial in confirmed else _other_id(own, student, is_same)
        filed = pages[Owner(student.id)]
        # A sheet that a person filed here may be a photocopy of another paper.
        sat = {page.paper for page in (*own, *filed) if page.is_sheet and page.paper is not None}
        if len(sat) > 1:
            hold = "Has answer sheets of two different papers. Discard one, or give it to another student."
        elif sat - {serial}:
            serial, own = None, []
        paper = by_serial.get(serial or min(sat, default=0))
        owners = (Owner(student.id),) if serial is None else (Owner(student.id), Owner(paper=serial))
        found.append(Seat(student, paper, owners, (*own, *filed), hold))
    taken = {student.id for student in students}
    for paper in papers:
        if paper.serial not in holder:
            owner = Owner(paper=paper.serial)
            label = f"paper-{paper.label}" if paper.label in taken else paper.label
            found.append(
                Seat(Student(label, ""), paper, (owner,), tuple(pages[owner]), _whose(paper, pages[owner]))
            )
    return sorted(found, key=lambda seat: natural_order(seat.id))


def _pages_by_owner(pages: Iterable[Page], filings: Mapping[int, Filing]) -> defaultdict[Owner, list[Page]]:
    found = defaultdict(list)
    for page in pages:
        filing = filings.get(page.id, Filing())
        if not filing.is_discarded:
            owner = Owner(filing.student) if filing.student else Owner(paper=filing.paper or page.paper)
            found[owner].append(page)
    return found


def unplaced(returns: Returns) -> list[Page]:
    """Pages with no code that could be read, which nobody has filed yet."""
    return _pages_by_owner(returns.pages, returns.filings)[Owner()]


def _other_id(pages: Iterable[Page], student: Student, is_same: SameId) -> str:
    for page in pages:
        if page.has_id and not is_same(page.written_id, student.id):
            written = f"the ID {page.written_id}" if page.written_id else "an ID"
            return (
                f"{page.where} has {written} written on it, which is not the printed one. Assign the paper."
            )
    return ""


def _whose(paper: IssuedPaper, pages: Sequence[Page]) -> str:
    if paper.kind == "named":
        return f"{paper.label} sat another paper, and nobody is assigned to this one. Assign it."
    if paper.kind == "variant":
        return ""
    return _other_id(pages, Student(paper.label, ""), lambda written, printed: False)
