"""Several of an exam's files as one zip."""

import sqlite3
import tempfile
import zipfile
from collections.abc import Iterable
from contextlib import closing, suppress
from pathlib import Path
from typing import IO

from examwright.faults import InputError
from examwright.jobs.reviewing.links import forget_links
from examwright.jobs.tables.results import FEEDBACK, RESULT_TABLES, RESULTS
from examwright.jobs.workspace.folders import ExamFolder
from examwright.record import editions, online
from examwright.record.opening import RECORD, Record, reading

FOLDERS = {"papers": "papers", "keys": "keys", "feedback": FEEDBACK}
BACKUP = "backup"


def bundle(exam: ExamFolder, name: str) -> IO[bytes]:
    """A file that goes when it is closed."""
    packed = tempfile.TemporaryFile(dir=exam.path)  # noqa: SIM115
    with zipfile.ZipFile(packed, "w") as archive:
        if name == BACKUP:
            _back_up(exam, archive)
        else:
            _add(exam, archive, exam.inside(FOLDERS[name]).glob("*.pdf"))
    packed.seek(0)
    return packed


def _back_up(exam: ExamFolder, archive: zipfile.ZipFile) -> None:
    """The record at one moment, without markers' links. Papers, keys and feedback can be made from it."""
    with tempfile.TemporaryDirectory(dir=exam.path, prefix=".") as folder:
        with reading(exam.path) as record, closing(sqlite3.connect(Path(folder, RECORD))) as copy:
            record.db.backup(copy)
            copy.execute("PRAGMA secure_delete = ON")
            forget_links(Record(exam.path, copy))
            copy.commit()
            made_of = [(origin, name) for origin, name in editions.bundle(record)]
        archive.write(Path(folder, RECORD), RECORD, zipfile.ZIP_DEFLATED)
        if online.is_used(exam.path):
            online.copy_to(exam.path, Path(folder, online.ONLINE))
            archive.write(Path(folder, online.ONLINE), online.ONLINE, zipfile.ZIP_DEFLATED)
    own = [exam.path / Path(origin).parent / name for origin, name in made_of]
    tables = (exam.path / RESULTS / name for name in RESULT_TABLES)
    _add(exam, archive, {*own, *exam.path.glob("problems/*"), *tables})


def _add(exam: ExamFolder, archive: zipfile.ZipFile, paths: Iterable[Path]) -> None:
    for path in sorted(paths):
        with suppress(InputError, ValueError):  # it is outside
            name = path.resolve().relative_to(exam.path.resolve()).as_posix()
            if path.is_file() and name not in archive.NameToInfo:
                archive.write(path, name)
