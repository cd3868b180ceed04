"""Whose a page or a paper is likely to be."""

from collections import defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from examwright.exchange.students import loose_key
from examwright.grader.collating.returns import Page
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.jobs.reviewing.words import say

_LIKENESS = 0.7  # of two IDs: two wrong digits in eight pass
_MOST_WITHOUT_SHEETS = 6  # so that the neighbours are still in sight


class Likely(NamedTuple):
    seat: str
    why: str
    is_sure: bool = False  # enough for Enter alone to choose them


def likely_sitters(snapshot: ClassSnapshot, pages: Iterable[Page]) -> list[Likely]:
    """The students whose IDs are most like those written on the pages."""
    by_digits = defaultdict(list)  # only digits can be read from the ID cells
    for seat in snapshot.seats.values():
        if not seat.is_stand_in:
            by_digits[loose_key("".join(filter(str.isdigit, seat.id)))].append(seat.id)
    found: dict[str, str] = {}
    as_written = say("id_as_written")
    for written in dict.fromkeys(page.written_id for page in pages if page.written_id):
        for near in get_close_matches(loose_key(written), by_digits, cutoff=_LIKENESS):
            why = as_written if near == loose_key(written) else say("id_close", written=written)
            found |= {student: why for student in by_digits[near] if student not in found}
    return [Likely(seat, why, len(found) == 1 or why == as_written) for seat, why in found.items()]


def likely_owners(snapshot: ClassSnapshot, page: Page) -> list[Likely]:
    """By the ID written on it. With none, it may be somebody's missing sheet, or a neighbour's working."""
    if found := likely_sitters(snapshot, [page]):
        return found
    beside = _neighbours(snapshot, page)
    lacking = [each for each in snapshot.outcomes.values() if lacks_sheets(each)]
    lacking.sort(key=lambda each: (each.id not in beside, not each.sitting.has_sat))
    whys = {each.id: _lack(each) for each in lacking[:_MOST_WITHOUT_SHEETS]}
    whys |= {seat: "; ".join(filter(None, (whys.get(seat), why))) for seat, why in beside.items()}
    return [Likely(seat, why, len(whys) == 1) for seat, why in whys.items()]


def lacks_sheets(outcome: MarkedStudent) -> bool:
    sitting = outcome.sitting
    return not sitting.seat.is_stand_in and (bool(sitting.missing) or not sitting.has_sat)


def _lack(outcome: MarkedStudent) -> str:
    has_some = any(page.is_sheet for page in outcome.sitting.seat.pages)
    return say("lacks_page" if has_some else "lacks_sheet")


def _neighbours(snapshot: ClassSnapshot, page: Page) -> dict[str, str]:
    sides = {page.number - 1: "has_page_before", page.number + 1: "has_page_after"}
    beside = sorted(
        (other.number, outcome.id)
        for outcome in snapshot.sat
        for other in outcome.sitting.seat.pages
        if other.file == page.file and other.number in sides
    )
    return {seat: say(sides[number]) for number, seat in beside}
