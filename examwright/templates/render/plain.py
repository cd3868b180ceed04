"""Content as plain text, with maths in Unicode."""

from collections.abc import Mapping

from examwright.templates.content.model import Equation
from examwright.templates.markdown import Text
from examwright.templates.maths.plain import plain_line, plain_text
from examwright.templates.render import Renderer


class _Plain(Renderer):
    def text(self, text: str) -> str:
        return text

    def markdown(self, text: Text, values: Mapping[str, object]) -> str:
        return text.plain(values)

    def maths(self, maths: str) -> str:
        return " " * maths.startswith(r"\,") + plain_text(maths)  # A unit keeps its space from the number.

    def strong(self, printed: str) -> str:
        return printed

    def equation(self, equation: Equation) -> str:
        return self(equation.whose and (equation.whose, " ")) + plain_line(equation.pieces)


PLAIN = _Plain()
