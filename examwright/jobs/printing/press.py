"""Typesetting any number of documents: in batches, on every core, passing over those that are up to date."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import groupby
from math import ceil
from typing import NamedTuple

from examwright.faults import Fault
from examwright.jobs.printing.batch import Batch, Coding, print_batch
from examwright.jobs.printing.ledger import Ledger
from examwright.jobs.printing.pictures import Included, Pictures
from examwright.templates.figures.drawings import Drawing, Image
from examwright.templates.tex.documents import Document, digest, source_of
from examwright.workers import cores, spread

# Starting TeX costs as much as some thirty documents. A larger batch takes more memory, and shares out worse.
_FEWEST_IN_A_BATCH, _MOST_IN_A_BATCH = 30, 150


@dataclass(frozen=True)
class Order:
    file: str  # its path in the exam's folder
    document: Document
    coding: Coding | None = None


class _Sent(NamedTuple):
    run: str  # the name that its TeX run is kept under; empty unless it is of papers
    made: list[tuple[str, str]]  # each file, with its fingerprint


def batch_size(documents: int) -> int:
    """So that this many documents of one kind make an equal number of batches for each core."""
    rounds = ceil(documents / cores() / _MOST_IN_A_BATCH) or 1
    return max(_FEWEST_IN_A_BATCH, ceil(documents / cores() / rounds))


class Press:
    """For one `run`. `pictures` must hold each picture by the time that an order names it."""

    def __init__(
        self, ledger: Ledger, pictures: Mapping[str, Drawing | Image], *, uses_stencils: bool = False
    ) -> None:
        self._ledger, self.pictures = ledger, Pictures(pictures, ledger.cache, uses_stencils=uses_stencils)
        self.warnings: dict[Fault, None] = {}
        self.typeset = 0
        self._draughtsman = ThreadPoolExecutor(1)
        self._drawn_ahead: Future[Included] | None = None

    def draw_ahead(self, pictures: Iterable[str]) -> None:
        """Have figures drawn while the first batch is being written. With no batch, a fault is ignored."""
        self._drawn_ahead = self._draughtsman.submit(self.pictures.included, set(pictures))

    def run(
        self,
        orders: Iterable[Order],
        size: int,
        advance: Callable[[int], None],
        meanwhile: Callable[[], object] = lambda: None,
        after_papers: Callable[[], object] = lambda: None,
    ) -> None:
        """Orders are taken only as workers come free, so a lazy `orders` keeps memory flat.

        `meanwhile` is other work for this process, to do while it waits for the last batches.
        `after_papers` is called once the ledger has the papers, if other documents are under way behind them.
        """
        sent: deque[_Sent] = deque()

        def batches() -> Iterator[Batch]:
            for group in self._once_drawn(self._groups(orders, size, advance)):
                made = [(order.file, order.document.fingerprint) for order in group]
                # Papers are kept whole too, for the copier's file.
                run = digest(*(text for pair in made for text in pair)) if group[0].coding else ""
                sent.append(_Sent(run, made))
                yield self._batch(group, run)
            meanwhile()

        try:
            for split in spread(print_batch, batches()):
                run, made = sent.popleft()
                for (file, fingerprint), pages in zip(made, split.pages, strict=True):
                    self._ledger.note(file, fingerprint, pages, run)
                self.warnings |= dict.fromkeys(split.warnings)
                self.typeset += len(made)
                advance(len(made))
                if run and sent and not sent[0].run:
                    after_papers()
        finally:
            self._draughtsman.shutdown()  # It writes to the cache, which the caller goes on to sweep.
            self._ledger.save()

    def _groups(
        self, orders: Iterable[Order], size: int, advance: Callable[[int], None]
    ) -> Iterator[list[Order]]:
        """A paper never shares a run with anything but papers, so no key is ever in its TeX's memory."""
        for _, alike in groupby(orders, lambda order: order.coding is None):
            waiting: defaultdict[str, list[Order]] = defaultdict(list)
            for order in alike:
                if self._ledger.is_current(order.file, order.document.fingerprint):
                    advance(1)
                    continue
                group = waiting[order.document.preamble]
                group.append(order)
                if len(group) == size:
                    yield waiting.pop(order.document.preamble)
            yield from waiting.values()

    def _once_drawn(self, groups: Iterator[list[Order]]) -> Iterator[list[Order]]:
        """While figures are being drawn ahead, a few groups are written and held back."""
        held: list[list[Order]] = []
        if drawing := self._drawn_ahead:
            for group in groups:
                held.append(group)
                if drawing.done() or len(held) == cores():
                    break
            if held:
                drawing.result()
        while held:
            yield held.pop(0)
        yield from groups

    def _batch(self, group: Sequence[Order], run: str) -> Batch:
        documents = [order.document for order in group]
        included = self.pictures.included(name for document in documents for name in document.pictures)
        self.warnings |= self.pictures.warnings
        return Batch(
            source=source_of(documents, included.definitions),
            pictures=included.files,
            digits=included.digits,
            outputs=[(self._ledger.folder / order.file, order.coding) for order in group],
            kept_as=self._ledger.cache / run if run else None,
        )
