"""A sheet's layout as the record stores it."""

from functools import cache
from typing import TYPE_CHECKING

from examwright.generator.geometry import Layout

if TYPE_CHECKING:
    from pydantic import TypeAdapter


def layout_to_json(layout: Layout) -> str:
    return _adapter().dump_json(layout).decode()


def layout_from_json(text: str) -> Layout:
    return _adapter().validate_json(text)


@cache
def _adapter() -> "TypeAdapter[Layout]":
    from pydantic import TypeAdapter

    return TypeAdapter(Layout)
