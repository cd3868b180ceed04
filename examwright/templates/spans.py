"""The pieces of a line of text. A plain `str` is text with no markup, and a tuple is pieces in a row."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol, TypeAlias

from examwright.templates.markdown import Printer


class Markdown(Protocol):
    def printed(self, printer: Printer, values: Mapping[str, object], /) -> str: ...


@dataclass(frozen=True, slots=True)
class Words:
    """An author's text or a fixed phrase, with the values that it may print."""

    text: Markdown
    values: Mapping[str, object]


@dataclass(frozen=True, slots=True)
class Maths:
    latex: str


@dataclass(frozen=True, slots=True)
class Typed:
    """What a student or a marker typed. Whatever it holds, printing it must not fail."""

    text: str


@dataclass(frozen=True, slots=True)
class Strong:
    inside: "Span"


Span: TypeAlias = "str | Words | Maths | Typed | Strong | tuple[Span, ...]"


def joined(between: str, spans: "list[Span]") -> Span:
    return tuple(piece for span in spans for piece in (between, span))[1:]
