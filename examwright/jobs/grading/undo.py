"""`undo`: take a command back. Nothing is deleted: the record is read as if the command had never run."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from examwright.faults import Fault, InputError
from examwright.generator.exam import Exam
from examwright.grader.collating.returns import Owner
from examwright.jobs.grading.regrade import reprint_keys
from examwright.jobs.marking.mark_changes import MarkChange, changes
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.stored_exam import seats_of, stored_exam
from examwright.jobs.tables.blank_tables import BlankTables
from examwright.jobs.tables.keys_table import KEYS, keys_table
from examwright.jobs.tracking.ending import Ending, finish
from examwright.jobs.tracking.history import Logged, find_command, history_of
from examwright.jobs.tracking.written import HANDED_OUT
from examwright.record import editions, issued, log, returned, rulings
from examwright.record.history import Issuing, issuings
from examwright.record.log import Undoing
from examwright.record.online import ENTERED
from examwright.record.opening import Record, changing
from examwright.saving import save_each


@dataclass(frozen=True)
class Undone:
    target: Logged
    is_redo: bool
    changes: Sequence[MarkChange]
    warnings: Sequence[Fault]
    ending: Ending


def undo(folder: Path, number: int | None = None) -> Undone:
    """With no number, the last command that changed the record."""
    with changing(folder, "undo") as record:
        before = mark_class(record, stored_exam(record)) if editions.latest(record) else []
        target, is_undone = undo_in(record, _last(record) if number is None else number)
        logged, warnings = find_command(history_of(record), target), list(_cautions(record, target))
        if editions.latest(record) is None:
            record.commit()
            return Undone(logged, False, (), warnings, Ending(record.stored))
        exam = stored_exam(record)
        outcomes = mark_class(record, exam)
        writers = [_reissue(record, exam, warnings)] if target in issuings(record) else []
        ending = finish(record, exam, outcomes, writers=writers)
    return Undone(logged, not is_undone, changes(exam, before, outcomes), warnings, ending)


def undo_in(record: Record, number: int) -> Undoing:
    """Takes a command back, or redoes what an undo took back. The caller marks again."""
    commands, undoings = {each.number: each for each in log.commands(record)}, log.undoings(record)
    if number not in commands:
        raise InputError(None, f"the history has no number {number}", "`examwright history` lists them.")
    target, was_undone = undoings.get(number, Undoing(number, False))
    name = f"{target} ({commands[target].what})"
    if target in _handed_out(record):
        problem = f"{name} wrote files to hand out, and that cannot be undone"
        raise InputError(None, problem, "Put the marks right, and run it again.")
    if target in rulings.commands(record, ENTERED):
        problem = f"{name} took in what students had submitted, and they have receipts for it"
        raise InputError(None, problem, "Use override, or set a student's work aside with grade --absent.")
    if commands[target].is_undone != was_undone:
        last = max(own for own, each in undoings.items() if each.target == target)
        problem = f"{name} has been {'redone' if was_undone else 'undone'} already"
        raise InputError(None, problem, f"To reverse that, undo {last}.")
    undoing = Undoing(target, not was_undone)
    obstacle = _later_issuing(record, target) or _answered(record, target)
    if not obstacle:
        log.add_undoing(record, undoing)
        obstacle = _orphan(record, target)
    if obstacle:
        other, why = obstacle
        problem = f"{name} cannot be {'redone' if was_undone else 'undone'}, as {why}"
        remedy = (
            "Run the command again instead."
            if other in (0, target)
            else f"Undo {other} ({commands[other].what}) first."
        )
        raise InputError(None, problem, remedy)
    return undoing


def _handed_out(record: Record) -> set[int]:
    return rulings.commands(record, HANDED_OUT)


def _last(record: Record) -> int:
    lasting = _handed_out(record) | rulings.commands(record, ENTERED)
    return max((each.number for each in log.commands(record) if each.number not in lasting), default=0)


_Obstacle = tuple[int, str] | None  # the command that is in the way, and why


def _later_issuing(record: Record, target: int) -> _Obstacle:
    """Papers are drawn for the exam as it then was, so the two are taken back in order."""
    found, undone = issuings(record), log.undone(record)
    later = (
        [number for number in found if number > target and number not in undone] if target in found else []
    )
    if clashing := [number for number in later if found[number].papers or found[target].papers]:
        return max(clashing), "the exam or its papers have been changed since"
    return None


def _answered(record: Record, target: int) -> _Obstacle:
    """Answers that came in after a build are to the papers as that build left them."""
    papers = issuings(record).get(target, Issuing(set(), False)).papers
    if not papers:
        return None
    seats = seats_of(record, returned.returns(record))
    owners = {owner for seat in seats if seat.paper and seat.paper.serial in papers for owner in seat.owners}
    later = [command for command, owner in _returned(record) if command > target and owner in owners]
    return (max(later), "its papers have answers") if later else None


def _orphan(record: Record, target: int) -> _Obstacle:
    """Something in force that is about a student or a paper that no longer is."""
    papers, undone = issued.papers(record), log.undone(record)
    known = {
        *(Owner(paper=each.serial) for each in papers),
        *(Owner(each.id) for each in issued.students(record)),
    }
    printings = {(paper.serial, each.number) for paper in papers for each in paper.printings}
    returns = returned.returns(record)
    about = [
        *_returned(record),
        *(
            (sat.command, owner)
            for sat in returns.assignments
            for owner in (Owner(sat.student), Owner(paper=sat.paper))
        ),
        *(
            (returns.filed_at[page], Owner(each.student))
            for page, each in returns.filings.items()
            if each.student
        ),
        *((target, Owner(paper.label)) for paper in papers if paper.kind == "named"),
        *(
            (n, Owner(paper=serial))
            for n, each in issuings(record).items()
            if n not in undone
            for serial in each.papers
        ),
    ]
    orphans = [command for command, owner in about if owner not in known]
    orphans += (
        page.command for page in returns.pages if page.paper and (page.paper, page.printing) not in printings
    )
    orphans += [target] if papers and editions.latest(record) is None else []
    return (max(orphans), "answers or decisions would be left with no student or paper") if orphans else None


def _returned(record: Record) -> Iterator[tuple[int, Owner]]:
    """Every typed answer, page and decision in force: its command, and whose it is."""
    returns = returned.returns(record)
    yield from (
        (each.command, each.owner)
        for each in returned.entries(record)
        if each.page is None and not each.blank
    )
    yield from ((page.command, Owner(paper=page.paper)) for page in returns.pages if page.paper)
    yield from ((each.command, each.owner) for each in returns.decisions)


def _cautions(record: Record, target: int) -> Iterator[Fault]:
    found, undone = issuings(record), log.undone(record)
    if target in undone and max(_handed_out(record), default=0) > target:
        yield Fault(
            None, "feedback and gradebook files that were handed out since cannot be undone", "Send new ones."
        )
    if target not in found:
        return
    if found[target].papers and target in undone:
        yield Fault(
            None, "papers that were printed or handed out cannot be undone", "Do not use those of that build."
        )
    if later := [number for number in found if number > target and number not in undone]:
        yield Fault(None, f"the exam stays as {max(later)} took it in", "Undo that too, to change it.")
    elif target in undone and target <= log.last_of_format_1(record) and not found[target].papers:
        yield Fault(
            None, "release 1.0.0 did not keep the earlier marks", "They were made again by today's rules."
        )


def _reissue(record: Record, exam: Exam, warnings: list[Fault]) -> Callable[[], None]:
    """Makes the keys again, and gives what will write the tables."""
    papers = issued.papers(record)
    tables, notes = BlankTables(record, exam).to_write()
    warnings += [*notes, *reprint_keys(record, exam, papers)]
    return partial(save_each, record.folder, tables | {KEYS: keys_table(exam, papers)})
