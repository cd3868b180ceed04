"""The exam's files, each time that they were taken in."""

import hashlib
import json
from collections.abc import Sequence

from examwright.generator.exam import Bundle
from examwright.record.opening import Record


def latest(record: Record) -> int | None:
    found: int | None = record.db.execute("SELECT max(id) FROM editions").fetchone()[0]
    return found


def bundle(record: Record, edition: int | None = None) -> Bundle:
    """Editions are numbered from 1. With no number, the latest."""
    rows = record.db.execute(
        "SELECT origin, name, content FROM edition_files JOIN files USING (digest) WHERE edition = ?",
        (edition or latest(record),),
    )
    return {(origin, name): content for origin, name, content in rows}


def paths(record: Record) -> list[str]:
    """Where the exam file may be found, the likeliest first: from the exam's folder, or a shipped name."""
    row = record.db.execute("SELECT paths FROM editions WHERE id = ?", (latest(record),)).fetchone()
    return [] if row is None else list(json.loads(row[0]))


def add(record: Record, files: Bundle, where: Sequence[str]) -> None:
    if files == bundle(record) and list(where) == paths(record):
        return
    edition = record.insert(
        "INSERT INTO editions VALUES (NULL, ?, ?)", json.dumps(list(where)), record.command
    )
    for (origin, name), content in files.items():
        digest = hashlib.sha256(content).hexdigest()
        record.insert("INSERT OR IGNORE INTO files VALUES (?, ?)", digest, content)
        record.insert("INSERT INTO edition_files VALUES (?, ?, ?, ?)", edition, origin, name, digest)
