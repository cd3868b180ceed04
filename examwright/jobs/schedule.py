"""When each student may answer: the exam's times, and what the instructor has ruled since."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Literal

from examwright.exchange.rosters import Roster
from examwright.exchange.students import StudentFinder
from examwright.exchange.tables.grids import quoted
from examwright.faults import Fault, InputError, Place
from examwright.generator.exam import Exam
from examwright.record import issued, rulings
from examwright.record.opening import Record

# Kinds of ruling. The roster's extensions are apart, so that giving it again undoes none that came after.
_ONLINE, _EXTENSION, _ON_ROSTER = "online", "extension", "extension on the roster"
_TIMES, _RELEASE = "times", "release"

Period = Literal["early", "open", "closed"]


@dataclass(frozen=True)
class Schedule:
    exam: Exam
    opens: datetime | None
    closes: datetime | None
    extensions: Mapping[str, datetime]  # by student
    is_homework: bool  # the exam has an `[online]` table, or was opened by hand
    is_released: bool
    with_solutions: bool

    def closes_for(self, student: str) -> datetime | None:
        return self.closes and max(self.closes, self.extensions.get(student, self.closes))

    def period(self, student: str, now: datetime) -> Period:
        if (closes := self.closes_for(student)) and now >= closes:
            return "closed"
        return "early" if self.opens and now < self.opens else "open"

    def shows_total(self, student: str, now: datetime) -> bool:
        return self.exam.online.feedback == "at-once" or self.period(student, now) == "closed"


def schedule_of(record: Record, exam: Exam) -> Schedule:
    """Opening or closing by hand holds until the exam's own times are edited."""
    ruled = {subject: each.value for subject, each in rulings.standing(record, _ONLINE).items()}
    opens, closes, by_hand, release = (
        exam.online.opens,
        exam.online.closes,
        ruled.get(_TIMES),
        ruled.get(_RELEASE),
    )
    if by_hand and by_hand["exam"] == _stored(opens, closes):
        opens, closes = (each and datetime.fromisoformat(each) for each in by_hand["times"])
    if release:
        closes = min(filter(None, (closes, datetime.fromisoformat(release["at"]))))
    given = [each for kind in (_EXTENSION, _ON_ROSTER) for each in rulings.standing(record, kind).values()]
    return Schedule(
        exam,
        opens,
        closes,
        {each.subject: datetime.fromisoformat(each.value) for each in sorted(given)},
        is_homework=bool(exam.online.model_fields_set or by_hand),
        is_released=bool(release),
        with_solutions=not release or release["solutions"],
    )


def set_times(record: Record, exam: Exam, opens: datetime | None, closes: datetime | None, says: str) -> None:
    value = {"times": _stored(opens, closes), "exam": _stored(exam.online.opens, exam.online.closes)}
    rulings.add(record, _ONLINE, _TIMES, value, says)


def set_release(record: Record, at: datetime, *, with_solutions: bool) -> None:
    says = "released the marks" + (" and the solutions" if with_solutions else "")
    rulings.add(record, _ONLINE, _RELEASE, {"at": at.isoformat(), "solutions": with_solutions}, says)


def withdraw_release(record: Record) -> None:
    rulings.add(record, _ONLINE, _RELEASE, None, "withdrew the marks that were released")


def set_extension(record: Record, student: str, closes: datetime) -> None:
    rulings.add(record, _EXTENSION, student, closes.isoformat(), f"{student} has until {closes}")


def take_extensions(record: Record, exam: Exam, roster: Roster) -> Iterator[Fault]:
    """From the roster's `closes` column. On an exam that is not online, it may mean anything."""
    if not (roster.closes and exam.online.model_fields_set):
        return
    finder, before = StudentFinder(issued.students(record)), rulings.standing(record, _ON_ROSTER)
    emails = {each.id: each.email for each in roster.students}
    for written, text, place in roster.closes:
        closes = read_time(text, exam, place) if text else None
        if closes and not (exam.online.closes and closes >= exam.online.closes):
            problem = f"{text} extends nothing, as the exam is open until later"
            yield Fault(place, problem, "Correct it, or `closes` in the exam's [online] table.")
        student = finder.find(written if finder.fitting(written) else emails[written] or written, place).id
        if (value := closes and closes.isoformat()) != (before[student].value if student in before else None):
            says = f"{student} has until {closes}" if closes else f"{student} has no extension"
            rulings.add(record, _ON_ROSTER, student, value, says)


def read_time(text: str, exam: Exam, place: Place | None = None) -> datetime:
    """A day alone means its end. With no offset, it has that of the exam's own times, or of this machine."""
    try:
        found = datetime.fromisoformat(text.strip())
    except ValueError:
        remedy = "Write the year first, as in 2027-02-10 23:59, or 2027-02-10T23:59+01:00."
        raise InputError(place, f"{quoted(text)} is not a time that can be read", remedy) from None
    if not 1970 < found.year < 9999:  # Beyond these, it cannot be put into every time zone.
        raise InputError(place, f"the year of {quoted(text)} is out of range", "Correct it.")
    if _is_a_day(text.strip()):
        found = datetime.combine(found, time(23, 59, 59))
    if found.tzinfo:
        return found
    own = exam.online.closes or exam.online.opens
    return found.replace(tzinfo=own.tzinfo) if own else found.astimezone()


def in_words(moment: datetime, exam: Exam) -> str:
    """In the zone of the exam's own times."""
    zone = exam.online.closes or exam.online.opens
    own = moment.astimezone(zone.tzinfo if zone else None)
    return f"{own:%Y-%m-%d %H:%M:%S} (UTC{own.isoformat()[-6:]})"


def _is_a_day(text: str) -> bool:
    try:
        date.fromisoformat(text)
    except ValueError:
        return False
    return True


def _stored(*moments: datetime | None) -> list[str | None]:
    return [each.isoformat() if each else None for each in moments]
