"""Bringing a record's marks up to date with its answers."""

import json
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import islice

from examwright.generator.exam import Exam
from examwright.grader.collating.premises import Examiner, Marks
from examwright.grader.collating.returns import Premise
from examwright.grader.collating.seating import Seat
from examwright.grader.collating.sittings import Sitting
from examwright.grader.marking.marks import RULES
from examwright.grader.marking.totals import TOTAL, Result, result_of, unmarked
from examwright.jobs.marking.attempts import Received, choose_best, counted
from examwright.jobs.marking.questions import HeadStart, Rulings, Work, mark_one, marked, marking_rulings
from examwright.jobs.stored_exam import seats_of
from examwright.record import editions, issued, marks, returned
from examwright.record.marks import Marked, MarksKey
from examwright.record.opening import Record


@dataclass(frozen=True)
class MarkedStudent:
    sitting: Sitting
    result: Result
    doubts: Mapping[str, str] = field(default_factory=dict)  # by box, question or total: why to decide again

    @property
    def id(self) -> str:
        return self.sitting.seat.id


def _received(record: Record, only: Sequence[Seat] | None) -> Received:
    returns, layouts = returned.returns(record, only), issued.layouts(record)
    if only is None:
        return Received(seats_of(record, returns), returns, returned.entries(record), layouts)
    entries = {each for seat in only for each in returned.entries(record, seat)}
    return Received(only, returns, sorted(entries, key=lambda each: (each.command, each.id)), layouts)


def note_old_premises(record: Record, exam: Exam) -> None:
    """Before answers change: note what the decisions of release 1.0.0 were about."""
    if returned.lacks_premises(record):
        mark_class(record, exam)


def mark_class(
    record: Record,
    exam: Exam,
    *,
    only: Sequence[Seat] | None = None,
    afresh: bool = False,
    head_start: HeadStart | None = None,
    on_marked: Callable[[MarkedStudent], object] = lambda outcome: None,
) -> list[MarkedStudent]:
    """Everyone's result (or `only` some seats'). Just the questions whose answers changed are marked again.

    New marks are stored, with what each new decision was about, unless the record is open only for reading.
    `on_marked` is given each result as it comes, while the workers mark the rest.
    """
    edition, ruled = editions.marked_as(record), marking_rulings(record, exam)
    terms = {label: [json.dumps((each.subject, each.value)) for each in own] for label, own in ruled.items()}
    examiner = Examiner(
        exam,
        {label: " ".join([str(edition), *own]) for label, own in terms.items()},
        lambda variant, answers: mark_one(variant, answers, exam.decimal, ruled[variant.question.label]),
    )
    received = _received(record, only)
    if record.is_writable:
        choose_best(record, examiner, received)
    everyone = [examiner.with_boxes_examined(each) for each in counted(record, received).sittings(exam)]
    del received  # a large class's answers need not stay in memory while they are marked
    known = marks.stored(record) if only is None else {}
    for seat in only or ():
        known |= marks.stored(record, seat.id)
    now, outcomes, premises = dict[MarksKey, Marked](), [], dict[int, Premise]()
    questions = _questions(everyone, terms)
    with closing(_marks(record, exam, ruled, questions, None if afresh else known, head_start)) as found:
        for sitting in everyone:
            slots = [(sitting.seat.id, label) for label in sitting.variants if sitting.has_sat]
            now.update(islice(found, len(slots)))
            own = {slot[1]: marks.decoded(now[slot].boxes) for slot in slots}
            outcomes.append(_outcome(examiner, sitting, own))
            on_marked(outcomes[-1])
            premises |= examiner.premises(sitting, own) if record.is_writable else {}
        now.update(found)  # nothing is left, but the workers must be let go
    changed = {slot: own for slot, own in now.items() if own != known.get(slot)}
    if afresh and any(known[slot].edition == edition for slot in changed.keys() & known.keys()):
        # The rules have changed but the exam has not, and undo must tell the two markings apart.
        editions.renew(record)
        return mark_class(record, exam, only=only)
    if record.is_writable:
        marks.store(record, changed, [slot for slot in known if slot in changed or slot not in now])
        returned.add_premises(record, premises)
    return outcomes


def _questions(
    everyone: Sequence[Sitting], terms: Mapping[str, Sequence[str]]
) -> Iterator[tuple[MarksKey, str, Work]]:
    for sitting in everyone:
        paper, answers, conflicts = sitting.seat.paper, sitting.answers, sitting.conflicts
        if paper is None or not sitting.has_sat:
            continue
        for label, variant in sitting.variants.items():
            own = {box.name: answers[box.name] for box in variant.task.boxes.values() if box.name in answers}
            more = (
                [*terms[label], *(conflicts[name] for name in own if name in conflicts)]
                if conflicts
                else terms[label]
            )
            basis = marks.basis(paper.draws[label].id, own, more)
            yield (sitting.seat.id, label), basis, (variant.question.index, variant.draw, own)


def _marks(
    record: Record,
    exam: Exam,
    ruled: Rulings,
    questions: Iterator[tuple[MarksKey, str, Work]],
    known: Mapping[MarksKey, Marked] | None,
    head_start: HeadStart | None,
) -> Generator[tuple[MarksKey, Marked], None, None]:
    """In the order of the questions. With nothing `known`, every one is marked afresh."""
    edition, found, work = editions.marked_as(record), [], []
    has_earlier = known is not None and marks.any_earlier(record, edition)
    for slot, basis, each in questions:
        own = known.get(slot) if known else None
        if own is None or (own.basis, own.edition) != (basis, edition):
            own = marks.earlier(record, slot, edition, basis) if has_earlier else None
        begun = head_start.of(each) if head_start and own is None else None
        found.append((slot, basis, own, begun))
        if not (own or begun):
            work.append(each)
    with closing(marked(exam, ruled, work)) as fresh:
        for slot, basis, own, begun in found:
            yield slot, own or Marked(basis, edition, RULES, begun() if begun else next(fresh))
        next(fresh, None)  # lets it come to its end


def _outcome(examiner: Examiner, sitting: Sitting, own: Marks) -> MarkedStudent:
    if not sitting.has_sat:
        return MarkedStudent(sitting, unmarked("absent"))
    overrides, doubts = examiner.wholes(sitting, own)
    result = result_of(examiner.exam, own, overrides)
    if TOTAL in overrides:
        return MarkedStudent(sitting, result)
    if result.made_up_for and result.total is None and not any(mark.is_pending for mark in result.boxes):
        doubts[TOTAL] = (
            f"all that they chose was dropped ({', '.join(result.made_up_for)}), so nothing can be scaled up"
        )
    if doubts or sitting.hold or sitting.row_hold:
        questions = {label: None if label in doubts else each for label, each in result.questions.items()}
        result = replace(result, status="review", questions=questions, total=None, grade="")
    waiting = {mark.box for mark in result.boxes if mark.is_pending} if sitting.doubts else ()
    return MarkedStudent(
        sitting, result, {box: why for box, why in sitting.doubts.items() if box in waiting} | doubts
    )
