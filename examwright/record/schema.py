"""The record's tables, and the way from each format version to the next."""

import sqlite3

APPLICATION_ID = 0x4578_5772  # "ExWr", in the file's header

_FIRST = """
CREATE TABLE exam (code TEXT NOT NULL);
CREATE TABLE commands (
    id INTEGER PRIMARY KEY, at TEXT NOT NULL, who TEXT NOT NULL, what TEXT NOT NULL,
    release TEXT NOT NULL
);
CREATE TABLE notes (name TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE files (digest TEXT PRIMARY KEY, content BLOB NOT NULL);
CREATE TABLE editions (
    id INTEGER PRIMARY KEY, paths TEXT NOT NULL, command INTEGER NOT NULL REFERENCES commands
);
CREATE TABLE edition_files (
    edition INTEGER NOT NULL REFERENCES editions, origin TEXT NOT NULL, name TEXT NOT NULL,
    digest TEXT NOT NULL REFERENCES files, PRIMARY KEY (edition, origin, name)
);

CREATE TABLE students (
    id TEXT PRIMARY KEY, name TEXT NOT NULL, email TEXT NOT NULL, room TEXT NOT NULL, seat TEXT NOT NULL,
    duration TEXT NOT NULL, aliases TEXT NOT NULL, command INTEGER NOT NULL REFERENCES commands
);
CREATE TABLE papers (
    serial INTEGER PRIMARY KEY, label TEXT NOT NULL UNIQUE, kind TEXT NOT NULL,
    is_large INTEGER NOT NULL DEFAULT 0, command INTEGER NOT NULL REFERENCES commands
);
CREATE TABLE draws (
    id INTEGER PRIMARY KEY, paper INTEGER NOT NULL REFERENCES papers, question TEXT NOT NULL,
    problem TEXT NOT NULL, givens TEXT NOT NULL, command INTEGER NOT NULL REFERENCES commands
);
CREATE TABLE layouts (id INTEGER PRIMARY KEY, geometry TEXT NOT NULL UNIQUE);
CREATE TABLE printings (
    paper INTEGER NOT NULL REFERENCES papers, number INTEGER NOT NULL,
    layout INTEGER NOT NULL REFERENCES layouts, draws TEXT NOT NULL, question_pages INTEGER,
    command INTEGER NOT NULL REFERENCES commands, PRIMARY KEY (paper, number)
);

CREATE TABLE pages (
    id INTEGER PRIMARY KEY, digest TEXT NOT NULL UNIQUE, file TEXT NOT NULL, number INTEGER NOT NULL,
    paper INTEGER REFERENCES papers, printing INTEGER, page INTEGER, is_sheet INTEGER NOT NULL,
    is_aligned INTEGER NOT NULL, written_id TEXT NOT NULL, has_id INTEGER NOT NULL,
    command INTEGER NOT NULL REFERENCES commands
);
CREATE TABLE pictures (page INTEGER PRIMARY KEY REFERENCES pages, image BLOB NOT NULL);
CREATE TABLE answers (
    id INTEGER PRIMARY KEY, student TEXT REFERENCES students, paper INTEGER REFERENCES papers,
    box TEXT NOT NULL, written TEXT NOT NULL, reading TEXT, source TEXT NOT NULL, row INTEGER,
    page INTEGER REFERENCES pages, command INTEGER NOT NULL REFERENCES commands
);
CREATE INDEX answers_of_student ON answers (student) WHERE student IS NOT NULL;
CREATE INDEX answers_of_paper ON answers (paper) WHERE paper IS NOT NULL;
CREATE TABLE attendance (
    id INTEGER PRIMARY KEY, student TEXT NOT NULL, is_present INTEGER NOT NULL,
    command INTEGER NOT NULL REFERENCES commands
);

CREATE TABLE assignments (
    id INTEGER PRIMARY KEY, paper INTEGER NOT NULL REFERENCES papers,
    student TEXT NOT NULL REFERENCES students, is_copy INTEGER NOT NULL,
    command INTEGER NOT NULL REFERENCES commands
);
CREATE TABLE filings (
    id INTEGER PRIMARY KEY, page INTEGER NOT NULL REFERENCES pages, student TEXT REFERENCES students,
    question TEXT, is_discarded INTEGER NOT NULL, paper INTEGER REFERENCES papers,
    command INTEGER NOT NULL REFERENCES commands
);
CREATE TABLE decisions (
    id INTEGER PRIMARY KEY, student TEXT REFERENCES students, paper INTEGER REFERENCES papers,
    target TEXT NOT NULL, marks TEXT, written TEXT, note TEXT NOT NULL, ticks TEXT NOT NULL,
    page INTEGER REFERENCES pages, command INTEGER NOT NULL REFERENCES commands
);

CREATE TABLE marks (
    sitter TEXT NOT NULL, question TEXT NOT NULL, basis TEXT NOT NULL, boxes TEXT NOT NULL,
    command INTEGER NOT NULL REFERENCES commands, PRIMARY KEY (sitter, question)
);
CREATE TABLE mark_changes (
    id INTEGER PRIMARY KEY, sitter TEXT NOT NULL, target TEXT NOT NULL, was TEXT NOT NULL, now TEXT NOT NULL,
    why TEXT NOT NULL, command INTEGER NOT NULL REFERENCES commands
);
"""
_APPEND_ONLY = (
    *("commands", "files", "editions", "edition_files", "draws", "layouts"),
    *("pages", "pictures", "answers", "attendance", "assignments", "filings", "decisions", "mark_changes"),
)

# Entry N takes a record from format N to N + 1. An entry that has been released is never edited.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        f"PRAGMA application_id = {APPLICATION_ID}",
        *filter(str.strip, _FIRST.split(";")),
        *(
            f"CREATE TRIGGER {table}_no_{verb} BEFORE {verb} ON {table} "
            f"BEGIN SELECT RAISE(ABORT, '{table} is append only'); END"
            for table in _APPEND_ONLY
            for verb in ("update", "delete")
        ),
    ),
)


def version_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def latest_version() -> int:
    return len(MIGRATIONS)


def migrate(db: sqlite3.Connection) -> None:
    """Within the caller's transaction, so that a record is never left between two formats."""
    for version in range(version_of(db), latest_version()):
        for statement in MIGRATIONS[version]:
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {version + 1}")
