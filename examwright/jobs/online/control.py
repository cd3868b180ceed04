"""`online` and `release`: the instructor opens, extends, closes and releases, and sees who has submitted."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from examwright.exchange.tables.grids import first_few
from examwright.faults import Fault, InputError
from examwright.generator.exam import Exam
from examwright.generator.issued import Student
from examwright.grader.collating.seating import Seat
from examwright.jobs import schedule
from examwright.jobs.finding import find_seat
from examwright.jobs.intake.submissions import enter, numbers_of
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.online.homework import Homework
from examwright.jobs.online.links import linked_seats
from examwright.jobs.schedule import Period, in_words, read_time, schedule_of
from examwright.jobs.stored_exam import stored_exam
from examwright.record import online
from examwright.record.opening import changing, reading


@dataclass(frozen=True)
class Progress:
    student: Student
    attempts: int
    last_at: datetime | None
    has_draft: bool  # with changes that are not submitted
    closes: datetime | None


@dataclass(frozen=True)
class Overview:
    exam: Exam
    stage: Period
    opens: datetime | None
    closes: datetime | None
    is_released: bool
    students: Sequence[Progress]


def overview(folder: Path) -> Overview:
    with reading(folder) as record:
        times, seats = schedule_of(record, stored_exam(record)), linked_seats(record)
    submitted, drafts = defaultdict(list), {}
    if online.is_used(folder):
        with online.opened(folder) as stored:
            drafts = {seat.id: stored.draft(seat.id) for seat in seats}
            for each in stored.submissions_but(()):
                submitted[each.seat].append(each)

    def progress(student: Student) -> Progress:
        own, draft = submitted[student.id], drafts.get(student.id, {})
        has_draft = any(draft.values()) and not (own and own[-1].answers == draft)
        last_at = datetime.fromisoformat(own[-1].at) if own else None
        return Progress(student, len(own), last_at, has_draft, times.closes_for(student.id))

    students = [progress(seat.student) for seat in seats]
    return Overview(
        times.exam, times.period("", _now()), times.opens, times.closes, times.is_released, students
    )


def cautions(folder: Path) -> Iterator[Fault]:
    """What an instructor may not expect of the links."""
    room = Homework(folder).room()
    if not (room.schedule.is_homework or room.schedule.is_released or room.is_on_paper):
        problem = "the exam has no [online] table, so a link shows its questions and takes answers at once"
        yield Fault(None, problem, "If it is to be sat on paper, send the links afterwards.")
    if room.exam.online.practice:
        labels = [each.label for each in room.exam.questions if each.label not in room.practice.tasks]
        if labels:
            problem = (
                f"there is no practice on {first_few(labels)}, as it would show answers that were issued"
            )
            yield Fault(None, problem, "Draw more of the givens, or from wider ranges.")


def open_now(folder: Path) -> list[Fault]:
    """It closes at the exam's own time, if that is still to come."""
    with changing(folder, "online --open") as record:
        exam, now = stored_exam(record), _now()
        if schedule_of(record, exam).is_released:
            schedule.withdraw_release(record)
        closes = exam.online.closes if exam.online.closes and exam.online.closes > now else None
        schedule.set_times(record, exam, None, closes, "opened it for answers")
        return list(_forewarned(folder, linked_seats(record)))


def close_now(folder: Path) -> list[Fault]:
    """Extensions still hold."""
    with changing(folder, "online --close") as record:
        exam = stored_exam(record)
        times = schedule_of(record, exam)
        if times.period("", _now()) == "early" or not times.is_homework:
            problem = "closing would show the marks and the solutions of an exam that is not open online"
            remedy = "To show them, use release. To set a time, give `closes` in the exam's [online] table."
            raise InputError(None, problem, remedy)
        if times.period("", _now()) == "open":
            schedule.set_times(record, exam, times.opens, _now(), "closed it")
    return list(_still_to_come(overview(folder)))


def extend(folder: Path, student: str, until: str) -> list[Fault]:
    with changing(folder, "online --extend") as record:
        exam = stored_exam(record)
        seat, closes = find_seat(linked_seats(record), student), read_time(until, exam)
        schedule.set_extension(record, seat.id, closes)
        warnings, usual = list(_forewarned(folder, [seat])), schedule_of(record, exam).closes
    if usual is None or closes <= max(usual, _now()):
        problem = f"{in_words(closes, exam)} gives {seat.id} no more time than they have"
        warnings.append(Fault(None, problem, "Check the date."))
    return warnings


def release(folder: Path, *, with_solutions: bool = True) -> list[Fault]:
    """It also closes, as nobody may answer once the marks are shown. Extensions still hold."""
    faults = enter(folder)
    with changing(folder, "release") as record:
        exam = stored_exam(record)
        outcomes = [each for each in mark_class(record, exam) if each.sitting.has_sat]
        if not outcomes:
            raise InputError(None, "there are no marks to release", "Take the answers in first.")
        schedule.set_release(record, _now(), with_solutions=with_solutions)
    warnings = [*faults, *_still_to_come(overview(folder))]
    if waiting := [each.id for each in outcomes if each.result.status == "review"]:
        problem = f"the marks of {first_few(waiting)} are not final, and their pages say so"
        warnings.append(Fault(None, problem, "`examwright status` says why."))
    return warnings


def _forewarned(folder: Path, seats: Sequence[Seat]) -> Iterator[Fault]:
    with online.opened(folder) as stored:
        shown = [s.id for s in seats if s.paper and stored.has_shown_solution(s.id, numbers_of(s.paper))]
    if shown:
        remedy = f"Give each new numbers: examwright build --out {folder} --only ID --redraw"
        yield Fault(None, f"the worked solution has been shown to {first_few(shown)}", remedy)


def _still_to_come(seen: Overview) -> Iterator[Fault]:
    if later := [each.student.id for each in seen.students if each.closes and each.closes > _now()]:
        yield Fault(None, f"it stays open for {first_few(later)}", "They have extensions.")


def _now() -> datetime:
    return datetime.now(UTC)
