"""Content as HTML. `MATHML` needs no script, and suits our own pages; `MATHJAX` is for an LMS."""

import html
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from xml.etree.ElementTree import tostring

from markupsafe import Markup, escape

from examwright.templates.content.model import Equation
from examwright.templates.markdown import Text, mathjax
from examwright.templates.maths.plain import plain_text
from examwright.templates.render import Renderer
from examwright.templates.sandbox.web_maths import web_maths

_LONE_UPRIGHT = re.compile(r"(?<=\\mathrm)\{[A-Za-z]\}")  # the library slants it, unless it is in a group


class Html(Renderer):
    """All that it gives is `Markup`, which a template does not escape again."""

    def __init__(self, maths: Callable[[str, bool], str]) -> None:
        self._maths = maths

    def text(self, text: str) -> str:
        return escape(text)

    def markdown(self, text: Text, values: Mapping[str, object]) -> str:
        return Markup(text.html(values, self._maths))

    def maths(self, maths: str) -> str:
        return Markup(self._maths(web_maths(maths), False))

    def strong(self, printed: str) -> str:
        return Markup("<strong>{}</strong>").format(printed)

    def join(self, printed: list[str]) -> str:
        return Markup("").join(printed)

    def equation(self, equation: Equation) -> str:
        """Each piece is maths of its own, as a browser breaks no line within one."""
        return self(equation.whose and (equation.whose, " ")) + Markup(" ").join(
            self.maths(rf"\displaystyle {'{}=' if index else ''}{piece}")
            for index, piece in enumerate(equation.pieces)
        )


@lru_cache(maxsize=4096)
def _mathml(maths: str, is_displayed: bool) -> str:
    from latex2mathml.converter import convert_to_element

    try:
        root = convert_to_element(
            _LONE_UPRIGHT.sub(r"{\g<0>}", maths), display="block" if is_displayed else "inline"
        )
    except Exception:  # The library's errors have no common base. The page must still open.
        return html.escape(plain_text(maths))
    # The library's own `convert` unescapes the whole result, which would let a `<` in `\text` start a tag.
    for element in root.iter():
        element.text = element.text and html.unescape(element.text)
    return tostring(root, encoding="unicode", short_empty_elements=False)


MATHJAX, MATHML = Html(mathjax), Html(_mathml)
