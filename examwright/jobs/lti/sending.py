"""Bringing the LMS's gradebook up to date, and keeping it so."""

import json
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from datetime import UTC, datetime
from pathlib import Path

from examwright.faults import Fault, InputError
from examwright.jobs.lti.connection import lms_of
from examwright.jobs.marking.flagging import flags_of
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.schedule import schedule_of
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tracking.lms_scores import NOTHING, behind, listed_cells, wanted_scores
from examwright.jobs.tracking.matters import class_matters, held_back_of
from examwright.lti.lms import LmsError
from examwright.record import log, online
from examwright.record.online import accounts
from examwright.record.online.accounts import Cell
from examwright.record.opening import BusyError, reading
from examwright.workers import beside

PAUSE = 2.0  # seconds between looks, and before the first retry
_LONGEST_WAIT = 900.0  # seconds between retries
_UNSURE = "unsure"  # a post that got no answer may still have been taken


class Sender:
    """It compares what is wanted with what was sent, so no change is missed, whichever command made it."""

    def __init__(self, folder: Path, stop: threading.Event | None = None) -> None:
        self._folder, self._stop = folder, stop or threading.Event()
        self._basis: object = None
        self._wanted: dict[str, str] = {}
        self._waits: dict[tuple[str, ...], tuple[float, float]] = {}  # how long, and until when

    def send(self) -> tuple[int, list[Fault]]:
        """How many scores the LMS took, and why it did not take the others."""
        if not (cells := listed_cells(self._folder)) or not self._is_due(()):
            return 0, []
        lms, (wanted, unmarked) = lms_of(self._folder), self._scores(cells)
        taken, faults = 0, []
        for cell in behind(cells, wanted):
            if self._stop.is_set() or cell.seat in unmarked or not self._is_due(cell[:3]):
                continue
            score = wanted.get(cell.seat, NOTHING)
            self._note(cell, _UNSURE, cell.trouble)
            try:
                lms.post_score(cell.address, cell.user, json.loads(score))
            except LmsError as error:
                self._note(cell, _UNSURE, str(error))
                self._put_off(() if error.is_general else cell[:3])
                whose = "marks" if error.is_general else f"the mark of {cell.seat}"
                faults.append(
                    Fault(None, f"the LMS did not take {whose}: {error}", "`serve` will try again.")
                )
                if error.is_general:
                    break
            else:
                self._note(cell, score, "")
                for key in ((), cell[:3]):
                    self._waits.pop(key, None)
                taken += 1
        return taken, faults

    def _scores(self, cells: list[Cell]) -> tuple[dict[str, str], set[str]]:
        """What is wanted, and who has a submission that is not marked yet: their last score can stand."""
        with reading(self._folder, patience=10) as record:
            exam, now = stored_exam(record), datetime.now(UTC)
            schedule, unmarked = schedule_of(record, exam), {each.seat for each in online.waiting(record)}
            basis = (
                log.last_command(record),
                unmarked,
                [schedule.shows_total(each.seat, now) for each in cells],
            )
            if basis != self._basis:
                outcomes = mark_class(record, exam)
                held_back = held_back_of(outcomes, class_matters(record, exam, outcomes, flags_of(outcomes)))
                self._basis, self._wanted = basis, wanted_scores(record, exam, outcomes, held_back)
            return self._wanted, {each.seat for each in online.waiting(record)}

    def _note(self, cell: Cell, sent: str, trouble: str) -> None:
        with accounts.opened(self._folder) as known:
            known.set_sent(cell, sent, trouble)

    def _is_due(self, key: tuple[str, ...]) -> bool:
        """The empty key stands for the LMS as a whole."""
        return key not in self._waits or time.monotonic() >= self._waits[key][1]

    def _put_off(self, key: tuple[str, ...]) -> None:
        wait = min(2 * self._waits[key][0], _LONGEST_WAIT) if key in self._waits else PAUSE
        self._waits[key] = wait, time.monotonic() + wait


def sending(folder: Path, on_trouble: Callable[[Fault], None]) -> AbstractContextManager[None]:
    """Keeps sending while the block runs. Each trouble is told once."""
    told = set[Fault]()

    def keep_sending(stop: threading.Event) -> None:
        sender, work = Sender(folder, stop), 0.0
        while not stop.wait(PAUSE + 10 * work):  # the students' requests need the processor more
            start, faults = time.thread_time(), []
            try:
                with suppress(BusyError):
                    faults = sender.send()[1]
            except InputError as error:
                faults = [error.fault]
            except Exception as error:  # a thread that died would stop the marks, and nobody would know
                faults = [Fault(None, f"marks could not be sent ({error!r:.200})", "Please report it.")]
            for fault in (each for each in faults if each not in told):
                on_trouble(fault)
            told.update(faults)
            work = min(time.thread_time() - start, 6)

    return beside(keep_sending)
