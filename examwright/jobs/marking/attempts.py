"""Of a student's submissions online, the best whole one counts. Which that is may change.

A box that waits for a person is taken at full marks for the choice. So an attempt that could be the best
goes to review, and the choice is made again after each decision.
"""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from examwright.generator.exam import Exam
from examwright.generator.geometry import Layout
from examwright.grader.collating.premises import Examiner
from examwright.grader.collating.returns import Decided, Owner, ReceivedAnswer, Returns
from examwright.grader.collating.seating import Seat
from examwright.grader.collating.sittings import Sitting, sittings
from examwright.grader.marking.marks import Mark
from examwright.grader.marking.totals import result_of
from examwright.record import rulings
from examwright.record.online import ATTEMPT, ENTERED
from examwright.record.opening import Record

_BEST = "best attempt"


class _Choice(NamedTuple):
    """One attempt, and what belongs only to the others."""

    source: str
    other_photos: Sequence[int]  # pages
    other_decisions: Sequence[int]


@dataclass(frozen=True)
class Received:
    """All that came back, for a class or a part of it."""

    seats: Sequence[Seat]
    returns: Returns
    entries: Sequence[ReceivedAnswer]
    layouts: Mapping[int, Layout]

    def sittings(self, exam: Exam) -> list[Sitting]:
        return sittings(exam, self.seats, self.returns, self.entries, self.layouts)

    def keeping(self, chosen: Mapping[Owner, _Choice]) -> "Received":
        """As if those students had made no other attempt."""
        photos = {page for each in chosen.values() for page in each.other_photos}
        decisions = {number for each in chosen.values() for number in each.other_decisions}
        return Received(
            [replace(seat, pages=tuple(p for p in seat.pages if p.id not in photos)) for seat in self.seats],
            replace(self.returns, decisions=[d for d in self.returns.decisions if d.id not in decisions]),
            [
                each
                for each in self.entries
                if each.owner not in chosen
                or not _is_online(each)
                or each.source == chosen[each.owner].source
            ],
            self.layouts,
        )


class _Attempt(NamedTuple):
    source: str
    command: int
    photos: Mapping[str, int]  # by box, its page


def counted(record: Record, received: Received) -> Received:
    """Without the attempts that are not a student's best."""
    chosen = {
        Owner(*json.loads(whose)): _Choice(*each.value["choice"])
        for whose, each in rulings.standing(record, _BEST).items()
    }
    return received.keeping(chosen) if chosen else received


def choose_best(record: Record, examiner: Examiner, received: Received) -> None:
    """For each student whose attempts, numbers, decisions or marking have changed since it was last done."""
    submitted = defaultdict(list)
    for each in rulings.standing(record, ENTERED).values():
        if taken := each.value["taken"]:
            submitted[Owner(*taken["owner"])].append(_Attempt(taken["source"], each.command, taken["photos"]))
    if not (repeated := {owner: own for owner, own in submitted.items() if len(own) > 1}):
        return
    entries, decisions = defaultdict(list), defaultdict(list)
    for entry in received.entries:
        entries[entry.owner].append(entry)
    for decided in received.returns.decisions:
        decisions[decided.owner].append(decided)
    standing = rulings.standing(record, _BEST)
    seats = {
        owner: seat for seat in received.seats for owner in seat.owners if seat.paper and owner in repeated
    }
    for owner, seat in seats.items():
        own = replace(
            received,
            seats=[seat],
            entries=[entry for each in seat.owners for entry in entries[each]],
            returns=replace(received.returns, decisions=[d for each in seat.owners for d in decisions[each]]),
        )
        subject, basis = json.dumps(owner), _basis(examiner, own)
        before = standing[subject].value if subject in standing else {}
        if basis != before.get("basis"):
            about = _about(own.returns.decisions, repeated[owner], before)
            best = _best(examiner, own, owner, repeated[owner], about)
            value = {"choice": best, "about": about, "basis": basis}
            rulings.add(record, _BEST, subject, value, f"{seat.id}: {best.source} counts")


def _is_online(entry: ReceivedAnswer) -> bool:
    return entry.source.startswith(ATTEMPT)


def _basis(examiner: Examiner, own: Received) -> str:
    (seat,) = own.seats
    terms = (
        examiner.terms,
        [each.id for each in seat.paper.draws.values()] if seat.paper else [],
        [each.id for each in own.entries],
        [each.id for each in seat.pages],
        [each.id for each in own.returns.decisions],
        own.returns.absent.get(seat.id),
        own.returns.rubrics,
    )
    return hashlib.sha256(repr(terms).encode()).hexdigest()[:16]


def _about(
    decisions: Sequence[Decided], attempts: Sequence[_Attempt], before: Mapping[str, Any]
) -> dict[str, str]:
    """By a decision's id, the attempt that counted when it was made.

    Marks for a whole question or the total belong to no attempt: a person is asked if the answers change.
    """
    counting = _Choice(*before["choice"]).source if before else attempts[0].source
    found = {}
    for each in decisions:
        earlier = [own.source for own in attempts if own.command < each.command]
        if earlier and "." in each.target:  # One that is redone may be older than the attempt that counts.
            found[str(each.id)] = counting if counting in earlier else earlier[-1]
    return {**found, **before.get("about", {})}


def _best(
    examiner: Examiner, own: Received, owner: Owner, attempts: Sequence[_Attempt], about: Mapping[str, str]
) -> _Choice:
    """The later, of two that are equal. A decision holds for every attempt that has the same answer."""
    (seat,) = own.seats
    by_source = {each.source: each for each in attempts}
    photos = {page for each in attempts for page in each.photos.values()}
    shown: dict[tuple[str, str], object] = {(each.source, each.box): each.answer.text for each in own.entries}
    shown |= {(each.source, box): page for each in attempts for box, page in each.photos.items()}

    def is_about_another(decided: Decided, source: str) -> bool:
        seen = about.get(str(decided.id), source)
        return shown.get((seen, decided.target)) != shown.get((source, decided.target))

    choices = [
        _Choice(
            attempt.source,
            sorted(photos - set(attempt.photos.values())),
            [each.id for each in own.returns.decisions if is_about_another(each, attempt.source)],
        )
        for attempt in attempts
    ]
    since = max((each.redrawn_by for each in seat.paper.draws.values()), default=0) if seat.paper else 0
    since = max(since, own.returns.absent.get(seat.id, 0))
    current = [each for each in choices if by_source[each.source].command > since] or choices[-1:]
    return max(reversed(current), key=lambda each: _prospects(examiner, own.keeping({owner: each})))


def _prospects(examiner: Examiner, own: Received) -> tuple[Fraction, Fraction]:
    """The most and the least that the total can come to."""
    sitting = next(map(examiner.with_boxes_examined, own.sittings(examiner.exam)), None)
    if sitting is None:
        return Fraction(0), Fraction(0)
    marks = {label: examiner.mark(variant, sitting.answers) for label, variant in sitting.variants.items()}

    def total(share: int) -> Fraction:
        def settled(mark: Mark) -> Mark:
            return mark._replace(code="override", marks=share * mark.out_of) if mark.is_pending else mark

        decided = {label: list(map(settled, each)) for label, each in marks.items()}
        return result_of(examiner.exam, decided, {}).total or Fraction(0)

    return total(1), total(0)
