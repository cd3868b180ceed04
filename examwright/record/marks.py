"""Stored marks. They stand until their answers change or `regrade` is run, whatever release reads them.

Marks that are replaced go to `earlier_marks`, so that an undo brings back the very marks that were given.
"""

import hashlib
import json
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from sys import intern
from typing import Any, NamedTuple

from examwright.grader.marking.marks import Answer, Mark
from examwright.problem_bank.values import from_stored, to_stored
from examwright.reasons import Reason, Reasons, because
from examwright.record.opening import Record
from examwright.record.schema import IN_FORCE

MarksKey = tuple[str, str]  # a seat's ID and a question's label
_fraction = cache(Fraction)
_to_json = json.JSONEncoder(default=to_stored, check_circular=False).encode
_ONE = "sitter = ? AND question = ?"


class Marked(NamedTuple):
    basis: str
    edition: int
    rules: int
    boxes: str  # `encoded`


def basis(draw: int, answers: Mapping[str, Answer], more: Iterable[str] = ()) -> str:
    """A fingerprint of what a question's marks came from. It is stored, so its recipe must never change."""
    parts = [str(draw), *more]
    for box, own in sorted(answers.items()):
        parts += (box, own.text)
        if own.is_scanned or own.doubt or own.override:
            marks, note = (str(own.override.marks), own.override.note) if own.override else ("", "")
            parts += (f"{own.is_scanned:d}{bool(own.doubt):d}{own.is_shaky:d}", marks, note)
            parts += (*own.alternatives, "", *own.rivals, *map(str, own.odds))
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:32]


def stored(record: Record, sitter: str | None = None) -> dict[MarksKey, Marked]:
    query = "SELECT sitter, question, basis, edition, rules, boxes FROM marks"
    if sitter is None:
        rows = record.db.execute(query)
    else:
        rows = record.db.execute(f"{query} WHERE sitter = ?", (sitter,))
    return {(own, question): Marked(*marked) for own, question, *marked in rows}


def any_earlier(record: Record, edition: int) -> bool:
    return (
        record.db.execute("SELECT 1 FROM earlier_marks WHERE edition = ?", (edition,)).fetchone() is not None
    )


def earlier(record: Record, slot: MarksKey, edition: int, fingerprint: str) -> Marked | None:
    query = (
        f"SELECT basis, edition, rules, boxes FROM earlier_marks WHERE {_ONE} AND edition = ? AND basis = ?"
    )
    row = record.db.execute(query, (*slot, edition, fingerprint)).fetchone()
    return None if row is None else Marked(*row)


def store(record: Record, new: Mapping[MarksKey, Marked], replaced: Collection[MarksKey]) -> None:
    record.db.executemany(f"INSERT OR IGNORE INTO earlier_marks SELECT * FROM marks WHERE {_ONE}", replaced)
    record.db.executemany(f"DELETE FROM marks WHERE {_ONE}", replaced)
    rows = [
        (*slot, each.basis, each.boxes, record.command, each.edition, each.rules)
        for slot, each in new.items()
    ]
    record.db.executemany("INSERT INTO marks VALUES (?, ?, ?, ?, ?, ?, ?)", rows)


def by_rules(record: Record) -> dict[int, int]:
    """How many questions have been marked by each set of rules."""
    return dict(record.db.execute("SELECT rules, count(*) FROM marks GROUP BY rules"))


def add_changes(record: Record, changes: Iterable[Sequence[str]]) -> None:
    """What an edit of the exam did: each sitter and target, the mark before and after, and why."""
    rows = [(*change, record.command) for change in changes]
    record.db.executemany("INSERT INTO mark_changes VALUES (NULL, ?, ?, ?, ?, ?, ?)", rows)


def last_changes(record: Record) -> list[tuple[str, ...]]:
    """Those of the last edit that changed any."""
    return record.db.execute(
        "SELECT sitter, target, was, now, why FROM mark_changes "
        f"WHERE command = (SELECT max(command) FROM mark_changes WHERE {IN_FORCE}) ORDER BY id"
    ).fetchall()


def any_stored(record: Record) -> bool:
    return record.db.execute("SELECT 1 FROM marks").fetchone() is not None


def count_unmarked(record: Record) -> int:
    """About how many of the issued questions have no marks."""
    return int(record.db.execute("SELECT (SELECT count(*) FROM draws) - count(*) FROM marks").fetchone()[0])


def encoded(marks: Iterable[Mark]) -> str:
    rows = [
        (box, written, value, key, None if earned is None else str(earned), str(out_of), code, reasons)
        for box, written, value, key, earned, out_of, code, reasons in marks
    ]
    return _to_json(rows)


def decoded(text: str) -> list[Mark]:
    """Names, reasons and fractions repeat across a class, so each is kept in memory once."""
    return [
        Mark(
            intern(box),
            written,
            from_stored(value),
            from_stored(key),
            None if marks is None else _fraction(marks),
            _fraction(out_of),
            code,
            _reasons(reasons),
        )
        for box, written, value, key, marks, out_of, code, reasons in json.loads(text)
    ]


def _reasons(stored: str | list[Any]) -> Reasons:
    """Release 1.0.0 stored a sentence."""
    if isinstance(stored, str):
        return _shared((because("stored", text=stored),))
    if len(stored) == 1 and not stored[0][1]:  # as most are
        return _alone(stored[0][0])
    return _shared(tuple([_reason(*each) for each in stored]))


def _reason(code: str, facts: list[Any]) -> Reason:
    return Reason(code, tuple([(name, _reason(*f) if isinstance(f, list) else f) for name, f in facts]))


@cache
def _alone(code: str) -> Reasons:
    return (Reason(code),)


@lru_cache(maxsize=20_000)
def _shared(reasons: Reasons) -> Reasons:
    return reasons
