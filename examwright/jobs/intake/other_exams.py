"""Recognising the answer table of another exam, such as the resit, whose students and boxes are the same."""

import csv
import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from examwright.exchange.answer_layouts import WrittenTable
from examwright.exchange.students import loose_key
from examwright.faults import Fault, InputError, Place
from examwright.generator.exam import Exam
from examwright.jobs.intake.key_fit import SAMPLE, Key, PaperKeys, keys_of
from examwright.jobs.intake.typed_rows import Row
from examwright.jobs.tables.keys_table import KEYS
from examwright.record.opening import Record

_NEIGHBOURS = 20
_FEWEST_TO_WARN = 5  # students


class _Script(NamedTuple):
    label: str  # of its paper, as loosely written
    cells: Mapping[str, str]
    keys: PaperKeys  # in this exam


def check_is_ours(
    record: Record, exam: Exam, path: Path, found: WrittenTable, rows: Sequence[Row]
) -> list[Fault]:
    """Few right answers alone prove nothing, as the key may be wrong. So a refusal needs a second sign."""
    scripts = _sample(exam, rows)
    tried = sum(len(each.keys.tried(each.cells)) for each in scripts)
    right = sum(len(each.keys.fitted(each.cells)) for each in scripts)
    if not scripts or 2 * right > tried:
        return []
    place, home = Place(found.table.file), path.resolve().parent
    is_poor = 5 * right <= tried
    for folder in _other_folders(record.folder.resolve(), home):
        pairs = list(_with_other_numbers(scripts, folder))
        theirs = sum(len(keys.fitted(own.cells) - own.keys.fitted(own.cells)) for own, keys in pairs)
        ours = sum(len(own.keys.fitted(own.cells) - keys.fitted(own.cells)) for own, keys in pairs)
        # One answer can fit by chance, but hardly in a table with no other.
        is_enough = theirs > 1 or (tried == 1 and found.has_our_header)
        if is_enough and theirs > 3 * ours and 5 * theirs > tried:
            problem = f"is another exam's table: its answers fit the papers in {folder}, and not these"
            raise InputError(place, problem, "Grade it there.")
        if folder == home and pairs and is_poor:
            problem = "is in another exam's folder, and few of its answers fit this exam"
            raise InputError(
                place, problem, f"Grade it there. If it is this exam's, move it to {record.folder}."
            )
    if found.table.exam not in ("", record.code) and is_poor:
        problem = "was made for another exam, and few of its answers fit this one"
        raise InputError(
            place, problem, "Grade it in its own exam's folder. If it is this exam's, save it as CSV."
        )
    if len(scripts) >= _FEWEST_TO_WARN and 10 * right < tried:
        problem = f"only {right} of the first {tried} answers fit their papers"
        return [Fault(place, problem, "If it is another exam's table, or its rows have slipped, undo this.")]
    return []


def _sample(exam: Exam, rows: Sequence[Row]) -> list[_Script]:
    found: dict[str, tuple[Row, dict[str, str]]] = {}
    for row in rows:
        if row.seat.paper and any(row.cells.values()) and (row.seat.id in found or len(found) < SAMPLE):
            found.setdefault(row.seat.id, (row, {}))[1].update(row.cells)
    return [
        _Script(loose_key(paper.label), cells, keys_of(exam, paper))
        for row, cells in found.values()
        if (paper := row.seat.paper)
    ]


def _other_folders(ours: Path, home: Path) -> list[Path]:
    """The table's own folder, and the latest exams beside ours."""
    beside: list[Path] = []
    with suppress(OSError):
        beside = sorted(ours.parent.glob(f"*/{KEYS}"), key=lambda path: -path.stat().st_mtime)
    folders = dict.fromkeys([home, *(path.parent for path in beside[:_NEIGHBOURS])])
    return [folder for folder in folders if folder != ours]


def _with_other_numbers(scripts: Sequence[_Script], folder: Path) -> Iterator[tuple[_Script, PaperKeys]]:
    """Each script with the keys of its paper there. A copy of this exam, with the same givens, gives none."""
    papers = _read_keys(folder / KEYS, {each.label: each.keys.tried(each.cells) for each in scripts})
    for script in scripts:
        if (keys := papers.get(script.label)) and not _has_same_givens(script.keys, keys):
            yield script, keys


def _has_same_givens(one: PaperKeys, other: PaperKeys) -> bool:
    shared = one.givens.keys() & other.givens.keys()
    return bool(shared) and all(math.isclose(one.givens[name], other.givens[name]) for name in shared)


def _read_keys(path: Path, boxes: Mapping[str, Sequence[str]]) -> dict[str, PaperKeys]:
    """A large class has 300,000 rows, so the file is read only until it has given these papers' `boxes`.

    Nobody asked for it to be read, so whatever cannot be is passed over.
    """
    awaited = {(label, box) for label, own in boxes.items() for box in own}
    givens: defaultdict[str, dict[str, float]] = defaultdict(dict)
    steps: defaultdict[str, dict[str, Key]] = defaultdict(dict)
    with suppress(OSError, UnicodeError, csv.Error):
        for label, row in _rows_of(path, boxes):
            with suppress(KeyError, ValueError):
                name, value = f"{row['question']}.{row['quantity']}", float(row["value"])
                if row["role"] == "given":
                    givens[label][name] = value
                else:
                    steps[label][name] = Key(value, row["unit"])
                    awaited.discard((label, name))
            if not awaited:
                break
    return {label: PaperKeys(givens[label], steps[label]) for label in steps}


def _rows_of(path: Path, labels: Container[str]) -> Iterator[tuple[str, dict[str, str]]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows, label_of = csv.reader(file), cache(loose_key)
        if "student" in (header := next(rows, [])):
            whose = header.index("student")
            for cells in rows:
                if len(cells) > whose and (label := label_of(cells[whose])) in labels:
                    yield label, dict(zip_longest(header, cells, fillvalue=""))
