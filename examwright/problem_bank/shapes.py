"""The shapes that a step's box can have."""

from typing import Literal

Shape = Literal["cells", "bubbles", "line", "rubric"]
