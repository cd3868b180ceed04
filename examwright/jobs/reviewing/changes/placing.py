"""Whose pages and papers these are: what is in doubt, and storing the answer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from examwright.exchange.rosters import Assignment
from examwright.exchange.students import StudentFinder
from examwright.faults import InputError, Place
from examwright.grader.collating.returns import Filing, Page
from examwright.grader.collating.seating import Seat
from examwright.jobs.grading.assign import give_papers, has_roster, student_for
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.changes.stamps import require_last
from examwright.jobs.reviewing.queue import rival_copies
from examwright.jobs.reviewing.session import Changed, Edit
from examwright.jobs.reviewing.snapshot import ClassSnapshot, load_snapshot
from examwright.jobs.reviewing.words import say
from examwright.record import issued, returned
from examwright.record.opening import Record

_HERE = Place("review")


@dataclass(frozen=True)
class Stray:
    """`page`: it has no code, or may be of a photocopy. `rivals`: not all of a student's sheets are theirs.

    `paper`: nobody is known to have sat it. `student`: they have no paper.
    """

    kind: Literal["page", "rivals", "paper", "student"]
    why: str
    pages: Sequence[Page]
    seat: Seat | None = None

    @property
    def name(self) -> str:
        return self.pages[0].where if self.seat is None else self.seat.id

    @property
    def id(self) -> str:
        return f"{self.kind} {self.pages[0].id if self.seat is None else self.seat.id}"


@dataclass(frozen=True)
class Placing:
    """Where a marker put a page. With no student and no discarding, it goes back where its code says."""

    page: int
    seen: int  # the id of its last filing, or 0
    student: str = ""  # or the label of a paper that is nobody's yet
    name: str = ""  # of a student who is not on the roster
    question: str | None = None
    is_discarded: bool = False


@dataclass(frozen=True)
class Giving:
    paper: int
    seen: int  # the id of its last assignment, or 0
    student: str
    name: str = ""


def strays(snapshot: ClassSnapshot) -> Iterator[Stray]:
    for page in snapshot.unplaced:
        yield Stray("page", say("no_code"), [page])
    yield from filter(None, (snapshot.once(_stray_of, outcome) for outcome in snapshot.sat))


def _stray_of(_: ClassSnapshot, outcome: MarkedStudent) -> Stray | None:
    sitting, seat = outcome.sitting, outcome.sitting.seat
    sheets = [page for page in seat.pages if page.is_sheet]
    if seat.paper is None:
        return Stray("student", sitting.hold, seat.pages, seat)
    if len({page.paper for page in sheets}) > 1:
        return Stray("rivals", sitting.hold, sheets, seat)
    if twins := rival_copies(sitting):
        why = say("rivals_differ")
        return Stray("rivals", why, [page for page in twins if page.page == twins[0].page], seat)
    if seat.unsure:
        return Stray("page", sitting.hold, seat.unsure[:1], seat)
    if sitting.hold or (seat.is_stand_in and seat.paper.kind != "variant"):
        return Stray("paper", sitting.hold or say("unassigned"), sheets, seat)
    return None


def place_page(placing: Placing, edit: Edit) -> Changed:
    record, snapshot = edit.record, edit.before
    page = snapshot.page(placing.page)
    require_last(snapshot.filed.get(page.id), placing.seen, say("place_of", source=page.where))
    if placing.question not in (None, *(question.label for question in snapshot.exam.questions)):
        raise InputError(None, f"there is no question {placing.question}", "Load the page again.")
    returned.add_filing(record, page.id, _filing(record, snapshot, page, placing))
    return Changed(load_snapshot(record, snapshot))


def placing_back(before: ClassSnapshot, after: ClassSnapshot, page: int) -> Placing:
    """The filing that puts a page where it was."""
    was = before.filings.get(page, Filing())
    holders = (name for name, seat in before.seats.items() if before.pages[page] in seat.pages)
    student = next(holders, "") if was.student or was.paper else ""
    return Placing(
        page, after.filed[page].id if page in after.filed else 0, student, "", was.question, was.is_discarded
    )


def _filing(record: Record, snapshot: ClassSnapshot, page: Page, placing: Placing) -> Filing:
    if placing.is_discarded or not placing.student:
        return Filing(is_discarded=placing.is_discarded)
    outcome = snapshot.outcomes.get(placing.student)
    if outcome and outcome.sitting.seat.is_stand_in and (paper := outcome.sitting.seat.paper):
        if page.is_sheet and page.paper != paper.serial:
            raise InputError(None, f"this sheet is not of paper {paper.label}", "Give it to a student.")
        return Filing(question=placing.question, paper=paper.serial)
    wanted = Assignment("", placing.student, placing.name, _HERE)
    is_listed = has_roster(list(snapshot.papers.values()))
    student = student_for(record, StudentFinder(issued.students(record)), wanted, is_listed=is_listed)
    return Filing(student.id, placing.question)


def give_paper(giving: Giving, edit: Edit) -> Changed:
    """The warnings name anyone who is left with no paper."""
    record, snapshot = edit.record, edit.before
    if (paper := snapshot.papers.get(giving.paper)) is None:
        raise InputError(None, f"there is no paper {giving.paper}", "Load the page again.")
    require_last(snapshot.assigned.get(paper.serial), giving.seen, say("sitter_of", label=paper.label))
    given = give_papers(record, [Assignment(paper.label, giving.student, giving.name, _HERE)])
    return Changed(load_snapshot(record, snapshot), given.warnings)
