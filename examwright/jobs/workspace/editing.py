"""Changing an exam's or a problem's file from a form, so that its comments and order are kept."""

import hashlib
import re
import threading
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any, Literal

import tomlkit
from tomlkit.exceptions import TOMLKitError

from examwright import limits
from examwright.faults import InputError, Place
from examwright.jobs.reviewing.changes.stamps import StaleError
from examwright.problem_bank.folders import decode, read_file
from examwright.problem_bank.toml_file import Key, TomlFile
from examwright.saving import save

_ONE_AT_A_TIME = threading.Lock()
_NAME = re.compile(r"[\w-]+", re.ASCII)
_SECTIONS = {("question",), ("section",), ("cases",)}  # lists that are written as [[question]]
_INLINE = re.compile(r"(\s*(?:[\w-]+ = )?)(\[?\{.*\}\]?)(,?\s*(?:#[^}]*)?)")
_CROWDED = re.compile(r"(?m)^([^#\n].*\n)(?=\[)")  # a line with a heading right under it
_HEADER, _KEY = re.compile(r"\s*\[(\[?)\s*([\w.-]+)\s*\]"), re.compile(r"\s*([\w-]+)\s*=")


@dataclass(frozen=True)
class Change:
    """`set` with no value removes a key. `move` and `rename` take the new index or name as their value.

    `time` sets a key to a date and time, which JSON can only send as text.
    """

    verb: Literal["set", "time", "add", "move", "rename"]
    path: tuple[Key, ...]
    value: Any = None


def text_of(path: Path) -> str:
    return decode(read_file(path), str(path))


def retitle(path: Path, title: str) -> None:
    edit(path, digest(text_of(path)), [Change("set", ("title",), " ".join(title.split()))])


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def edit(path: Path, seen: str, changes: Sequence[Change] = (), text: str | None = None) -> str:
    """Saves the whole `text`, or else the changes, unless the file differs from what was `seen`."""
    with _ONE_AT_A_TIME:
        before = text_of(path)
        if digest(before) != seen:
            raise StaleError(Place(path.name), "has been changed elsewhere", "Nothing was overwritten.")
        after = before if text is None else text
        for change in changes:
            after = changed(after, change)
        if len(content := after.encode()) > limits.SOURCE_BYTES:
            raise InputError(Place(path.name), "would be too long", "Shorten it.")
        if after != before:
            save(path, content)
        return after


def changed(text: str, change: Change) -> str:
    """What comes out is read back, and must hold just what the change asks for."""
    try:
        wanted: Any = tomllib.loads(text)
        if change.verb == "time":
            change = Change("set", change.path, change.value and datetime.fromisoformat(change.value))
        if (
            change == Change("set", (*change.path[:-1], 0))
            and len(reduce(getitem, change.path[:-1], wanted)) == 1
        ):
            change = Change("set", change.path[:-1])  # a list goes with its last item
        _apply(wanted, change, change.value, is_plain=True)
        for result in (_renamings if change.verb == "rename" else _with_tomlkit)(text, change):
            if _reads_as(result, wanted):
                return result
    except (LookupError, TypeError, AttributeError, ValueError, TOMLKitError):
        pass
    raise InputError(None, "The form cannot make that change in this file", "Make it in the text.")


def path_at(file: TomlFile, line: int | None) -> list[Key]:
    """The key that a line belongs to, so that a form can show an error at its field."""
    table: list[Key] = []
    key: list[Key] = []
    counts: dict[str, int] = {}
    is_in_text = False
    for each in file.text.split("\n")[: line or 0]:
        if not is_in_text and (header := _HEADER.match(each)):
            counts[header[2]] = counts.get(header[2], -1) + 1
            table, key = [*header[2].split("."), *([counts[header[2]]] if header[1] else [])], []
        elif not is_in_text and (found := _KEY.match(each)):
            key = [found[1]]
        is_in_text ^= (each.count("'''") + each.count('"""')) % 2 == 1
    return [*table, *key]


def _reads_as(text: str, wanted: object) -> bool:
    try:
        return bool(tomllib.loads(text) == wanted)
    except tomllib.TOMLDecodeError:
        return False


def _with_tomlkit(text: str, change: Change) -> list[str]:
    """Tidied, and as it comes in case what was tidied is part of a text."""
    document = tomlkit.parse(text)
    path = (*change.path, 0) if change.verb == "add" else change.path
    _apply(document, change, None if change.value is None else _written(path, change.value), is_plain=False)
    kept, result = set(text.split("\n")), tomlkit.dumps(document)
    tidied = "\n".join(line if line in kept else _tidied(line) for line in result.split("\n"))
    return [tidied if _CROWDED.search(text) else _CROWDED.sub("\\1\n", tidied), result]


def _tidied(line: str) -> str:
    """tomlkit writes `{a = 1,b = 2}`."""

    def spaced(item: Any) -> str:
        if isinstance(item, dict):
            pairs = (f"{tomlkit.key(key).as_string()} = {spaced(own)}" for key, own in item.items())
            return f"{{ {', '.join(pairs)} }}" if item else "{}"
        return (
            f"[{', '.join(map(spaced, item))}]" if isinstance(item, list) else tomlkit.item(item).as_string()
        )

    with suppress(TOMLKitError):
        if found := _INLINE.fullmatch(line):
            return f"{found[1]}{spaced(tomlkit.value(found[2]))}{found[3]}"
    return line


def _apply(data: Any, change: Change, value: Any, *, is_plain: bool) -> None:
    *way, last = change.path
    for depth, key in enumerate(way, 1):
        if isinstance(key, str) and key not in data:
            if change.verb == "set" and value is None:
                return
            data[key] = {} if is_plain else _written(change.path[:depth], {})
        data = data[key]
    if change.verb == "add":
        if last not in data:
            data[last] = [] if is_plain else _written(change.path, [])
        data[last].append(value)
    elif change.verb == "move":
        data.insert(change.value, data.pop(last))
    elif change.verb == "rename":
        if not _NAME.fullmatch(change.value) or change.value in data:
            raise InputError(None, "That name is taken, or is not a name", "Use letters, digits and _.")
        data[change.value] = data.pop(last)
    elif value is not None:
        data[last] = value
    elif isinstance(last, int) or last in data:
        del data[last]


def _written(path: tuple[Key, ...], value: Any) -> Any:
    """In the style of the shipped files: a given on one line, and a step or a question under its heading."""
    if isinstance(value, str):
        is_literal = "\\" in value or "\n" in value
        if (
            "\n" in value
            and "'''" not in value
            and not value.endswith("'")
            and value.replace("\n", "").isprintable()
        ):
            return tomlkit.value(f"'''\n{value}'''")
        return tomlkit.string(value, literal=is_literal and "'" not in value and value.isprintable())
    if isinstance(value, list):
        items = tomlkit.aot() if path in _SECTIONS else tomlkit.array()
        for each in value:
            items.append(_written((*path, 0), each))
        return items
    if not isinstance(value, dict):
        return value
    is_section = len(path) == 1 or (len(path) == 2 and (path[0] == "steps" or path[:1] in _SECTIONS))
    table = tomlkit.table(path == ("steps",) or None) if is_section else tomlkit.inline_table()
    for key, each in value.items():
        table[key] = _written((*path, key), each)
    return table


def _renamings(text: str, change: Change) -> list[str]:
    """tomlkit cannot rename a key in its place, so each line that may hold it is tried."""
    *way, old = map(re.escape, map(str, change.path))
    headers = re.sub(rf"(?m)^(\s*\[+{r'[.]'.join(way)}[.]){old}(?=[.\]])", rf"\g<1>{change.value}", text)
    keys = re.finditer(rf"(?m)(?<![\w-]){old}(?=\s*=)", text)
    return [headers, *(text[: each.start()] + change.value + text[each.end() :] for each in keys)]
