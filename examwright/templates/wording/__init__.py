"""Every fixed phrase that a student or a marker reads.

A language is a folder of TOML files, whose tables are merged. A phrase is Markdown, and may take values,
as in `<< count >> marks`. An exam's own `wording.toml` replaces any of them.
"""

import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache, cached_property, lru_cache, partial
from importlib.resources import files as package_files
from importlib.resources.abc import Traversable
from typing import Any, Literal

from examwright.faults import InputError, Place, suggest
from examwright.generator.exam import OwnFiles
from examwright.problem_bank.folders import decode
from examwright.templates.markdown import Text
from examwright.templates.spans import Words

OWN_FILE = "wording.toml"

Form = Literal["latex", "html", "plain"]
Tables = Mapping[str, Mapping[str, Any]]


class Wording:
    """`latex`, `html` and `plain` hold the phrases by table and name. One that takes values is a function."""

    def __init__(self, own: bytes = b"", language: str = "en", decimal: str | None = None) -> None:
        self.language, self.decimal = language, decimal
        self._shipped, translated, replaced = _shipped("en"), _shipped(language), _own(own)
        self._texts = {
            table: {
                name: Text(source, Place(OWN_FILE), inline=True, decimal=decimal)
                for name, source in {
                    **phrases,
                    **translated.get(table, {}),
                    **replaced.get(table, {}),
                }.items()
            }
            for table, phrases in self._shipped.items()
        }

    def say(
        self, table: str, code: str, facts: Mapping[str, object] | None = None, form: Form = "plain"
    ) -> str:
        """Word a code and its facts. A fact stays text: it is never read as Markdown or LaTeX."""
        printer: Callable[[Mapping[str, object]], str] = getattr(self._texts[table][code], form)
        return printer(facts or {})

    def unfilled(self, table: str) -> dict[str, str]:
        """Plain phrases with each value left as `{name}`, for a browser to fill in."""
        return {
            name: self.say(table, name, {fact: f"{{{fact}}}" for fact in re.findall(r"<<\s*(\w+)", source)})
            for name, source in self._shipped[table].items()
        }

    def phrases(self, table: str) -> Callable[..., Words]:
        """For content that is printed later: `phrases("key")("more_picks", count=3)`."""
        texts = self._texts[table]
        return lambda code, /, **facts: Words(texts[code], facts)

    @cached_property
    def latex(self) -> Tables:
        return self._tables("latex")

    @cached_property
    def html(self) -> Tables:
        return self._tables("html")

    @cached_property
    def plain(self) -> Tables:
        return self._tables("plain")

    def _tables(self, form: Form) -> Tables:
        def phrase(table: str, name: str, /, **facts: object) -> str:
            return self.say(table, name, facts, form)

        return {
            table: {
                name: partial(phrase, table, name)
                if "<<" in source or "<%" in source
                else phrase(table, name)
                for name, source in phrases.items()
            }
            for table, phrases in self._shipped.items()
        }


def wording_of(files: Mapping[str, bytes] | None = None) -> Wording:
    """The wording of the exam with these files (`exam.files`). It is kept, so asking again costs nothing."""
    own = files if isinstance(files, OwnFiles) else OwnFiles(files or {})
    return _kept(own.get(OWN_FILE, b""), own.language, own.decimal)


_kept = lru_cache(maxsize=16)(Wording)


def shipped_wording(language: str = "en") -> list[Traversable]:
    return sorted(package_files(__package__).joinpath(language).iterdir(), key=lambda file: file.name)


@cache
def _shipped(language: str) -> Tables:
    tables: dict[str, dict[str, str]] = {}
    for file in shipped_wording(language):
        for table, phrases in tomllib.loads(file.read_text(encoding="utf-8")).items():
            tables.setdefault(table, {}).update(phrases)
    return tables


def _own(content: bytes) -> Tables:
    try:
        own = tomllib.loads(decode(content, OWN_FILE))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            Place(OWN_FILE), f"the file is not valid TOML: {error}", "Mend that line."
        ) from error
    _check(own, _shipped("en"), "")
    return own


def _check(own: Mapping[str, Any], shipped: Mapping[str, Any], table: str) -> None:
    for name, phrase in own.items():
        if name not in shipped:
            raise InputError(Place(OWN_FILE), f"there is no phrase {table}{name}", suggest(name, shipped))
        if type(phrase) is not type(shipped[name]):
            kind = "a [table]" if isinstance(shipped[name], dict) else "text in quotes"
            raise InputError(Place(OWN_FILE), f"{table}{name} is of the wrong kind", f"Make it {kind}.")
        if isinstance(phrase, dict):
            _check(phrase, shipped[name], f"{name}.")
