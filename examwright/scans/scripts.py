"""Reads the handwriting on a student's pages together, where they were scanned one after another."""

import pickle
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from examwright.faults import Fault
from examwright.scans.files.typed import combine
from examwright.scans.pages import ScannedPage

_MOST_HELD = 48  # pages, so that memory does not grow with a pile that has few answer sheets


def by_script(pages: Iterable[ScannedPage | Fault]) -> Iterator[list[ScannedPage | Fault]]:
    """Everything in its order, cut so that the handwriting in each part is of one paper.

    A page that comes again starts a new part, as it may be of a photocopy that someone else wrote on.
    """
    part: list[ScannedPage | Fault] = []
    paper, numbers = None, set[int]()
    for page in pages:
        if isinstance(page, ScannedPage) and page.handwriting and (code := page.code):
            if numbers and ((code.printing, code.paper) != paper or code.page in numbers):
                yield part
                part, numbers = [], set()
            paper = code.printing, code.paper
            numbers.add(code.page)
        part.append(page)
        if len(part) >= _MOST_HELD:
            yield part
            part, numbers = [], set()
    if part:
        yield part


def with_handwriting(pages: Sequence[ScannedPage | Fault]) -> list[ScannedPage | Fault]:
    """Each page with its handwriting read, and put together with what was typed on it."""
    waiting = {n: page for n, page in enumerate(pages) if isinstance(page, ScannedPage) and page.handwriting}
    read = list(pages)
    if not waiting:
        return read
    from examwright.scans.handwriting.sheets import read_script

    hands = read_script([pickle.loads(page.handwriting) for page in waiting.values()])
    for (index, page), hand in zip(waiting.items(), hands, strict=True):
        has_two_ids = bool(page.written_id) and hand.student_id not in ("", page.written_id)
        read[index] = replace(
            page,
            written=tuple(map(combine, page.written, hand.written)),
            written_id=page.written_id or hand.student_id,
            id_doubt=hand.id_doubt or has_two_ids,
            handwriting=b"",
        )
    return read
