"""Pages and papers whose owner is in doubt, and the people that they can be given to."""

from examwright.grader.collating.returns import Page
from examwright.jobs.grading.assign import has_roster
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.changes.placing import Stray, strays
from examwright.jobs.reviewing.owners import Likely, lacks_sheets, likely_owners, likely_sitters
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.jobs.reviewing.words import say
from examwright.web.instructor.views.common import Json, page_json, paper_json, person


def papers(snapshot: ClassSnapshot, index: int, item: str) -> Json:
    """Only one stray is given in full: the `item`, or else the one at `index`, or else the last."""
    every = list(strays(snapshot))
    index = next((n for n, each in enumerate(every) if each.id == item), max(min(index, len(every) - 1), 0))
    seats = [outcome.sitting.seat for outcome in snapshot.outcomes.values()]
    holders = {seat.paper.serial: seat for seat in seats if seat.paper and not seat.is_stand_in}
    return {
        "revision": snapshot.revision,
        "strays": [{"kind": each.kind, "name": each.name} for each in every],
        "index": index,
        "stray": _stray(snapshot, every[index]) if every else None,
        "has_roster": has_roster(list(snapshot.papers.values())),
        "people": [snapshot.once(_person, outcome) for outcome in snapshot.outcomes.values()],
        "papers": [
            paper_json(snapshot, paper) | {"holder": holders[serial].id if serial in holders else ""}
            for serial, paper in snapshot.papers.items()
        ],
        "discarded": [
            page_json(snapshot, snapshot.pages[page]) | {"by": snapshot.filed[page].who}
            for page, filing in snapshot.filings.items()
            if filing.is_discarded
        ],
    }


def _person(_: ClassSnapshot, outcome: MarkedStudent) -> Json:
    seat = outcome.sitting.seat
    return person(seat) | {
        "is_paper": seat.is_stand_in,
        "has_sheets": any(page.is_sheet for page in seat.pages),
        "lacks_sheets": lacks_sheets(outcome),
    }


def _stray(snapshot: ClassSnapshot, stray: Stray) -> Json:
    seat = stray.seat
    likely = likely_sitters(snapshot, stray.pages)
    if (
        seat
        and stray.kind == "paper"
        and not seat.is_stand_in
        and all(each.seat != seat.id for each in likely)
    ):
        likely.append(Likely(seat.id, say("printed_name")))
    paper = seat and seat.paper and paper_json(snapshot, seat.paper)
    pages = [page_json(snapshot, page) for page in stray.pages]
    return {
        "item": stray.id,
        "state": repr((stray.id, paper, pages)),
        "kind": stray.kind,
        "why": stray.why,
        "owner": seat and person(seat),
        "paper": paper,
        **_offered(likely),
        "pages": [
            own | _offered(_likely(snapshot, stray, page))
            for own, page in zip(pages, stray.pages, strict=True)
        ],
    }


def _likely(snapshot: ClassSnapshot, stray: Stray, page: Page) -> list[Likely]:
    """A page that may be of a photocopy may also be its paper's holder's."""
    found = likely_owners(snapshot, page)
    if stray.kind != "page" or stray.seat is None:
        return found
    others = [each._replace(is_sure=False) for each in found if each.seat != stray.seat.id]
    return [Likely(stray.seat.id, say("has_it_now")), *others]


def _offered(likely: list[Likely]) -> Json:
    sure = [each.seat for each in likely if each.is_sure]
    return {
        "likely": [(each.seat, each.why) for each in likely],
        "is_sure": sure == [each.seat for each in likely[:1]],
    }
