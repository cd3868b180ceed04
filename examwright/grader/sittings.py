"""What stands in each of a student's boxes now, from all that came back and all that was decided."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from examwright.generator.exam import Exam
from examwright.generator.issued import IssuedDraw, IssuedPaper
from examwright.generator.variants import Variant
from examwright.grader.marks import Answer, Override
from examwright.grader.returns import Decided, Entry, Owner, Page, Returns
from examwright.grader.seating import Seat

NOT_HANDED_IN = "Its page was not handed in."  # the note on a blank that stands only until the page comes
TWO_SHEETS = "two sheets with one code differ"
_REDRAWN = "this answers numbers that have since been drawn again"


@dataclass(frozen=True)
class Sitting:
    seat: Seat
    variants: Mapping[str, Variant]  # by question label; none if the student has no paper
    answers: Mapping[str, Answer]  # by box
    pages: Mapping[str, Page]  # where each scanned answer is, by box
    decisions: Mapping[str, Decided]  # the latest for each target, one that clears included
    missing: tuple[str, ...]  # the boxes whose page did not come back, or could not be read
    has_sat: bool

    @cached_property
    def overrides(self) -> dict[str, Override]:
        """Of whole questions, and of the total."""
        latest = {target: each.decision for target, each in self.decisions.items() if "." not in target}
        return {
            target: Override(own.marks, own.note) for target, own in latest.items() if own.marks is not None
        }

    @property
    def hold(self) -> str:
        return self.seat.hold if self.seat.paper else "No paper is assigned to this student. Assign one."

    def owner_of(self, target: str) -> Owner:
        """A decision about a sheet goes with that sheet, should it turn out to be someone else's."""
        is_on_paper = target in self.pages or (self.seat.pages and target not in self.answers)
        return self.seat.owners[-1 if is_on_paper else 0]


def sittings(exam: Exam, seats: Iterable[Seat], returns: Returns, entries: Iterable[Entry]) -> list[Sitting]:
    """A spare that nobody used is left out."""
    typed: defaultdict[Owner, list[Entry]] = defaultdict(list)
    scanned: defaultdict[int, list[Entry]] = defaultdict(list)
    for entry in entries:
        (typed[entry.owner] if entry.page is None else scanned[entry.page]).append(entry)
    decided = defaultdict(list)
    for each in returns.decisions:
        decided[each.owner].append(each)
    found = (
        _sitting(
            exam,
            seat,
            sorted(
                (entry for owner in seat.owners for entry in typed[owner]), key=lambda entry: entry.command
            ),
            [(page, entry) for page in seat.pages for entry in scanned[page.id]],
            sorted((each for owner in seat.owners for each in decided[owner]), key=lambda each: each.id),
            is_present=seat.id in returns.present,
        )
        for seat in seats
    )
    return [
        each
        for each in found
        if each.has_sat
        or not each.seat.is_stand_in
        or (each.seat.paper and each.seat.paper.kind == "variant")
    ]


def _sitting(
    exam: Exam,
    seat: Seat,
    typed_entries: Sequence[Entry],
    scanned_entries: Sequence[tuple[Page, Entry]],
    decided: Sequence[Decided],
    *,
    is_present: bool,
) -> Sitting:
    draws = seat.paper.draws if seat.paper else {}
    typed = {entry.box: entry for entry in typed_entries}
    decisions = {each.target: each for each in decided if not _is_stale(each.command, each.target, draws)}
    has_sat = (
        is_present or bool(typed or seat.pages) or any(not d.decision.is_clear for d in decisions.values())
    )
    if seat.paper is None:
        return Sitting(seat, {}, {}, {}, decisions, (), has_sat)
    variants = {q.label: Variant(q, draws[q.label].draw) for q in exam.questions if q.label in draws}
    readings = _readings(seat.paper, scanned_entries)
    # An empty cell of a table is a blank. With sheets, a box that no page shows is not known to be one.
    needs_sheets = any(page.is_sheet for page in seat.pages) or (
        not typed and (is_present or bool(seat.pages))
    )
    answers, pages, missing = {}, {}, []
    for box in (box for variant in variants.values() for box in variant.task.boxes.values()):
        answer = None
        if (entry := typed.get(box.name)) is not None:
            answer = (
                entry.answer._replace(doubt=_REDRAWN)
                if _is_stale(entry.command, box.name, draws)
                else entry.answer
            )
        elif box.name in readings:
            pages[box.name], answer = readings[box.name]
        elif needs_sheets and box.shape != "rubric":
            answer = Answer(doubt="its page of the answer sheet is missing, or could not be read")
            missing.append(box.name)
        if box.name in decisions and (box.name in missing or not _awaits_page(decisions[box.name])):
            answer = _as_decided(answer, decisions[box.name])
        if answer is not None:
            answers[box.name] = answer
    return Sitting(seat, variants, answers, pages, decisions, tuple(missing), has_sat)


def _awaits_page(decided: Decided) -> bool:
    return decided.decision.note == NOT_HANDED_IN and decided.decision.marks is None


def _is_stale(command: int, target: str, draws: Mapping[str, IssuedDraw]) -> bool:
    draw = draws.get(target.partition(".")[0])
    return draw is not None and command < draw.redrawn_by


def _readings(paper: IssuedPaper, scanned: Sequence[tuple[Page, Entry]]) -> dict[str, tuple[Page, Answer]]:
    """One reading for each box, though its page may have come in twice: scanned again, or photocopied."""
    printed = {printing.number: printing.draws for printing in paper.printings}
    by_box = defaultdict(list)
    for page, entry in scanned:
        label = entry.box.partition(".")[0]
        if page.paper == paper.serial and label in paper.draws:
            is_current = printed[page.printing or 0].get(label) == paper.draws[label].id
            by_box[entry.box].append(
                (page, entry.answer if is_current else entry.answer._replace(doubt=_REDRAWN))
            )
    clashing = {page.id for own in by_box.values() if _differ(own, only_sure=True) for page, _ in own}
    readings = {}
    for box, own in by_box.items():
        page, answer = min(own, key=lambda each: (_unsureness(each[1]), each[1].text, each[0].where))
        if _differ(own, only_sure=False) and (page.id in clashing or _unsureness(answer)[0]):
            others = ", ".join(sorted(f"{each.text or 'blank'} ({sheet.where})" for sheet, each in own))
            answer = answer._replace(doubt=f"{TWO_SHEETS}: {others}")
        readings[box] = page, answer
    return readings


def _unsureness(answer: Answer) -> tuple[bool, int]:
    return bool(answer.doubt or answer.is_shaky or answer.rivals), len(answer.alternatives)


def _differ(readings: Sequence[tuple[Page, Answer]], *, only_sure: bool) -> bool:
    return len({answer.text for _, answer in readings if not (only_sure and _unsureness(answer)[0])}) > 1


def _as_decided(answer: Answer | None, decided: Decided) -> Answer | None:
    decision = decided.decision
    if decision.written is not None:
        # Accepting our own reading of handwriting keeps its decimal point, whatever the exam's sign.
        is_accepted = answer is not None and answer.is_scanned and answer.text == decision.written
        answer = Answer(decision.written, is_scanned=is_accepted)
    if decision.marks is not None:
        answer = (answer or Answer())._replace(override=Override(decision.marks, decision.note))
    return answer
