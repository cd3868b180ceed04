"""Whose paper a launch opens. If that is in doubt, it opens none."""

import hashlib
import threading
import time
from collections.abc import Collection, Sequence
from pathlib import Path

from examwright import limits
from examwright.exchange.students import loose_key
from examwright.exchange.tables.grids import first_few
from examwright.generator.issued import Student
from examwright.jobs.issuing.enrolment import Wanted, enrol
from examwright.jobs.issuing.new_draws import issue
from examwright.jobs.issuing.printings import note_printings
from examwright.jobs.stored_exam import stored_exam
from examwright.lti.launches import OLDEST, Launch, RefusedError
from examwright.lti.settings import SETTINGS, Settings
from examwright.record import issued, online
from examwright.record.online import accounts
from examwright.record.opening import changing, reading
from examwright.templates.tex.escaping import tidy

_PATIENCE = 15  # seconds to wait for the record, while the student waits for a page
_ONE_NEWCOMER = threading.Lock()  # a double click must not enrol twice


def use_once(folder: Path, launch: Launch) -> None:
    with accounts.opened(folder) as known:
        if not known.is_first_use(launch.nonce, time.time(), 2 * OLDEST):
            raise RefusedError("again", "it has been used before")


def is_for_this_exam(settings: Settings, launch: Launch) -> bool:
    """One registration serves a whole LMS, where anybody's course may link to this address."""
    return launch.deployment in settings.deployments and launch.activity.id in settings.activities


def sign_in(folder: Path, settings: Settings, launch: Launch) -> str:
    """The token of the student's own link."""
    if not launch.has_role("Learner"):
        raise RefusedError("not_a_student", f"{_who(launch)} is not a student of the course")
    if not is_for_this_exam(settings, launch):
        remedy = (
            f"If it is this exam's, open it as its teacher, and put the lines that it gives in {SETTINGS}."
        )
        raise RefusedError("not_set_up", f"it is from the activity {launch.activity.id!r:.100}", remedy)
    seat, _, _ = _known(folder, settings, launch)
    if seat is None:
        with _ONE_NEWCOMER:
            seat = _first_visit(folder, settings, launch)
    with accounts.opened(folder) as known:
        known.set_address(seat, launch.activity.id, launch.column)
    with online.opened(folder) as stored:
        return stored.tokens([seat])[seat]


def _known(folder: Path, settings: Settings, launch: Launch) -> tuple[str | None, list[Student], set[str]]:
    """The account's student, all the students, and those who have an account."""
    with accounts.opened(folder) as known:
        seats = known.seats()
    with reading(folder, patience=_PATIENCE) as record:
        students = issued.students(record)
    taken = {each.id for each in students} & {*seats.values()}  # an enrolment may have been undone
    seat = seats.get((settings.issuer, launch.sub))
    return seat if seat in taken else None, students, taken


def _first_visit(folder: Path, settings: Settings, launch: Launch) -> str:
    seat, students, taken = _known(folder, settings, launch)
    if seat is not None:
        return seat
    visitor = _as_student(launch)
    found = _on_the_roster(settings, launch, visitor, students, taken)
    if found is None:
        _give_paper(folder, visitor)
    with accounts.opened(folder) as known:
        known.add(settings.issuer, launch.sub, found or visitor.id)
    return found or visitor.id


def _as_student(launch: Launch) -> Student:
    number, name, email = (
        tidy(each or "").strip()[:255] for each in (launch.student_id, launch.name, launch.email)
    )
    return Student(
        number or email or f"lms-{hashlib.sha256(launch.sub.encode()).hexdigest()[:10]}", name, email
    )


def _on_the_roster(
    settings: Settings, launch: Launch, visitor: Student, students: Sequence[Student], taken: Collection[str]
) -> str | None:
    """None for one who is plainly not on it."""

    def fitting(written: str) -> list[str]:
        key = loose_key(written)
        return [each.id for each in students if key and key in (loose_key(each.id), loose_key(each.email))]

    def doubt(why: str, remedy: str) -> RefusedError:
        return RefusedError("not_known", f"{_who(launch)} {why}", remedy)

    by = {"id": fitting(launch.student_id), "email": fitting(visitor.email)}
    fits, hinted = by[settings.identify_by], sorted({*by["id"], *by["email"]})
    correct = f"Correct the roster and build again, or change identify_by in {SETTINGS}."
    if len(hinted) > 1:
        raise doubt(f"fits the students {first_few(hinted)}", correct)
    if hinted and hinted[0] in taken:
        remedy = f"If that was wrong, run `examwright lti` with --forget {hinted[0]}."
        raise doubt(f"fits {hinted[0]}, whose paper another account has opened", remedy)
    if fits:
        return fits[0]
    waiting = [each for each in students if each.id not in taken]
    if hinted := hinted or [each.id for each in waiting if _is_same_name(each.name, visitor.name)]:
        raise doubt(f"may be {first_few(hinted)}, but the {settings.identify_by} differs", correct)
    if waiting and not (launch.student_id if settings.identify_by == "id" else visitor.email):
        raise doubt(f"came with no {settings.identify_by}", "Have the LMS share it with the tool.")
    if not settings.enrol or len(students) >= limits.STUDENTS:
        raise doubt("is not on the roster", "Add them to it, and build again.")
    return None


def _is_same_name(one: str, other: str) -> bool:
    """Whichever comes first, the given name or the family's."""
    words = [sorted(name.casefold().replace(",", " ").split()) for name in (one, other)]
    return bool(one) and words[0] == words[1]


def _give_paper(folder: Path, student: Student) -> None:
    with changing(folder, f"enrol {student.id} from the LMS", who="LMS", patience=_PATIENCE) as record:
        exam = stored_exam(record)
        enrol(record, Wanted(), [student])
        issue(record, exam, exam, {}, redraw=False)
        note_printings(record, exam, ())


def _who(launch: Launch) -> str:
    visitor = _as_student(launch)
    return ", ".join(dict.fromkeys(filter(None, (visitor.name, visitor.id, visitor.email))))
