"""Moving submissions into the record, and marking them."""

import hashlib
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from examwright.context import Context
from examwright.faults import Fault, InputError
from examwright.generator.issued import IssuedPaper
from examwright.grader.collating.returns import Fate, Filing, Page
from examwright.grader.collating.seating import Seat
from examwright.jobs.marking.marked_class import mark_class, note_old_premises
from examwright.jobs.stored_exam import seats_of, stored_exam
from examwright.jobs.tracking.ending import finish
from examwright.record import fates, online, returned, rulings
from examwright.record.online import ENTERED, Submission
from examwright.record.opening import PATIENCE, BusyError, Record, changing, reading
from examwright.workers import beside, lone_worker

_PAUSE, _AFTER_A_FAULT = 0.3, 10.0  # seconds


def numbers_of(paper: IssuedPaper) -> str:
    """It changes if the student is given other numbers."""
    draws = [(label, own.draw.problem, sorted(own.draw.givens.items())) for label, own in paper.draws.items()]
    return hashlib.sha256(repr(sorted(draws)).encode()).hexdigest()[:16]


def enter(folder: Path, patience: float = PATIENCE) -> Sequence[Fault]:
    """Takes in all that waits, as one command. Gives the files that could not be written."""
    if not online.is_used(folder):
        return ()
    with reading(folder, patience=patience) as record:
        if not online.waiting(record):
            return ()
    with changing(folder, "serve", patience=patience) as record:
        exam = stored_exam(record)
        note_old_premises(record, exam)
        seats = {seat.id: seat for seat in seats_of(record, returned.returns(record))}
        for submission in online.waiting(record):
            _enter_one(record, seats.get(submission.seat), submission)
        return finish(record, exam, mark_class(record, exam), always=True).faults


def _enter_one(record: Record, seat: Seat | None, own: Submission) -> None:
    taken = None
    if seat is None or seat.paper is None or numbers_of(seat.paper) != own.numbers:
        why, remedy = "it answers other numbers than the student now has", "It is kept in online.db."
        fates.add(record, [Fate(f"{own.source} of {own.seat}", None, "refused", why, remedy, None, own.seat)])
    else:
        cells = own.answers.items()
        returned.add_typed(
            record,
            own.source,
            [(seat.owners[0], box, text, None, None if text else "form") for box, text in cells],
        )
        taken = {"source": own.source, "owner": seat.owners[0], "photos": _enter_photos(record, seat, own)}
    value = {"seat": own.seat, "at": own.at, "taken": taken}
    rulings.add(record, ENTERED, own.receipt, value, f"{own.seat} submitted {own.source} at {own.at}")


def _enter_photos(record: Record, seat: Seat, submission: Submission) -> dict[str, int]:
    """Each is filed as an extra sheet of working for its question. Gives their pages, by box."""
    with online.opened(record.folder) as stored:
        photos = stored.photos(seat.id, submission.attempt)
    (student, paper), pages = seat.owners[0], {}
    for box, image in photos.items():
        digest = hashlib.sha256(f"{seat.id} {box}".encode() + image).hexdigest()
        if (number := returned.page_id(record, digest)) is None:
            page = Page(0, f"{submission.source}, {box}", 1, None, None, None, False, False, "", False)
            number = returned.add_page(record, page, digest, image, ())
            returned.add_filing(record, number, Filing(student, box.partition(".")[0], paper=paper))
        pages[box] = number
    return pages


@contextmanager
def entering(folder: Path, submitted: threading.Event, on_trouble: Callable[[Fault], None]) -> Iterator[None]:
    """Enters what waits now, whenever `submitted` is set, and at the end if the record is free."""

    def keep_entering(stop: threading.Event) -> None:
        while not stop.is_set():
            try:
                _until_stopped(folder, submitted, stop, on_trouble)
            except Exception as error:  # Nothing is lost: the submissions wait, and are tried again.
                failed = Fault(None, f"marking failed ({error!r:.200})", "It will be tried again.")
                on_trouble(error.fault if isinstance(error, InputError) else failed)
                stop.wait(_AFTER_A_FAULT)

    with beside(keep_entering):
        yield
    with suppress(BusyError):
        for fault in enter(folder, _PAUSE):
            on_trouble(fault)


def _until_stopped(
    folder: Path, submitted: threading.Event, stop: threading.Event, on_trouble: Callable[[Fault], None]
) -> None:
    """It rests for as long as it has worked, which leaves the record free for other commands."""
    with lone_worker() as worker:
        worker.submit(_give_way)
        submitted.set()
        seconds = 0.0
        while not stop.wait(max(seconds, _PAUSE)):
            seconds = 0.0
            if not submitted.is_set():
                continue
            submitted.clear()
            try:
                faults, seconds = worker.submit(_enter_alone, folder).result()
            except BusyError:
                submitted.set()
                continue
            for fault in faults:
                on_trouble(fault)


def _give_way() -> None:
    """Ctrl-C is for the server, and so is the processor when it is short."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)


def _enter_alone(folder: Path) -> tuple[Sequence[Fault], float]:
    start = time.monotonic()
    with Context(workers=1).applied():
        return enter(folder, _PAUSE), time.monotonic() - start
