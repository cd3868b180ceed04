"""`mistakes`: list the groups, and accept or reject them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from pathlib import Path

from examwright import limits
from examwright.exchange.tables.grids import first_few
from examwright.exchange.tables.writing import csv_bytes
from examwright.faults import Fault, InputError, Place, suggest
from examwright.generator.exam import Exam
from examwright.grader.marking.marks import printed
from examwright.jobs.marking.mark_changes import MarkChange, changes
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.mistakes.finding import KINDS, Mistake, State, class_mistakes, group_name
from examwright.jobs.stored_exam import stored_exam
from examwright.jobs.tables.results import RESULTS
from examwright.jobs.tracking.ending import Ending, finish, is_graded
from examwright.record import rulings
from examwright.record.opening import Record, changing, reading
from examwright.saving import save
from examwright.templates.reason_text import ReasonText

TABLE = "mistakes.csv"
ALL = "all"


@dataclass(frozen=True)
class Terms:
    """What the examiner may say when accepting a group. None leaves each as it is."""

    marks: Fraction | None = None  # what the mistaken step itself earns
    says: str | None = None
    step: str | None = None


@dataclass(frozen=True)
class Listed:
    exam: Exam
    mistakes: Sequence[Mistake]
    decided: Sequence[Mistake] = ()  # as they were before
    changes: Sequence[MarkChange] = ()
    warnings: Sequence[Fault] = ()
    ending: Ending = field(default_factory=Ending)


def list_mistakes(folder: Path) -> Listed:
    with reading(folder) as record:
        exam = _graded_exam(record)
        found = class_mistakes(record, exam, mark_class(record, exam))
    write_table(folder, exam, found)
    return Listed(exam, found)


def decide_mistakes(folder: Path, names: Sequence[str], state: State, terms: Terms) -> Listed:
    """`names` are groups, or `all` for those that are still open."""
    with changing(folder, "mistakes") as record:
        exam = _graded_exam(record)
        before = mark_class(record, exam)
        found = class_mistakes(record, exam, before)
        named = {each.name: each for name in names if name.lower() != ALL for each in [find(found, name)]}
        is_all = any(name.lower() == ALL for name in names)
        if terms != Terms() and (is_all or len(named) > 1):
            raise InputError(
                None, "marks, words and a step are for one group", "Accept that group by itself."
            )
        undecided = [each for each in found if is_all and each.state == "open" and each.name not in named]
        left = [each for each in undecided if state == "accepted" and each.skips]
        decided = [*named.values(), *(each for each in undecided if each not in left)]
        for mistake in decided:
            decide(record, exam, mistake, state, terms)
        after = mark_class(record, exam)
        found = class_mistakes(record, exam, after) if decided else found
        ending = finish(record, exam, after, writers=[partial(write_table, folder, exam, found)])
    changed = changes(exam, before, after)
    return Listed(exam, found, decided, changed, list(_warnings(left, decided, changed, state)), ending)


def decide(record: Record, exam: Exam, mistake: Mistake, state: State, terms: Terms | None = None) -> None:
    """Store a decision, or with the state `open` take it back. The caller marks again."""
    terms, was, label = terms or Terms(), mistake.terms, mistake.question.label
    step = was.step if terms.step is None else terms.step.removeprefix(f"{label}.")
    if step not in (was.step, *mistake.steps):
        remedy = f"Choose {' or '.join(mistake.steps)}."
        raise InputError(None, f"a mistake in {step} does not give the answers of {mistake.name}", remedy)
    cause = mistake.cause if step == was.step else mistake.steps[step]
    most, says = mistake.task.worth(step), was.says if terms.says is None else " ".join(terms.says.split())
    marks = min(was.marks, most) if terms.marks is None else terms.marks
    if marks in (printed(most), printed(most, 4)):
        marks = most
    if not 0 <= marks <= most:
        raise InputError(
            None, f"{label}.{step} is worth {printed(most)}", f"Give from 0 to {printed(most)} marks."
        )
    if len(says) > limits.ANSWER_CHARACTERS:
        raise InputError(
            None, f"the words are over {limits.ANSWER_CHARACTERS} characters long", "Shorten them."
        )
    name, sentence = group_name(mistake.question, cause), says or ReasonText(exam.files)(cause.reasons)
    if (state, step, marks, says) == (mistake.state, was.step, was.marks, was.says):
        return
    if mistake.state != "open" and (state, name) != (mistake.state, mistake.name):
        rulings.add(record, KINDS[mistake.state], f"{label} {mistake.name}", None, f"Reopened {mistake.name}")
    if state != "open":
        value = {
            "problem": cause.problem.id,
            "cause": cause.id,
            "step": step,
            "marks": str(marks),
            "says": says,
        }
        rulings.add(
            record, KINDS[state], f"{label} {name}", value, f"{state.capitalize()} {name}: {sentence}"
        )


def find(mistakes: Sequence[Mistake], name: str) -> Mistake:
    by_name = {each.name.lower(): each for each in mistakes}
    if name.strip().lower() not in by_name:
        hint = suggest(name, [each.name for each in mistakes]) if mistakes else ""
        remedy = hint if hint.startswith("Did") else "`examwright mistakes DIR` lists them."
        raise InputError(None, f"there is no group {name}", remedy)
    return by_name[name.strip().lower()]


def write_table(folder: Path, exam: Exam, mistakes: Sequence[Mistake]) -> None:
    worded = ReasonText(exam.files)
    rows = (
        (
            m.name,
            m.question.label,
            m.terms.step,
            worded(m.reasons),
            " ".join(m.fits),
            printed(m.marks),
            m.state,
        )
        for m in mistakes
    )
    header = ("group", "question", "step", "mistake", "students", "marks", "state")
    save(folder / RESULTS / TABLE, csv_bytes(header, rows))


def _graded_exam(record: Record) -> Exam:
    if not is_graded(record):
        raise InputError(Place(str(record.folder)), "has no answers yet", "Run `examwright grade` first.")
    return stored_exam(record)


def _warnings(
    left: Sequence[Mistake], decided: Sequence[Mistake], changed: Sequence[MarkChange], state: State
) -> Iterator[Fault]:
    for each in left:
        problem = f"{each.name} is left open, as it skips {', '.join(each.skips)}"
        yield Fault(None, problem, "Accept or reject it by its name.")
    for each in decided:
        if each.doubts_key and state == "accepted":
            yield Fault(None, f"most of the strong students are in {each.name}", "Check the key.")
    members = {student for each in decided for student in each.fits}
    if others := list(dict.fromkeys(each.student for each in changed if each.student not in members)):
        problem = (
            f"marks changed for {first_few(others)} too, as the question was marked again by today's rules"
        )
        yield Fault(None, problem, "`examwright undo` takes that back.")
