"""Drawing for the papers that have no givens yet, and noting what each will be printed with."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from examwright.exchange.grids import first_few
from examwright.faults import Fault, Place
from examwright.generator.changes import why_changed
from examwright.generator.drawing import draw_question
from examwright.generator.exam import Exam, Question
from examwright.generator.geometry import Layout
from examwright.generator.issued import IssuedPaper
from examwright.generator.variants import Draw, Variant
from examwright.jobs.checking.issued import variant_faults
from examwright.jobs.printing.papers import Paper, layout_for
from examwright.jobs.stored_exam import draws_of, seats_of
from examwright.record import issued, returned
from examwright.record.opening import Record, reading

Earlier = Mapping[str, Sequence[Draw]]


def earlier_draws(folders: Sequence[Path]) -> Earlier:
    """What each student had in other exams: on the paper that they sat, and on the one printed for them."""
    found: dict[str, list[Draw]] = {}
    for folder in folders:
        with reading(folder) as record:
            sat = [(seat.id, seat.paper) for seat in seats_of(record, returned.returns(record))]
            for student, paper in [*sat, *((paper.label, paper) for paper in issued.papers(record))]:
                found.setdefault(student, []).extend(
                    each.draw for each in (paper.draws if paper else {}).values()
                )
    return found


def issue(record: Record, before: Exam | None, exam: Exam, earlier: Earlier, *, redraw: bool) -> list[Fault]:
    papers, warnings = issued.papers(record), []
    serials = {paper.label: paper.serial for paper in papers}
    for question in exam.questions:
        kept = {p.label: p.draws[question.label].draw for p in papers if question.label in p.draws}
        reason = _change(before, exam, question, list(kept.values())) if before and kept else None
        if reason and not redraw:
            raise exam.file.error(
                ("question", question.index),
                f"{question.label} no longer suits the givens that were issued: {reason}",
                "Undo the change, or use --redraw if those papers will not be sat.",
            )
        if reason:
            kept = {}
            warnings.append(
                Fault(None, f"{question.label} was drawn again", "Destroy the papers printed before.")
            )
        new = dict(draw_question(exam, question, serials.keys() - kept.keys(), kept.values(), earlier))
        for label, draw in new.items():
            issued.add_draw(record, serials[label], question.label, draw)
        unchecked = new if before and before.bundle == exam.bundle else kept | new
        warnings += variant_faults(Variant(question, draw) for draw in unchecked.values())
        warnings += _repeats(exam, question, new, kept, earlier)
    return warnings


def _change(before: Exam, exam: Exam, question: Question, draws: list[Draw]) -> str | None:
    old = next((each for each in before.questions if each.label == question.label), None)
    return "it was taken out before" if old is None else why_changed(before, exam, old, question, draws)


def _repeats(
    exam: Exam, question: Question, new: Mapping[str, Draw], kept: Mapping[str, Draw], earlier: Earlier
) -> list[Fault]:
    warnings, remedy = [], "Widen or refine its ranges."
    draws = [*kept.values(), *new.values()]
    distinct = len({(draw.problem, *draw.givens.values()) for draw in draws})
    if new and distinct < len(draws):
        problem = f"{question.label} has only {distinct:,} different sets of givens for {len(draws):,} papers"
        warnings.append(Fault(Place(exam.file.name), problem, remedy))
    if again := [label for label, draw in new.items() if draw in earlier.get(label, ())]:
        problem = f"{question.label} gives {first_few(again)} the same numbers as before, having no others"
        warnings.append(Fault(Place(exam.file.name), problem, remedy))
    return warnings


def note_printings(record: Record, exam: Exam) -> None:
    layouts: dict[int, tuple[Layout, int]] = {}  # by identity, as a layout is slow to hash
    for paper in issued.papers(record):
        draws = draws_of(exam, paper)
        layout = layout_for(exam, draws)
        if id(layout) not in layouts:
            layouts[id(layout)] = layout, issued.layout_id(record, layout)
        issued.add_printing(
            record, paper, layouts[id(layout)][1], {label: paper.draws[label].id for label in draws}
        )


def to_print(record: Record, exam: Exam, papers: Sequence[IssuedPaper]) -> list[Paper]:
    students, layouts = {each.id: each for each in issued.students(record)}, issued.layouts(record)
    found = []
    for paper in papers:
        last = paper.printings[-1]
        make = partial(
            Paper,
            paper.label,
            paper.serial,
            last.number,
            draws_of(exam, paper),
            layouts[last.layout],
            is_large=paper.is_large,
        )
        own = students[paper.label] if paper.kind == "named" else None
        found.append(make(own.id, own.name, own.room, own.seat, own.duration) if own else make())
    return found
