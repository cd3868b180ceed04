"""The whole class as the record had it at one moment."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from examwright.faults import InputError
from examwright.generator.exam import Exam
from examwright.generator.geometry import Layout
from examwright.generator.issued import IssuedPaper
from examwright.grader.collating.returns import Filing, Page
from examwright.grader.collating.seating import Seat, unplaced
from examwright.jobs.marking.marked_class import MarkedStudent, mark_class
from examwright.jobs.marking.questions import Rulings, marking_rulings
from examwright.jobs.mistakes.finding import group_rulings
from examwright.jobs.reviewing.changes.appealing import OpenAppeals, open_appeals
from examwright.jobs.stored_exam import seats_of, stored_exam
from examwright.record import issued, log, returned
from examwright.record.comments import Comment, comments
from examwright.record.log import LastChange
from examwright.record.opening import Record
from examwright.record.rulings import Ruling

Worked = TypeVar("Worked")


@dataclass(frozen=True)
class ClassSnapshot:
    revision: int  # the last command that it takes in
    exam: Exam
    seats: Mapping[str, Seat]
    outcomes: Mapping[str, MarkedStudent]  # by seat; a spare that nobody used has none
    papers: Mapping[int, IssuedPaper]  # by serial
    layouts: Mapping[int, Layout]
    pages: Mapping[int, Page]
    unplaced: Sequence[Page]
    filings: Mapping[int, Filing]  # by page
    filed: Mapping[int, LastChange]  # by page
    assigned: Mapping[int, LastChange]  # by paper
    comments: Mapping[int, Sequence[Comment]]  # by page
    rulings: Rulings  # those that change how a question is marked
    group_rulings: Sequence[Ruling]  # on shared mistakes, accepted or not
    appeals: OpenAppeals
    _worked: dict[tuple[object, ...], tuple[MarkedStudent, Any]] = field(default_factory=dict)

    @cached_property
    def sat(self) -> list[MarkedStudent]:
        return [outcome for outcome in self.outcomes.values() if outcome.sitting.has_sat]

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each script's number, by seat. It stands for the student where names are hidden."""
        return {outcome.id: number for number, outcome in enumerate(self.sat, 1)}

    @cached_property
    def free_seats(self) -> list[Seat]:
        """The papers that are nobody's, and that nothing has come back from."""
        return [seat for name, seat in self.seats.items() if seat.is_stand_in and name not in self.numbers]

    def outcome(self, seat: str) -> MarkedStudent:
        if seat not in self.outcomes:
            raise InputError(None, f"there is no student or paper {seat} now", "Look in the class table.")
        return self.outcomes[seat]

    def page(self, number: int) -> Page:
        if number not in self.pages:
            raise InputError(None, f"there is no scanned page {number}", "Load the page again.")
        return self.pages[number]

    def layout_of(self, page: Page) -> Layout | None:
        """The layout that a page of an answer sheet was printed with, if its picture was aligned to it."""
        if page.paper is None or not page.is_aligned:
            return None
        printing = next(each for each in self.papers[page.paper].printings if each.number == page.printing)
        return self.layouts[printing.layout]

    def once(self, work: Callable[..., Worked], outcome: MarkedStudent, *more: str) -> Worked:
        """`work(self, outcome, *more)`, kept until that student's marks change or any page moves."""
        key = (work, outcome.id, *more)
        known = self._worked.get(key)
        if known is None or known[0] is not outcome:
            known = self._worked[key] = (outcome, work(self, outcome, *more))
        worked: Worked = known[1]
        return worked


def load_snapshot(record: Record, before: ClassSnapshot | None = None) -> ClassSnapshot:
    """If only pages and papers have moved since `before`, just the seats that they touch are marked again."""
    exam, returns = stored_exam(record), returned.returns(record)
    seats = {seat.id: seat for seat in seats_of(record, returns)}
    if before is None:
        outcomes = {outcome.id: outcome for outcome in mark_class(record, exam)}
    else:
        refiled = {page for page, _ in returns.filings.items() ^ before.filings.items()}
        moved = [
            name
            for name, seat in seats.items()
            if seat != before.seats.get(name) or any(page.id in refiled for page in seat.pages)
        ]
        outcomes = _marked_again(record, before, seats, moved)
    return ClassSnapshot(
        revision=log.last_command(record),
        exam=exam,
        seats=seats,
        outcomes=outcomes,
        papers={paper.serial: paper for paper in issued.papers(record)},
        layouts=issued.layouts(record),
        pages={page.id: page for page in returns.pages},
        unplaced=unplaced(returns),
        filings=returns.filings,
        filed=log.last_filings(record),
        assigned=log.last_assignments(record),
        comments=comments(record),
        rulings=marking_rulings(record, exam),
        group_rulings=group_rulings(record),
        appeals=open_appeals(record),
    )


def with_seats_marked(record: Record, before: ClassSnapshot, seats: Collection[str]) -> ClassSnapshot:
    """After decisions about those students. It is many times quicker than loading the class."""
    outcomes = _marked_again(record, before, before.seats, seats)
    return replace(before, revision=log.last_command(record), outcomes=outcomes)


def with_comments(record: Record, before: ClassSnapshot) -> ClassSnapshot:
    return replace(before, revision=log.last_command(record), comments=comments(record))


def _marked_again(
    record: Record, before: ClassSnapshot, seats: Mapping[str, Seat], changed: Collection[str]
) -> dict[str, MarkedStudent]:
    known = {seat: outcome for seat, outcome in before.outcomes.items() if seat not in changed}
    known |= {
        each.id: each for each in mark_class(record, before.exam, only=[seats[name] for name in changed])
    }
    return {seat: known[seat] for seat in seats if seat in known}
