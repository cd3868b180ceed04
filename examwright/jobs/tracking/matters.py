"""What stands between a class and its final marks."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import takewhile

from examwright.exchange.tables.grids import first_few
from examwright.faults import Fault
from examwright.generator.exam import Exam
from examwright.grader.analysis.copying import Flag
from examwright.grader.collating.returns import Returns
from examwright.grader.collating.seating import unplaced
from examwright.grader.collating.sheets import TWO_SHEETS
from examwright.grader.collating.sittings import NO_COLUMN
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import TOTAL, out_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.schedule import schedule_of
from examwright.jobs.stored_exam import earlier_exams
from examwright.record import marks, online, returned, rulings
from examwright.record.online.appeals import appeals
from examwright.record.opening import Record

SETTLED = "settled"  # the kind of ruling by which a person lets a matter stand
_HELD_BACK = {
    "submission": "a submission waits",
    "solution": "submitted after the solution was shown",
    "flag": "flagged",
    "emptied": "their answers have gone from a table",
}


@dataclass(frozen=True)
class Matter:
    """docs/reference/keeping-track.md lists the kinds."""

    kind: str
    subject: str
    problem: str
    remedy: str
    students: tuple[str, ...] = ()
    boxes: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return f"{self.kind}:{self.subject}" if self.subject else self.kind

    @property
    def fault(self) -> Fault:
        return Fault(None, self.problem, self.remedy)

    @property
    def fingerprint(self) -> str:
        """A matter that was settled comes back if this changes."""
        return hashlib.sha256(self.problem.encode()).hexdigest()[:16]


def class_matters(
    record: Record, exam: Exam, outcomes: Sequence[MarkedStudent], flags: Sequence[Flag]
) -> list[Matter]:
    """All but the files that are out of date."""
    returns, folder = returned.returns(record), str(record.folder)
    found = [
        *(_of_online(record, exam, folder) if online.is_used(record.folder) else ()),
        *_of_files(returns, folder),
        *_without_answers(returns, outcomes, folder),
        *(matter for outcome in outcomes for matter in _of_student(outcome, folder)),
        *_of_flags(flags, folder),
        *_of_exam(record, exam, folder),
    ]
    return unsettled(record, found)


def unsettled(record: Record, matters: Iterable[Matter]) -> list[Matter]:
    settled = {key: each.value for key, each in rulings.standing(record, SETTLED).items()}
    return [each for each in matters if each.key not in settled or settled[each.key] != each.fingerprint]


def held_back_of(outcomes: Sequence[MarkedStudent], matters: Sequence[Matter]) -> dict[str, str]:
    """Why a student's total may not go to a gradebook."""
    doubted = {own: _HELD_BACK[m.kind] for m in matters if m.kind in _HELD_BACK for own in m.students}

    def why(outcome: MarkedStudent) -> str:
        if outcome.result.status == "absent":
            return "absent"
        if outcome.sitting.seat.is_stand_in:  # its label, 001, could be taken for someone's ID
            return "not assigned to a student"
        return "under review" if outcome.result.status == "review" else doubted.get(outcome.id, "")

    return {each.id: reason for each in outcomes if (reason := why(each))}


def _of_online(record: Record, exam: Exam, folder: str) -> Iterator[Matter]:
    if students := tuple(dict.fromkeys(each.seat for each in online.waiting(record))):
        problem = f"what {first_few(students)} submitted online is stored, but not yet marked"
        yield Matter(
            "submission", "", problem, f"If serve has stopped, run: examwright grade {folder}", students
        )
    with online.opened(record.folder) as stored:
        forewarned = {each.seat: each.attempt for each in stored.submissions_after_solution()}
        attempts, drafted = stored.attempts(), stored.with_drafts()
    schedule, now = schedule_of(record, exam), datetime.now(UTC)
    if any(n < exam.online.attempts and schedule.period(each, now) == "open" for each, n in attempts.items()):
        remedy = (
            f"Wait for the close, or run: examwright online {folder} --close. {_or_settle(folder, 'open')}"
        )
        yield Matter("open", "", "it is open online, so another attempt may change a total", remedy)
    if unsent := tuple(
        own for own in drafted if own not in attempts and schedule.period(own, now) == "closed"
    ):
        problem = f"a draft was saved but never submitted by {', '.join(unsent)}"
        remedy = f"To let one submit it, use online --extend. {_or_settle(folder, 'draft')}"
        yield Matter("draft", "", problem, remedy, unsent)
    for student, attempt in forewarned.items():
        problem = f"{student} submitted attempt {attempt} after they had been shown its worked solution"
        remedy = f"Give the marks with override. {_or_settle(folder, f'solution:{student}')}"
        yield Matter("solution", student, problem, remedy, (student,))
    for each in (each for each in appeals(record) if each.reply is None):
        key = f"{each.seat}:{each.box}"
        problem = f'{each.seat} appeals against the mark for {each.box}: "{" ".join(each.text.split())}"'
        remedy = f"Answer in review, or: examwright settle {folder} appeal:{key} --reply TEXT"
        yield Matter("appeal", key, problem, remedy, (each.seat,), (each.box,))


def _of_files(returns: Returns, folder: str) -> Iterator[Matter]:
    by_file = defaultdict(list)
    for fate in returns.unread:
        by_file[fate.file].append(fate)
    for file, fates in by_file.items():
        problem = first_few([f"{fate.where} was not taken in: {fate.why}" for fate in fates], 3)
        yield Matter(
            "file", file, problem, f"{fates[0].remedy} {_or_settle(folder, f'file:{file}')}".lstrip()
        )
    for page in unplaced(returns):
        remedy = f"Give it to a student, or discard it: examwright review {folder}"
        yield Matter("page", str(page.id), f"{page.where} has no code that can be read", remedy)


def _without_answers(returns: Returns, outcomes: Sequence[MarkedStudent], folder: str) -> Iterator[Matter]:
    """A list of who signed in accounts for all who are not on it."""
    students = tuple(
        each.id for each in outcomes if not each.sitting.has_sat and each.id not in returns.absent
    )
    if students and len(students) == len(outcomes):
        yield Matter(
            "no-answers",
            "",
            "no answers have come in",
            f"Take them in: examwright grade {folder} FILE",
            students,
        )
    elif students and not returns.present:
        remedy = f"Grade their answers. If they were all absent: examwright settle {folder} no-answers"
        yield Matter("no-answers", "", f"nothing has come in for {', '.join(students)}", remedy, students)


def _of_student(outcome: MarkedStudent, folder: str) -> Iterator[Matter]:
    student, sitting, seat = outcome.id, outcome.sitting, outcome.sitting.seat

    def matter(kind: str, problem: str, remedy: str, boxes: Iterable[str] = ()) -> Matter:
        return Matter(kind, student, f"{student}: {problem}", remedy, (student,), tuple(boxes))

    if not sitting.has_sat:
        return
    is_in_review = outcome.result.status == "review"
    if sitting.hold and is_in_review:
        problem, _, remedy = sitting.hold.rpartition(". ")
        yield matter("paper", problem, f"{remedy} Use examwright assign or review.")
    elif seat.is_stand_in and seat.paper and seat.paper.kind != "variant":
        yield matter(
            "paper",
            "nobody is assigned to this paper",
            f"Say who sat it: examwright assign {folder} {student} STUDENT",
        )
    if sitting.emptied and TOTAL not in outcome.result.overrides:
        source = next(iter(sitting.emptied.values()))
        problem = (
            f"{source} no longer has the answers to {first_few(list(sitting.emptied))}, which still count"
        )
        keep = _or_settle(folder, f"emptied:{student}")
        remedy = f"If they were not theirs, use grade --absent or override --written. {keep}"
        yield matter("emptied", problem, remedy, sitting.emptied)
    elif sitting.row_hold and is_in_review:
        yield matter("row", sitting.row_hold, "Mend the row, and grade the file again.")
    for target, why in outcome.doubts.items():
        key = f"{student}:{target}"
        remedy = f"Decide again with override or review. {_or_settle(folder, f'decision:{key}')}"
        if target not in sitting.decisions or sitting.decisions[target].decision.is_clear:
            remedy = f"Give the marks: examwright override {folder} {student} {target} --marks M"
        yield Matter("decision", key, f"{student} {target}: {why}", remedy, (student,), (target,))
    if is_in_review:
        for kind, boxes in _boxes_in_review(outcome).items():
            yield matter(kind, *_about_boxes(kind, outcome, boxes, folder), boxes)


def _boxes_in_review(outcome: MarkedStudent) -> Mapping[str, Sequence[str]]:
    sitting, found = outcome.sitting, defaultdict(list)
    for box in (mark.box for mark in outcome.result.boxes if mark.code == "review"):
        answer = sitting.answers.get(box)
        if box in outcome.doubts:
            continue
        if box in sitting.missing:
            found["untouched" if sitting.is_untouched else "missing"].append(box)
        elif answer == NO_COLUMN:
            found["no-column"].append(box)
        else:
            is_conflict = box in sitting.conflicts or (answer is not None and TWO_SHEETS in answer.doubt)
            found["conflict" if is_conflict else "review"].append(box)
    return found


def _about_boxes(kind: str, outcome: MarkedStudent, boxes: Sequence[str], folder: str) -> tuple[str, str]:
    student, sitting, names = outcome.id, outcome.sitting, first_few(boxes)
    absent, review = f"examwright grade {folder} --absent {student}", f"examwright review {folder}"
    if kind == "untouched":
        zero = f"examwright override {folder} {student} total --marks 0"
        return (
            "nothing is written on their paper",
            f"If they were absent: {absent}. If they handed it in so: {zero}",
        )
    if kind == "missing":
        sheets = ", ".join(map(str, sorted({sitting.missing[box] for box in boxes})))
        return f"page {sheets} of their answer sheet is missing", f"Scan it, or type it in: {review}"
    if kind == "no-column":
        remedy = (
            "Grade a table that has them. If they were left blank, grade the table again with --blank-rest."
        )
        return f"no table has a cell for {names}", remedy
    if kind == "conflict":
        return (
            f"sources disagree on {names}: {sitting.answers[boxes[0]].doubt}",
            f"Say which is right: {review}",
        )
    return f"a person must read or mark {names}", f"Run: {review}"


def _of_flags(flags: Sequence[Flag], folder: str) -> Iterator[Matter]:
    """The other student is not named, as they may need nothing."""
    questions = defaultdict(list)
    for flag in flags:
        questions[flag.student].append(flag.question)
    for student, own in questions.items():
        problem = f"{student}: flagged, as their answers to {', '.join(own)} fit another paper"
        keep = _or_settle(folder, f"flag:{student}")
        remedy = f"See results/flags.csv. If papers were swapped, use assign. {keep}"
        yield Matter("flag", student, problem, remedy, (student,))


def _of_exam(record: Record, exam: Exam, folder: str) -> Iterator[Matter]:
    counts = marks.by_rules(record)
    if len(counts) > 1:
        old = sum(counts.values()) - counts[max(counts)]
        problem = f"the marks are a mixture: {old:,} questions were marked by an earlier release's rules"
        yield Matter("rules", "", problem, f"Mark them all alike: examwright regrade {folder}")
    if exam.grades:
        *_, first = takewhile(lambda each: each.grades == exam.grades, earlier_exams(record))
        if out_of(first) != out_of(exam):
            was, now = printed(out_of(first)), printed(out_of(exam))
            problem = f"the grade boundaries were set for a total out of {was}, which is now out of {now}"
            yield Matter("grades", "", problem, f"Edit them, and regrade. {_or_settle(folder, 'grades')}")


def _or_settle(folder: str, key: str) -> str:
    return f"To let it stand: examwright settle {folder} " + (f'"{key}"' if " " in key else key)
