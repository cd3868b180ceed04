"""`online.db`: students' links, drafts, submissions and appeals.

It is apart from the record, so that a submission is stored at once, whichever command holds the folder.
"""

import json
import secrets
import sqlite3
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from examwright.record import rulings
from examwright.record.opening import Record, explaining
from examwright.saving import save

ONLINE = "online.db"
ENTERED = "submission"  # the kind of ruling that says, by its receipt, that the record has one
ATTEMPT = "online attempt "  # how the source of its answers begins
_TABLES = """
CREATE TABLE IF NOT EXISTS links (seat TEXT PRIMARY KEY, token TEXT NOT NULL UNIQUE);
CREATE TABLE IF NOT EXISTS drafts (seat TEXT PRIMARY KEY, answers TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS photos (
    seat TEXT NOT NULL, box TEXT NOT NULL, attempt INTEGER NOT NULL, image BLOB NOT NULL,
    PRIMARY KEY (seat, box, attempt)
);
CREATE TABLE IF NOT EXISTS submissions (
    id INTEGER PRIMARY KEY, seat TEXT NOT NULL, attempt INTEGER NOT NULL, at TEXT NOT NULL,
    receipt TEXT NOT NULL UNIQUE, numbers TEXT NOT NULL, answers TEXT NOT NULL,
    had_solution INTEGER NOT NULL, UNIQUE (seat, attempt)
);
CREATE TABLE IF NOT EXISTS solutions_shown (
    seat TEXT NOT NULL, numbers TEXT NOT NULL, PRIMARY KEY (seat, numbers)
);
CREATE TABLE IF NOT EXISTS appeals (
    key TEXT NOT NULL UNIQUE, seat TEXT NOT NULL, box TEXT NOT NULL, text TEXT NOT NULL, at TEXT NOT NULL
);
"""
_ONE_AT_A_TIME = threading.Lock()  # SQLite's own waiting sleeps, and is many times slower


class Submission(NamedTuple):
    seat: str
    attempt: int  # from 1
    at: str
    receipt: str
    numbers: str  # a fingerprint of the givens that the student was shown
    answers: Mapping[str, str]

    @property
    def source(self) -> str:
        """What the record has in the place of a file's name."""
        return f"{ATTEMPT}{self.attempt} ({self.receipt})"


class Online:
    def __init__(self, db: sqlite3.Connection) -> None:
        self.db = db

    def tokens(self, seats: Iterable[str], revoked: Iterable[str] = ()) -> dict[str, str]:
        """By seat. One that has none, or whose own is revoked, gets a new one."""
        self.db.executemany("DELETE FROM links WHERE seat = ?", ((seat,) for seat in revoked))
        new = ((seat, secrets.token_hex(16)) for seat in seats)
        self.db.executemany("INSERT OR IGNORE INTO links VALUES (?, ?)", new)
        return dict(self.db.execute("SELECT seat, token FROM links"))

    def seat_of(self, token: str) -> str | None:
        row = self.db.execute("SELECT seat FROM links WHERE token = ?", (token,)).fetchone()
        return None if row is None else str(row[0])

    def draft(self, seat: str) -> dict[str, str]:
        row = self.db.execute("SELECT answers FROM drafts WHERE seat = ?", (seat,)).fetchone()
        return {} if row is None else dict(json.loads(row[0]))

    def with_drafts(self) -> list[str]:
        """The seats whose draft has an answer in it."""
        query = "SELECT DISTINCT seat FROM drafts, json_each(answers) WHERE value != '' ORDER BY seat"
        return [seat for (seat,) in self.db.execute(query)]

    def save_draft(self, seat: str, answers: Mapping[str, str]) -> None:
        self.db.execute("INSERT OR REPLACE INTO drafts VALUES (?, ?)", (seat, json.dumps(answers)))

    def save_photo(self, seat: str, box: str, attempt: int, image: bytes) -> None:
        self.db.execute("INSERT OR REPLACE INTO photos VALUES (?, ?, ?, ?)", (seat, box, attempt, image))

    def photographed(self, seat: str) -> dict[str, int]:
        """By box, the last attempt for which a photo was added."""
        query = "SELECT box, max(attempt) FROM photos WHERE seat = ? GROUP BY box"
        return dict(self.db.execute(query, (seat,)))

    def photos(self, seat: str, attempt: int) -> dict[str, bytes]:
        """By box. A photo stands for later attempts too, until another takes its place."""
        query = "SELECT box, image FROM photos WHERE seat = ? AND attempt <= ? ORDER BY attempt"
        return dict(self.db.execute(query, (seat, attempt)))

    def submit(self, submission: Submission) -> None:
        had_solution = self.has_shown_solution(submission.seat, submission.numbers)
        row = (*submission[:5], json.dumps(submission.answers), had_solution)
        self.db.execute("INSERT INTO submissions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row)

    def attempts(self) -> dict[str, int]:
        """How many each seat has made, of those that have made any."""
        return dict(self.db.execute("SELECT seat, count(*) FROM submissions GROUP BY seat"))

    def submissions(self, seat: str) -> list[Submission]:
        return self._submissions("seat = ?", seat)

    def submissions_but(self, receipts: Iterable[str]) -> list[Submission]:
        return self._submissions("receipt NOT IN (SELECT value FROM json_each(?))", json.dumps([*receipts]))

    def submissions_after_solution(self) -> list[Submission]:
        return self._submissions("had_solution")

    def note_solution(self, seat: str, numbers: str) -> None:
        self.db.execute("INSERT OR IGNORE INTO solutions_shown VALUES (?, ?)", (seat, numbers))

    def has_shown_solution(self, seat: str, numbers: str) -> bool:
        query = "SELECT 1 FROM solutions_shown WHERE seat = ? AND numbers = ?"
        return self.db.execute(query, (seat, numbers)).fetchone() is not None

    def _submissions(self, condition: str, *values: str) -> list[Submission]:
        columns = ", ".join(Submission._fields)
        rows = self.db.execute(f"SELECT {columns} FROM submissions WHERE {condition} ORDER BY id", values)
        return [own._replace(answers=json.loads(row[-1])) for row in rows for own in [Submission(*row)]]


@contextmanager
def opened(folder: Path) -> Iterator[Online]:
    """One short transaction. What it stores is on the disk by the time that the block ends."""
    path = folder / ONLINE
    with _ONE_AT_A_TIME, explaining(path), closing(sqlite3.connect(path, 60, isolation_level=None)) as db:
        # Keeping the journal is quicker than deleting it, and the commit then outlasts a power cut.
        db.executescript(f"PRAGMA journal_mode = PERSIST; BEGIN IMMEDIATE; {_TABLES}")
        yield Online(db)
        db.execute("COMMIT")


def is_used(folder: Path) -> bool:
    return (folder / ONLINE).is_file()


def copy_to(folder: Path, path: Path) -> None:
    """A whole copy, though a server is writing to it. Copy the record first, so that this has all it has."""
    with opened(folder) as online:
        content = online.db.serialize()
    save(path, content)


def waiting(record: Record) -> list[Submission]:
    """Those that the record does not have yet."""
    if not is_used(record.folder):
        return []
    entered = rulings.subjects(record, ENTERED)
    with opened(record.folder) as online:
        return online.submissions_but(entered)
