"""An exam as a server has it. Showing a paper and taking a submission never wait for the record."""

import hashlib
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Literal

from examwright.generator.exam import Box, Exam
from examwright.generator.variants import Variant
from examwright.grader.collating.seating import Seat
from examwright.jobs.intake.submissions import numbers_of
from examwright.jobs.marking.questions import Rulings, marking_rulings
from examwright.jobs.online.links import linked_seats
from examwright.jobs.online.practice import Practice
from examwright.jobs.schedule import Schedule, schedule_of
from examwright.jobs.stored_exam import draws_of, stored_exam
from examwright.record import issued, log, online, returned, rulings
from examwright.record.online import ATTEMPT, ENTERED, Submission
from examwright.record.opening import PATIENCE, BusyError, Record, reading

_GLANCE = 0.02  # seconds to wait for the record

# on_paper: their answers come by another way, and the marks are not released yet.
Stage = Literal["early", "open", "used_up", "closed", "on_paper"]


class RefusedError(Exception):
    """Its argument is the name of a phrase in wording/en/online.toml."""


@dataclass(frozen=True)
class Classroom:
    """The record as it was after one command."""

    revision: int
    exam: Exam
    schedule: Schedule
    seats: Mapping[str, Seat]
    ruled: Rulings
    entered: set[str]  # receipts
    answered: set[str]  # the students of whom the record has answers
    is_on_paper: bool  # it was not set as homework, and sheets or tables have come in
    practice: Practice

    def variants(self, seat: Seat) -> list[Variant]:
        draws = draws_of(self.exam, seat.paper) if seat.paper else {}
        return [Variant(each, draws[each.label]) for each in self.exam.questions if each.label in draws]


@dataclass(frozen=True)
class Visit:
    """One student's paper and work, at the time of a request."""

    room: Classroom
    seat: Seat
    now: datetime
    draft: Mapping[str, str]
    photographed: Mapping[str, int]
    submissions: Sequence[Submission]

    @property
    def exam(self) -> Exam:
        return self.room.exam

    @cached_property
    def variants(self) -> list[Variant]:
        return self.room.variants(self.seat)

    @cached_property
    def boxes(self) -> dict[str, Box]:
        return {box.name: box for variant in self.variants for box in variant.task.boxes.values()}

    @cached_property
    def numbers(self) -> str:
        return numbers_of(self.seat.paper) if self.seat.paper else ""

    @property
    def version(self) -> str:
        """It changes if a page that is already open has other numbers, boxes or units than the paper."""
        boxes = [(name, box.step.unit.text, list(box.options)) for name, box in self.boxes.items()]
        return hashlib.sha256(repr((self.numbers, boxes)).encode()).hexdigest()[:16]

    @property
    def attempts(self) -> list[Submission]:
        """Those that count against the limit: new numbers bring new attempts."""
        return [each for each in self.submissions if each.numbers == self.numbers]

    @property
    def is_on_paper(self) -> bool:
        return not self.submissions and (self.room.is_on_paper or self.seat.id in self.room.answered)

    @property
    def is_entered(self) -> bool:
        return all(each.receipt in self.room.entered for each in self.submissions)

    @property
    def stage(self) -> Stage:
        period = self.room.schedule.period(self.seat.id, self.now)
        if self.is_on_paper and not (period == "closed" and self.room.schedule.is_released):
            return "on_paper"
        return "used_up" if period == "open" and len(self.attempts) >= self.exam.online.attempts else period

    @property
    def has_paper(self) -> bool:
        """Whether the questions may be shown. One who missed a paper exam may have still to sit it."""
        is_absent = self.is_on_paper and self.seat.id not in self.room.answered
        return self.stage not in ("early", "on_paper") and not is_absent

    @property
    def can_practise(self) -> bool:
        return self.exam.online.practice and self.room.schedule.period(self.seat.id, self.now) != "early"


class Homework:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.submitted = threading.Event()
        self._loading = threading.Lock()
        with reading(folder, patience=PATIENCE) as record:
            self._room = _classroom(record, None)

    @property
    def exam(self) -> Exam:
        """As it last was. This cannot fail."""
        return self._room.exam

    def visit(self, token: str, now: datetime) -> Visit | None:
        with online.opened(self.folder) as stored:
            if (student := stored.seat_of(token)) is None:
                return None
            work = stored.draft(student), stored.photographed(student), stored.submissions(student)
        room = self.room()
        if student not in room.seats:  # they may have been added just now
            room = self.room(patience=5)
        return Visit(room, room.seats[student], now, *work) if student in room.seats else None

    def room(self, patience: float = _GLANCE) -> Classroom:
        """The last one will do while another thread reads the record, or a command writes it."""
        if self._loading.acquire(timeout=patience):
            try:
                with suppress(BusyError), reading(self.folder, patience=patience) as record:
                    if self._room.revision != log.last_command(record):
                        self._room = _classroom(record, self._room)
            finally:
                self._loading.release()
        return self._room


def _classroom(record: Record, before: Classroom | None) -> Classroom:
    exam, seats, typed = stored_exam(record), linked_seats(record), returned.typed_for(record)
    schedule, last_draw = schedule_of(record, exam), issued.last_draw(record)
    scanned = {seat.id for seat in seats if any(not page.file.startswith(ATTEMPT) for page in seat.pages)}
    if before and before.exam is exam and before.practice.last_draw == last_draw:
        practice = before.practice
    else:
        practice = Practice(exam, issued.past_draws(record) if exam.online.practice else [], last_draw)
    return Classroom(
        revision=log.last_command(record),
        exam=exam,
        schedule=schedule,
        seats={seat.id: seat for seat in seats},
        ruled=marking_rulings(record, exam),
        entered=rulings.subjects(record, ENTERED),
        answered=scanned | {seat.id for seat in seats if not typed.keys().isdisjoint(seat.owners)},
        is_on_paper=not schedule.is_homework and (bool(scanned) or any(typed.values())),
        practice=practice,
    )
