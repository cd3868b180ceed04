"""A change names what its marker saw, and is refused if anyone else has changed that since.

A stamp is the revision at which it was taken and a fingerprint. It takes in the answers, keys and decisions
under its target: one box, all the boxes of a question, or all those of the paper.
"""

import hashlib
from collections.abc import Collection, Iterator

from examwright.faults import InputError
from examwright.grader.collating.returns import Decided, Decision
from examwright.grader.marking.marks import printed
from examwright.grader.marking.totals import TOTAL
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.reviewing.words import say
from examwright.record.log import LastChange


class StaleError(InputError):
    """Someone else was there first."""


def stale(problem: str) -> StaleError:
    return StaleError(None, problem, say("look_again"))


def stamp(revision: int, outcome: MarkedStudent, target: str) -> str:
    return f"{revision}-{_fingerprint(outcome, target, _decisions(outcome, target, ()))}"


def news(outcome: MarkedStudent, target: str, seen: str, own: Collection[int]) -> str:
    """What has changed since a stamp was taken, but for the marker's `own` commands; or an empty text."""
    number, _, fingerprint = seen.partition("-")
    revision = int(number) if number.isdecimal() and len(number) < 12 else 0
    decisions = _decisions(outcome, target, [command for command in own if command > revision])
    if fingerprint == _fingerprint(outcome, target, decisions):
        return ""
    if later := [each for each in decisions if each.command > revision]:
        return _changed(later[-1])
    return say("evidence_changed", target=target)


def require_seen(outcome: MarkedStudent, target: str, seen: str, own: Collection[int]) -> None:
    if change := news(outcome, target, seen, own):
        raise stale(change)


def require_last(change: LastChange | None, seen: int, subject: str) -> None:
    """For the filing of a page, the assigning of a paper, or a ruling."""
    if change is not None and change.id != seen:
        raise stale(_did(change, subject))


def require_latest(outcome: MarkedStudent, command: int) -> None:
    """For undoing: what that command decided has not been decided again."""
    for each in outcome.sitting.history:
        if each.command == command and (last := outcome.sitting.decisions.get(each.target, each)) is not each:
            raise stale(_changed(last))


def in_words(decision: Decision) -> str:
    parts = [] if decision.written is None else [say("read_as", text=decision.written or say("blank"))]
    if decision.marks is not None:
        parts.append(
            say("one_mark" if decision.marks == 1 else "some_marks", marks=str(printed(decision.marks)))
        )
    return ", ".join(parts) or say("a_note" if decision.note else "cleared")


def _covers(target: str, other: str) -> bool:
    return target in (TOTAL, other, other.partition(".")[0])


def _decisions(outcome: MarkedStudent, target: str, without: Collection[int]) -> list[Decided]:
    """The latest of each under the target, oldest first."""
    history = (each for each in outcome.sitting.history if each.command not in without)
    latest = {each.target: each for each in history if _covers(target, each.target)}
    return sorted(latest.values(), key=lambda each: each.id)


def _fingerprint(outcome: MarkedStudent, target: str, decisions: list[Decided]) -> str:
    about = ascii([*_evidence(outcome, target), *(each.id for each in decisions)])
    return hashlib.sha256(about.encode()).hexdigest()[:12]


def _evidence(outcome: MarkedStudent, target: str) -> Iterator[object]:
    """Nothing that a decision changes, so that a marker's own decisions leave it as it was."""
    sitting, paper = outcome.sitting, outcome.sitting.seat.paper
    yield paper and paper.serial
    for label, marks in outcome.result.marks.items():
        for mark in (each for each in marks if _covers(target, each.box)):
            page, answer = sitting.pages.get(mark.box), sitting.undecided.get(mark.box)
            rubric = sitting.variants[label].task.boxes[mark.box.partition(".")[2]].step.rule.rubric
            yield mark.box, paper and paper.draws[label].id, mark.key, mark.out_of, [n.says for n in rubric]
            yield page and page.id, answer and (answer.text, answer.doubt)
            if mark.box in sitting.missing:
                yield [each.id for each in sitting.unread]
            elif rubric:  # the drawing may be on any of them
                yield [each.id for each in sitting.seat.pages]


def _changed(decided: Decided) -> str:
    return _did(decided, f"{decided.target}: {in_words(decided.decision)}")


def _did(change: LastChange | Decided, subject: str) -> str:
    return say("changed_by", time=change.when[11:16], who=change.who, subject=subject)
