"""The files for the copier: which papers go in each, and writing those that are out of date."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial

from examwright.jobs.printing.copier import Copy, pages_each, write_copies
from examwright.jobs.printing.ledger import Ledger
from examwright.jobs.printing.names import file_stems
from examwright.saving import replacing
from examwright.templates.paper.booklet import Paper
from examwright.templates.tex.documents import digest
from examwright.workers import aside


def piles_of(rooms: Mapping[str, Sequence[Paper]], added: Collection[str]) -> dict[str, list[Paper]]:
    """The papers in each file for the copier. Large type goes apart, or all would be padded to its length."""
    papers = [paper for own in rooms.values() for paper in own]
    usual = [paper for paper in papers if not paper.is_large]
    piles = {"print.pdf": usual, "print-large.pdf": [paper for paper in papers if paper.is_large]}
    if len(added) < len(papers):
        new = set(added)
        piles["print-added.pdf"] = [paper for paper in papers if paper.label in new]
    if len(rooms) > 1:
        stems = file_stems(filter(None, rooms), taken=("large", "added", "no-room")) | {"": "no-room"}
        for room, own in rooms.items():
            piles[f"print-{stems[room]}.pdf"] = [paper for paper in own if not paper.is_large]
    return {name: pile for name, pile in piles.items() if pile}


class Piles:
    """Those that are out of date are begun at once, in the cache, so a build that fails changes none.

    `copies` are by each paper's label.
    """

    def __init__(
        self, ledger: Ledger, piles: Mapping[str, Sequence[Paper]], copies: Mapping[str, Copy]
    ) -> None:
        self._ledger, self._begun = ledger, list[tuple[str, str, Callable[[], None]]]()
        self.staples: dict[str, int] = {}  # the pages to a staple in each file
        usual = pages_each(copies[paper.label] for paper in piles.get("print.pdf", ()))
        for name, pile in piles.items():
            own = [copies[paper.label] for paper in pile]
            count = self.staples[name] = max(usual, pages_each(own))
            fingerprint = digest(str(count), *(f"{copy.run.name} {copy.pages}" for copy in own))
            if not ledger.is_current(name, fingerprint):
                wait = aside(partial(write_copies, own, count, ledger.cache / name))
                self._begun.append((name, fingerprint, wait))

    def put_in_place(self) -> None:
        for name, fingerprint, wait in self._begun:
            wait()
            with replacing(self._ledger.folder / name) as draft:
                (self._ledger.cache / name).replace(draft)
            self._ledger.note(name, fingerprint)
