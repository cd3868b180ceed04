"""An exam's folder while it is under review. The record is held only for each change, so commands can run."""

import threading
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from examwright.faults import Fault, InputError
from examwright.generator.exam import Exam
from examwright.jobs.reviewing.changes.appealing import open_appeals
from examwright.jobs.reviewing.links import Links, links_in
from examwright.jobs.reviewing.snapshot import ClassSnapshot, load_snapshot
from examwright.jobs.tables.results import RESULTS, write_results
from examwright.record import log
from examwright.record.opening import BusyError, Record, changing, reading
from examwright.workers import beside

_COMMAND = "review"
# In seconds:
_WAIT_TO_READ = 0.2  # for another command; then the last snapshot is shown
_WAIT_TO_WRITE = 2.0  # for another command; then the browser is told, and sends the decision again
_PAUSE = 1.5  # in the decisions, after which the results are written
_QUICK_WRITE = 0.2  # of the results, which a marker does not notice
_MOST_DELAY = 30.0  # before they are written, however fast the decisions come


@dataclass(frozen=True)
class Sender:
    """Who sends a change, and the ids that let it be applied once and follow their earlier ones."""

    who: str
    change: str | None = None
    after: Sequence[str] = ()


@dataclass(frozen=True)
class Edit:
    """One change in the making."""

    record: Record
    before: ClassSnapshot
    own: Collection[int]  # the sender's earlier commands, which they have seen whatever their screen shows


@dataclass(frozen=True)
class Changed:
    snapshot: ClassSnapshot  # the class after the change
    warnings: Sequence[Fault] = ()


class ReviewSession:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.trouble = ""  # why the results could not be written, the last time that was tried
        self._lock = threading.Lock()
        with reading(folder) as record:
            self.code, self._links, self._snapshot = record.code, links_in(record), load_snapshot(record)
        # An earlier review may have ended before it could write them.
        self._are_results_behind = (folder / RESULTS).is_dir()
        self._changed_at = self._written_at = time.monotonic()

    @property
    def exam(self) -> Exam:
        """As it was when the record was last read."""
        return self._snapshot.exam

    def now(self) -> ClassSnapshot:
        with suppress(BusyError), self._lock, reading(self.folder, patience=_WAIT_TO_READ) as record:
            self._catch_up(record)
        return self._snapshot

    def links(self) -> Links:
        """Read each time, so that a link is revoked at once."""
        with suppress(BusyError), reading(self.folder, patience=_WAIT_TO_READ) as record:
            self._links = links_in(record)
        return self._links

    def commands_of(self, changes: Sequence[str]) -> list[int]:
        with reading(self.folder, patience=_WAIT_TO_WRITE) as record:
            return _commands_of(record, changes)

    def change(self, sender: Sender, work: Callable[[Edit], Changed]) -> tuple[ClassSnapshot, Changed]:
        """All of it or none, and once only: a repeat changes nothing. It also gives the class as it was."""
        opening = changing(
            self.folder, _COMMAND, who=sender.who, token=sender.change, patience=_WAIT_TO_WRITE
        )
        with opening as record, self._lock:
            before = self._catch_up(record)
            if sender.change and log.command_of(record, sender.change) is not None:
                return before, Changed(before)
            changed = work(Edit(record, before, _commands_of(record, sender.after)))
            record.commit()
            self._snapshot = changed.snapshot
            self._are_results_behind, self._changed_at = True, time.monotonic()
        return before, changed

    @contextmanager
    def keeping_results(self) -> Iterator[None]:
        """Keep `results/` up to date in the background, and once more at the end."""
        with beside(self._write_when_due):
            yield
        try:
            self.write_results()
        except InputError as error:
            place, problem, remedy = error.args
            raise InputError(place, problem, f"Every decision is saved. {remedy}") from error

    def write_results(self) -> None:
        if not self._are_results_behind:
            return
        with changing(self.folder, _COMMAND) as record:
            with self._lock:
                snapshot = self._catch_up(record)
                record.commit()
            write_results(self.folder, snapshot.exam, list(snapshot.outcomes.values()))
            self._are_results_behind, self.trouble = False, ""

    def _write_when_due(self, stop: threading.Event) -> None:
        slowness = 1.0  # a large class's tables are written less often, as decisions wait meanwhile
        while not stop.wait(_PAUSE / 3):
            now = time.monotonic()
            is_due = (
                now - self._changed_at > slowness * _PAUSE or now - self._written_at > slowness * _MOST_DELAY
            )
            if not self._are_results_behind:
                self._written_at = now
            elif is_due:
                self._written_at = now
                try:
                    self.write_results()
                    slowness = min(max((time.monotonic() - now) / _QUICK_WRITE, 1.0), 10.0)
                except InputError as error:
                    self.trouble = f"{error.fault.place} {error.fault.problem}"
                    stop.wait(2 * _PAUSE)

    def _catch_up(self, record: Record) -> ClassSnapshot:
        if log.last_command(record) != self._snapshot.revision:
            self._snapshot = load_snapshot(record)
        elif (appeals := open_appeals(record)) != self._snapshot.appeals:  # a new one is not a command
            self._snapshot = replace(self._snapshot, appeals=appeals)
        return self._snapshot


def _commands_of(record: Record, changes: Sequence[str]) -> list[int]:
    return [number for change in changes if (number := log.command_of(record, change)) is not None]
