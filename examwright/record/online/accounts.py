"""In `online.db`: which LMS account is each student's, and what the LMS's gradebook has been told."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from examwright.record import online

_TABLES = (
    """CREATE TABLE IF NOT EXISTS accounts (
        issuer TEXT NOT NULL, user TEXT NOT NULL, seat TEXT NOT NULL UNIQUE, PRIMARY KEY (issuer, user)
    )""",
    """CREATE TABLE IF NOT EXISTS cells (
        seat TEXT NOT NULL, activity TEXT NOT NULL, address TEXT NOT NULL, sent TEXT NOT NULL,
        trouble TEXT NOT NULL, PRIMARY KEY (seat, activity)
    )""",
    "CREATE TABLE IF NOT EXISTS nonces (nonce TEXT PRIMARY KEY, until REAL NOT NULL)",
)


class Cell(NamedTuple):
    """One student's place in one activity's column."""

    seat: str
    activity: str
    address: str  # the column's; empty if the LMS gave none
    sent: str  # the score that the LMS has, as JSON; empty if none was ever sent
    trouble: str  # why the last try failed
    user: str


class Accounts:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def is_first_use(self, nonce: str, now: float, seconds: float) -> bool:
        self._db.execute("DELETE FROM nonces WHERE until < ?", (now,))
        return (
            self._db.execute("INSERT OR IGNORE INTO nonces VALUES (?, ?)", (nonce, now + seconds)).rowcount
            > 0
        )

    def seats(self) -> dict[tuple[str, str], str]:
        """By issuer and user."""
        return {(issuer, user): seat for issuer, user, seat in self._db.execute("SELECT * FROM accounts")}

    def add(self, issuer: str, user: str, seat: str) -> None:
        """In the place of a row for either, which is left behind when an enrolment is undone."""
        self._db.execute("INSERT OR REPLACE INTO accounts VALUES (?, ?, ?)", (issuer, user, seat))

    def forget(self, seat: str) -> None:
        self._db.execute("DELETE FROM accounts WHERE seat = ?", (seat,))
        self._db.execute("DELETE FROM cells WHERE seat = ?", (seat,))

    def cells(self) -> list[Cell]:
        query = "SELECT cells.*, user FROM cells JOIN accounts USING (seat) ORDER BY seat, activity"
        return [Cell(*row) for row in self._db.execute(query)]

    def set_address(self, seat: str, activity: str, address: str) -> None:
        """A new column has been told nothing."""
        self._db.execute(
            "INSERT INTO cells VALUES (?, ?, ?, '', '') ON CONFLICT (seat, activity) DO UPDATE "
            "SET address = excluded.address, sent = '', trouble = '' WHERE address != excluded.address",
            (seat, activity, address),
        )

    def set_sent(self, cell: Cell, sent: str, trouble: str = "") -> None:
        query = "UPDATE cells SET sent = ?, trouble = ? WHERE seat = ? AND activity = ? AND address = ?"
        self._db.execute(query, (sent, trouble, *cell[:3]))


@contextmanager
def opened(folder: Path) -> Iterator[Accounts]:
    with online.opened(folder) as stored:
        for table in _TABLES:
            stored.db.execute(table)
        yield Accounts(stored.db)


def cells(folder: Path) -> list[Cell]:
    if not (folder / online.ONLINE).is_file():
        return []
    with opened(folder) as accounts:
        return accounts.cells()
