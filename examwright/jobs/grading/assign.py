"""`assign`: say who sat which paper."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from examwright.exchange.rosters import Assignment, read_assignments
from examwright.exchange.students import StudentFinder
from examwright.faults import Fault, InputError, Place
from examwright.generator.issued import IssuedPaper, Student
from examwright.grader.collating.seating import copies, holders
from examwright.jobs.finding import find_paper
from examwright.jobs.marking.marked_class import mark_class, note_old_premises
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tracking.ending import Ending, finish
from examwright.record import issued, returned
from examwright.record.opening import Record, changing

_COMMAND_LINE = Place("assign")


@dataclass(frozen=True)
class Assigned:
    pairs: Sequence[tuple[IssuedPaper, Student]]
    warnings: Sequence[Fault]
    ending: Ending = field(default_factory=Ending)


def assign_one(folder: Path, paper: str, student: str, name: str = "", *, is_copy: bool = False) -> Assigned:
    return _assign(folder, [Assignment(paper, student, name, _COMMAND_LINE)], is_copy=is_copy)


def assign_file(folder: Path, file: Path) -> Assigned:
    return _assign(folder, read_assignments(file), is_copy=False)


def _assign(folder: Path, assignments: Sequence[Assignment], *, is_copy: bool) -> Assigned:
    with changing(folder, "assign") as record:
        exam = stored_exam(record)
        note_old_premises(record, exam)
        assigned = give_papers(record, assignments, is_copy=is_copy)
        return replace(assigned, ending=finish(record, exam, mark_class(record, exam)))


def give_papers(record: Record, assignments: Sequence[Assignment], *, is_copy: bool = False) -> Assigned:
    """The caller marks again."""
    papers, finder = issued.papers(record), StudentFinder(issued.students(record))
    is_listed, before = has_roster(papers), _with_papers(record, papers)
    pairs: dict[int, tuple[IssuedPaper, Student]] = {}
    sitters: set[str] = set()
    for each in assignments:
        paper = find_paper(papers, each.paper, each.place)
        student = student_for(record, finder, each, is_listed=is_listed)
        if paper.serial in pairs or student.id in sitters:
            raise InputError(
                each.place, f"{paper.label} or {student.id} is here twice", "Keep the right row."
            )
        returned.add_assignment(record, paper.serial, student.id, is_copy=is_copy)
        pairs[paper.serial] = paper, student
        sitters.add(student.id)
    remedy = "If they sat the exam, assign them the paper that they used (with --copy, for a photocopy)."
    displaced = (
        Fault(None, f"{each} now has no paper", remedy) for each in before - _with_papers(record, papers)
    )
    return Assigned(list(pairs.values()), [*finder.warnings, *sorted(displaced, key=str)])


def _with_papers(record: Record, papers: Sequence[IssuedPaper]) -> set[str]:
    assignments = returned.returns(record).assignments
    return {*holders(papers, assignments).values(), *copies(assignments)}


def has_roster(papers: Sequence[IssuedPaper]) -> bool:
    return any(paper.kind in ("named", "unnamed") for paper in papers)


def student_for(record: Record, finder: StudentFinder, assignment: Assignment, *, is_listed: bool) -> Student:
    """With a roster, an unknown ID is more likely mistyped than new, unless it comes with a name."""
    if finder.fitting(assignment.student) or not assignment.student.strip():
        return finder.find(assignment.student, assignment.place)
    if is_listed and not assignment.name:
        raise InputError(
            assignment.place,
            f"unknown student {assignment.student}",
            "Correct the ID. For someone who is not on the roster, give a name too (--name, or a column).",
        )
    student = Student(assignment.student.strip(), assignment.name)
    issued.enrol(record, [student])
    return student
