"""Each student's sitting: what stands in their boxes, from all that came back and all that was decided."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from examwright.generator.exam import Box, Exam
from examwright.generator.geometry import Layout
from examwright.generator.issued import IssuedPaper
from examwright.generator.variants import Variant
from examwright.grader.collating.boxes import NOT_HANDED_IN, Boxes, is_stale
from examwright.grader.collating.returns import Decided, Filing, Owner, Page, ReceivedAnswer, Returns
from examwright.grader.collating.rows import Typed, typed_of
from examwright.grader.collating.rubrics import RubricChanges, RubricLine, rubric_of, subject_of, ticked
from examwright.grader.collating.seating import Seat
from examwright.grader.collating.sheets import Sheets, are_one_sheet, has_writing
from examwright.grader.marking.marks import Answer, Override

__all__ = ["NOT_HANDED_IN", "NO_COLUMN", "Sitting", "sittings"]

NO_COLUMN = Answer(doubt="no table has a cell for it, and no page shows it")
_MISSING = Answer(doubt="its page of the answer sheet is missing, or could not be read")
_UNTOUCHED = Answer(
    doubt="nothing at all is written on the answer sheet, so the student may have been absent"
)
_NOT_PRINTED = Answer(doubt="the student's sheet was printed before this box was added")


@dataclass(frozen=True)
class Sitting:
    seat: Seat
    variants: Mapping[str, Variant]  # by question label; none if the student has no paper
    answers: Mapping[str, Answer]  # by box
    pages: Mapping[str, Page]  # where each scanned answer is, by box
    decisions: Mapping[str, Decided]  # the latest for each target, one that clears included
    history: Sequence[Decided]  # all of them, oldest first
    missing: Mapping[str, int]  # by box, its page of the sheet, if that is lost or could not be read
    has_sat: bool
    is_untouched: bool = False  # their paper is in, with nothing written on it
    unread: Sequence[Page] = ()  # their pages that may be answer sheets, but could not be read
    row_hold: str = ""  # why their row of a table cannot be trusted
    emptied: Mapping[str, str] = field(
        default_factory=dict
    )  # by box, the table that no longer has its answer
    texts: Mapping[str, tuple[str, ...]] = field(
        default_factory=dict
    )  # `Boxes.texts`, if anything is decided
    conflicts: Mapping[str, str] = field(default_factory=dict)  # by box, doubts that are not about reading it
    doubts: Mapping[str, str] = field(default_factory=dict)  # those of them that are about a decision
    undecided: Mapping[str, Answer] = field(default_factory=dict)  # `answers`, were nothing decided
    rubrics: RubricChanges = field(default_factory=dict)

    def rubric(self, box: Box) -> list[RubricLine]:
        return rubric_of(box, self.variants[box.name.partition(".")[0]], self.rubrics)

    @cached_property
    def overrides(self) -> dict[str, Override]:
        """Of whole questions, and of the total, as they were given."""
        latest = {target: each.decision for target, each in self.decisions.items() if "." not in target}
        return {
            target: Override(own.marks, own.note) for target, own in latest.items() if own.marks is not None
        }

    @property
    def hold(self) -> str:
        """Why there can be no total until a person has said whose paper it is."""
        return self.seat.hold if self.seat.paper else "No paper is assigned to this student. Assign one."

    def owner_of(self, target: str) -> Owner:
        """A decision about a sheet goes with that sheet, should it turn out to be someone else's."""
        is_on_paper = target in self.pages or (self.seat.pages and target not in self.answers)
        return self.seat.owners[-1 if is_on_paper else 0]


def sittings(
    exam: Exam,
    seats: Iterable[Seat],
    returns: Returns,
    entries: Iterable[ReceivedAnswer],
    layouts: Mapping[int, Layout],
) -> list[Sitting]:
    """A spare that nobody used is left out."""
    pile = _Pile(exam, returns, entries, layouts)
    return [each for each in map(pile.sitting, seats) if each.has_sat or not _is_nobodys(each.seat)]


def _is_nobodys(seat: Seat) -> bool:
    return seat.is_stand_in and not (seat.paper is not None and seat.paper.kind == "variant")


class _Pile:
    """All that came back, sorted by whose it is."""

    def __init__(
        self, exam: Exam, returns: Returns, entries: Iterable[ReceivedAnswer], layouts: Mapping[int, Layout]
    ) -> None:
        self._exam, self._layouts, self._returns, self._old = exam, layouts, returns, returns.last_of_format_1
        self._has_sheets = any(page.is_sheet for page in returns.pages)
        self._typed: defaultdict[Owner, list[ReceivedAnswer]] = defaultdict(list)
        self._scanned: defaultdict[int, list[ReceivedAnswer]] = defaultdict(list)
        self._decided: defaultdict[Owner | int, list[Decided]] = defaultdict(list)  # or by page
        self._discarded = {p.id: p for p in returns.pages if returns.filings.get(p.id, Filing()).is_discarded}
        self._refused = {fate.student: (fate, command) for fate, command in returns.unread.items()}
        for entry in entries:
            if entry.box not in exam.boxes:
                continue
            if entry.page is None:
                self._typed[entry.owner].append(entry)
            else:
                self._scanned[entry.page].append(entry)
        for each in returns.decisions:
            self._decided[
                each.owner if each.page is None or each.page in self._discarded else each.page
            ].append(each)

    def sitting(self, seat: Seat) -> Sitting:
        draws = seat.paper.draws if seat.paper else {}
        variants = {
            q.label: Variant(q, draws[q.label].draw) for q in self._exam.questions if q.label in draws
        }
        absent_at = self._absent_at(seat)
        pages = () if absent_at and not self._has_later_work(seat, absent_at) else self._used(seat)
        entries = [
            e
            for owner in seat.owners
            for e in self._typed[owner]
            if seat.arrival(owner, e.command) > absent_at
        ]
        typed = typed_of(
            sorted(entries, key=lambda e: e.command), seat.since if seat.since > self._old else 0
        )
        decided = [
            d
            for d in self._decisions(seat)
            if (d.page and pages) or seat.arrival(d.owner, d.command) > absent_at
        ]
        decisions = {each.target: each for each in decided if not is_stale(each.command, each.target, draws)}
        in_force = [each for each in decisions.values() if not each.decision.is_clear]
        emptied = {name: each for name, each in typed.emptied.items() if _is_later(each, decisions.get(name))}
        row_hold = self._row_hold(seat, typed, emptied.values(), absent_at)
        is_untouched = not (absent_at or pages or typed.answers) and bool(seat.pages)
        has_sat = bool(typed.answers or pages or in_force or row_hold) or seat.id in self._returns.present
        has_sat |= is_untouched and not _is_nobodys(seat)

        own = Boxes(_boxes(variants), self._exam.decimal, self._old)
        own.take_rows(typed, draws)
        if seat.paper and has_sat:
            self._take_pages(own, seat, seat.paper, pages, typed)
            commands = [each.command for each in typed.answers.values()] + [each.command for each in in_force]
            is_old = min(commands, default=self._old + 1) <= self._old
            self._take_gaps(own, seat, variants, pages, typed, is_old=is_old, is_untouched=is_untouched)
        unread = [page for page in pages if self._is_unread(page)]
        texts = {name: own.texts(name) for name in own.boxes} if in_force else {}
        undecided = dict(own.answers) if in_force else own.answers
        doubts = {
            name: own.take_decision(name, self._as_worth_now(each, own.boxes[name], variants), unread)
            for name, each in decisions.items()
            if name in own.boxes
        }
        return Sitting(
            *(seat, variants, own.answers, own.pages, decisions, decided, own.missing, has_sat),
            is_untouched=is_untouched and has_sat,
            unread=unread,
            row_hold=row_hold,
            emptied={name: each.source for name, each in emptied.items() if name not in own.pages},
            texts=texts,
            conflicts=own.conflicts,
            doubts={name: why for name, why in doubts.items() if why},
            undecided=undecided,
            rubrics=self._returns.rubrics,
        )

    def _as_worth_now(self, decided: Decided, box: Box, variants: Mapping[str, Variant]) -> Decided:
        """Ticks earn what their lines are worth now. Release 1.0.0's stand until the rubric changes."""
        decision, variant, changes = (
            decided.decision,
            variants[box.name.partition(".")[0]],
            self._returns.rubrics,
        )
        if not decision.ticks or (
            decided.command <= self._old and subject_of(box.name, variant) not in changes
        ):
            return decided
        rubric = rubric_of(box, variant, changes)
        marks = ticked(box, rubric, decision.ticks) if rubric else decision.marks
        return (
            decided if marks == decision.marks else replace(decided, decision=replace(decision, marks=marks))
        )

    def _absent_at(self, seat: Seat) -> int:
        """The command that called the student absent, which sets aside all before it; or 0.

        A sheet with writing on it is not set aside: it is somebody's.
        """
        at = self._returns.absent.get(seat.id, 0)
        return 0 if any(self._has_writing(p) and self._arrival(seat, p) <= at for p in seat.pages) else at

    def _has_later_work(self, seat: Seat, command: int) -> bool:
        later = (page for page in seat.pages if self._arrival(seat, page) > command)
        return any(self._has_writing(page) or self._is_unread(page) for page in later)

    def _arrival(self, seat: Seat, page: Page) -> int:
        """The command by which a page came to be this seat's."""
        return max(page.command, self._filed_at(page) or seat.since)

    def _filed_at(self, page: Page) -> int:
        """The command that gave a page to a student, or 0."""
        is_filed = self._returns.filings.get(page.id, Filing()).student is not None
        return self._returns.filed_at.get(page.id, 0) if is_filed else 0

    def _used(self, seat: Seat) -> Sequence[Page]:
        """The seat's pages, less an untouched paper, or an untouched copy of a page that is written on."""
        if not seat.pages:
            return ()
        written = {(page.paper, page.page) for page in seat.pages if self._has_writing(page)}
        kept = [p for p in seat.pages if p.command <= self._old or self._has_writing(p) or self._is_unread(p)]
        is_read = any(
            not self._exam.boxes[e.box].step.rule.by_hand for p in seat.pages for e in self._scanned[p.id]
        )
        if is_read and not kept:
            return ()
        return [p for p in seat.pages if p in kept or not p.is_sheet or (p.paper, p.page) not in written]

    def _has_writing(self, page: Page) -> bool:
        return page.is_sheet and has_writing(page, self._scanned[page.id])

    def _is_unread(self, page: Page) -> bool:
        if page.paper is None:
            return self._returns.filings.get(page.id, Filing()).question is None
        return page.is_sheet and not page.is_aligned

    def _decisions(self, seat: Seat) -> list[Decided]:
        """A decision goes wherever its page goes, but outlasts a page that gives way to a better scan."""
        holders: list[Owner | int] = [*seat.owners, *(page.id for page in seat.pages)]
        found = (each for holder in holders for each in self._decided.get(holder, ()))
        kept = (each for each in found if each.page not in self._discarded or self._has_twin(each.page, seat))
        return sorted(kept, key=lambda each: each.id)

    def _has_twin(self, number: int, seat: Seat) -> bool:
        page = self._discarded[number]
        return page.is_sheet and any(
            (other.paper, other.page, other.is_sheet) == (page.paper, page.page, True)
            and are_one_sheet(self._scanned[number], self._scanned[other.id])
            for other in seat.pages
        )

    def _row_hold(self, seat: Seat, typed: Typed, emptied: Iterable[ReceivedAnswer], absent_at: int) -> str:
        if seat.id in self._refused:
            fate, command = self._refused[seat.id]
            if command > absent_at and all(each.command <= command for each in typed.entries):
                return f"{fate.where} could not be taken in: {fate.why}"
        moved = (each.source for each in emptied if each.blank == "moved")
        return next((f"{source} now has these answers in another row" for source in moved), "")

    def _take_pages(
        self, own: Boxes, seat: Seat, paper: IssuedPaper, pages: Sequence[Page], typed: Typed
    ) -> None:
        if not pages:
            return

        def arrival(page: Page, box: str) -> int:
            """When the page met the box's typed answer. A paper's own row was with it before `assign`."""
            if box not in typed.answers:
                return page.command
            joined = self._filed_at(page) or (seat.since if typed.answers[box].owner.student else 0)
            return max(page.command, joined if joined > self._old else 0)

        sheets = Sheets(paper, self._layouts, pages, self._scanned)
        for name, seen in sheets.readings(own.boxes, arrival).items():
            own.take_page(name, seen, typed.answers.get(name))

    def _take_gaps(
        self,
        own: Boxes,
        seat: Seat,
        variants: Mapping[str, Variant],
        pages: Sequence[Page],
        typed: Typed,
        *,
        is_old: bool,
        is_untouched: bool,
    ) -> None:
        """Only a page or an empty cell shows that a box is blank. In release 1.0.0, any typed row did."""
        if own.boxes.keys() <= own.answers.keys():
            return
        shown = {*own.answers, *(each.box for each in typed.entries if each.blank == "form")}
        gaps = [box for name, box in own.boxes.items() if name not in shown and not box.step.rule.by_hand]
        if not gaps or seat.paper is None:
            return
        is_awaited = bool(pages) or seat.id in self._returns.present
        if not any(page.is_sheet for page in pages):
            is_expected = is_awaited or is_untouched or self._has_sheets
            has_answers = bool(typed.answered(own.boxes))
            if is_old and (has_answers or not is_expected):
                return
            if has_answers:
                blank = typed.left_blank(own.boxes, trusts_lists=not is_awaited)
                gaps = [box for box in gaps if box.name not in blank]
                is_expected = is_awaited and not all(_can_be_implied(box, variants) for box in gaps)
            if not is_expected:
                own.take_gaps((box.name for box in gaps), NO_COLUMN, is_conflict=True)
                return
        sheets = Sheets(seat.paper, self._layouts, pages, self._scanned)
        own.missing = {box.name: page for box in gaps if (page := sheets.page_of(box.name))}
        own.take_gaps((box.name for box in gaps if not _can_be_implied(box, variants)), _NOT_PRINTED)
        own.take_gaps(own.missing, _UNTOUCHED if is_untouched else _MISSING, is_conflict=is_untouched)


def _boxes(variants: Mapping[str, Variant]) -> dict[str, Box]:
    return {box.name: box for variant in variants.values() for box in variant.task.boxes.values()}


def _is_later(entry: ReceivedAnswer, decided: Decided | None) -> bool:
    return decided is None or decided.decision.is_clear or entry.command > decided.command


def _can_be_implied(box: Box, variants: Mapping[str, Variant]) -> bool:
    """If so, a student who had no box for it loses nothing by its being taken as blank."""
    policy = variants[box.name.partition(".")[0]].task.policy
    return policy.implied and box.step.ask == "checkpoint" and not box.step.rule.is_symbolic
