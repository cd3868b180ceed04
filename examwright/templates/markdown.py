"""An author's Markdown with `$maths$` and `<< givens >>`, as LaTeX, HTML or plain text.

The template runs first and leaves a slot for each value, so a value is never read as Markdown
and each branch of a text is parsed only once.
"""

import html
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from textwrap import dedent
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pylatex import Enumerate, Itemize, Tabular

from examwright import limits
from examwright.faults import InputError, Place
from examwright.templates.maths.notation import text_maths
from examwright.templates.maths.plain import plain_text
from examwright.templates.maths.quantities import with_decimal_sign
from examwright.templates.sandbox.chemistry import CE
from examwright.templates.sandbox.environment import Snippet, bare
from examwright.templates.sandbox.givens import DIGITS, NumberGiven
from examwright.templates.sandbox.safe_maths import safe_maths
from examwright.templates.sandbox.web_maths import web_maths
from examwright.templates.tex.escaping import is_latex, latex
from examwright.templates.tex.unicode_text import typeset_text

# A slot is one private-use character. In maths it moves to a second range, as the value prints differently.
_TEXT_SLOT, _MATHS_SLOT, _SLOTS = 0xF0000, 0x100000, 0xFFFE
_SLOT = re.compile("([\U000f0000-\U0010ffff])")
_STARS = re.compile(r"(?<=[\w)\]$\U000f0000-\U000ffffd])\*{1,2}(?=[\w(\[$\U000f0000-\U000ffffd]|-\d)")
_PRICE = re.compile(
    r"\\.|(\$)(?=[\d\U000f0000-\U000ffffd][^$]*+(?:(?<=[\s(])\$[^\s.,;:)]|\Z))|\$\$.+?\$\$|\$.+?\$", re.DOTALL
)
_POINT = re.compile(
    r"(\\(?:hspace|text)\{[^{}]*\}|\\\\\[[^]]*\])|(?<=\d)\.(?=\d)"
)  # but not in a length or words
_BEFORE_A_VALUE = re.compile(f" = (?={_SLOT.pattern})")  # no place for a line to break
_WRAPPED_AT_A_VALUE = re.compile(f"(?: =\n|\n= )(?={_SLOT.pattern})")  # the same, where the file's line ended
_BETWEEN_PARAGRAPHS = "\\par\\penalty4000\\relax\n"  # a poor place for a page to break
_TYPE = {"em": "emph", "strong": "textbf", "code_inline": "texttt"}
_MATHJAX = re.compile(r"\\([(\[])((?:\\.|[^\\])*?)\\[)\]]", re.DOTALL)
_TAG = re.compile(r"<[^>]*>")
_PLAIN_TAGS = dict.fromkeys(("</p>", "<br>", "</li>", "</tr>"), "\n") | {
    "<li>": "- ",
    "</td>": "  ",
    "</th>": "  ",
}

Insert = str | float


def mathjax(maths: str, is_displayed: bool) -> str:
    return html.escape(rf"\[{maths}\]" if is_displayed else rf"\({maths}\)")


class Text:
    """A statement, a part's text or a label. `inline` text has no paragraphs, lists or tables."""

    def __init__(
        self, source: str, place: Place, *, inline: bool = False, decimal: str | None = None
    ) -> None:
        if _SLOT.search(source):
            raise InputError(place, "the text holds a private-use character", "Take it out.")
        self._snippet, self._inline = Snippet(dedent(source), place), inline
        self._decimal = decimal
        self._fixed_latex: str | None = None

    def latex(self, givens: Mapping[str, object]) -> str:
        if self._fixed_latex is not None:
            return self._fixed_latex
        skeleton, values = self._skeleton(givens)
        printed = latex(
            _fill(
                _to_latex(skeleton, self._inline, self._snippet.place, self._decimal), values, _latex_in_text
            )
        )
        if self._snippet.is_fixed:
            self._fixed_latex = printed
        return printed

    def html(self, givens: Mapping[str, object], maths: Callable[[str, bool], str] = mathjax) -> str:
        """`maths` gives the HTML of some LaTeX maths, and is told whether that has a line to itself."""
        skeleton, values = self._skeleton(givens)

        def in_text(value: Insert) -> str:
            return maths(value.maths, False) if isinstance(value, NumberGiven) else html.escape(bare(value))

        pieces = _MATHJAX.split(_to_html(skeleton, self._inline, self._snippet.place, self._decimal))
        printed = [_fill(pieces[0], values, in_text)]
        for opening, inside, after in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
            filled = web_maths(_fill(html.unescape(inside), values, bare, text_maths))
            printed += [maths(filled, opening == "["), _fill(after, values, in_text)]
        return "".join(printed)

    def plain(self, givens: Mapping[str, object]) -> str:
        """For a terminal or a spreadsheet: no markup, and maths in Unicode."""
        marked = self.html(givens, lambda maths, _: html.escape(plain_text(maths)))
        return html.unescape(_TAG.sub(lambda tag: _PLAIN_TAGS.get(tag[0], ""), marked)).strip()

    def printed(self, printer: "Printer", givens: Mapping[str, object]) -> str:
        return printer(self, givens)

    def _skeleton(self, givens: Mapping[str, object]) -> tuple[str, list[Insert]]:
        values: list[Insert] = []

        def slot(value: Insert) -> str:
            if is_latex(value):  # A macro's output, which holds slots already.
                return str(value)
            if self._decimal == "comma" and type(value) is float and not value.is_integer():
                value = NumberGiven(value, with_decimal_sign(bare(value), self._decimal))
            values.append(value)
            return chr(_TEXT_SLOT + min(len(values) - 1, _SLOTS))

        skeleton = self._snippet.render(givens, slot)
        if len(skeleton) > limits.TEXT_CHARACTERS:
            problem = f"the text is over {limits.TEXT_CHARACTERS:,} characters long"
            raise InputError(self._snippet.place, problem, "Shorten it.")
        return skeleton, values


Printer = Callable[[Text, Mapping[str, object]], str]


def words_in_maths(words: str) -> str:
    return rf"\text{{{typeset_text(words)}}}"


def _fill(
    parsed: str,
    values: list[Insert],
    in_text: Callable[[Insert], str],
    words: Callable[[str], str] = words_in_maths,
) -> str:
    def value(found: re.Match[str]) -> str:
        code = ord(found[0])
        index = code & 0xFFFF
        if index >= len(values):
            return " "
        if code < _MATHS_SLOT:
            return in_text(values[index])
        own = values[index]
        return f"{{{words(own)}}}" if isinstance(own, str) else _in_maths(own)

    return _SLOT.sub(value, parsed)


def _in_maths(value: float) -> str:
    return f"{{{value.maths if isinstance(value, NumberGiven) else bare(value)}}}"


def _latex_in_text(value: Insert) -> str:
    if isinstance(value, str):
        return typeset_text(value)
    maths = _in_maths(value)
    return maths if DIGITS.fullmatch(maths[1:-1]) else f"${maths}$"  # Digits alone are bold in bold text.


def _prose(text: str, place: Place) -> str:
    text = _BEFORE_A_VALUE.sub("\xa0=\xa0", text)
    try:
        return "".join(piece if _SLOT.match(piece) else typeset_text(piece) for piece in _SLOT.split(text))
    except InputError as error:
        raise InputError(place, error.fault.problem, error.fault.remedy) from error


def _checked(maths: str, place: Place, decimal: str | None) -> str:
    """The check puts each slot in `\\text`, as it does any foreign letter; that is undone here."""
    checked = _POINT.sub(
        lambda found: found[1] or with_decimal_sign(".", decimal), safe_maths(maths.strip(), place)
    )
    return re.sub(
        rf"\\text\{{{_SLOT.pattern}\}}", lambda found: chr(_MATHS_SLOT + (ord(found[1]) & 0xFFFF)), checked
    )


def _stars_in_a_word(state: StateInline, silent: bool) -> bool:
    """`N*m` and `m**2` are products and powers, never emphasis."""
    found = _STARS.match(state.src, state.pos, state.posMax)
    if found is None:
        return False
    if not silent:
        state.pending += found[0]
    state.pos = found.end()
    return True


def _chemistry(state: StateInline, silent: bool) -> bool:
    """`\\ce{H2O}` needs no dollar signs, as in LaTeX."""
    found = CE.match(state.src, state.pos, state.posMax)
    if found is None:
        return False
    if not silent:
        state.push("math_inline", "math", 0).content = found[0]
    state.pos = found.end()
    return True


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("zero").enable(["list", "table", "emphasis", "backticks", "escape", "newline"])
    parser.inline.ruler.before("emphasis", "stars", _stars_in_a_word)
    parser.inline.ruler.before("escape", "chemistry", _chemistry)
    return parser.use(dollarmath_plugin, allow_labels=False, double_inline=True)


def _parse(skeleton: str, inline: bool) -> SyntaxTreeNode:
    text = _PRICE.sub(lambda found: r"\$" if found[1] else found[0], skeleton.strip())
    return SyntaxTreeNode(_parser().parseInline(text) if inline else _parser().parse(text))


@lru_cache(maxsize=4096)
def _to_latex(skeleton: str, inline: bool, place: Place, decimal: str | None) -> str:
    skeleton = _WRAPPED_AT_A_VALUE.sub(" = ", skeleton)

    def each(nodes: Iterable[SyntaxTreeNode]) -> list[str]:
        return [latex(convert(node)) for node in nodes]

    def convert(node: SyntaxTreeNode) -> str:
        match node.type:
            case "text" | "text_special":
                return _prose(node.content, place)
            case "softbreak":
                return " "
            case "hardbreak":
                return " " if inline else r"\leavevmode\newline "
            case "math_inline" | "math_inline_double" | "math_block":
                maths = _checked(node.content, place, decimal)
                return f"${maths or '{}'}$" if inline or node.type == "math_inline" else rf"\[{maths}\]"
            case "em" | "strong" | "code_inline":
                return (
                    rf"\{_TYPE[node.type]}{{{''.join(each(node.children)) or _prose(node.content, place)}}}"
                )
            case "root" | "list_item":
                return _BETWEEN_PARAGRAPHS.join(each(node.children))
            case "bullet_list" | "ordered_list":
                return _list(node, each(node.children))
            case "table":
                rows = [row for section in node.children for row in section.children]
                return _table(rows[0], [each(row.children) for row in rows])
        return "".join(each(node.children))

    return convert(_parse(skeleton, inline))


def _list(node: SyntaxTreeNode, items: list[str]) -> str:
    listing: Any = Itemize() if node.type == "bullet_list" else Enumerate()
    for number, item in enumerate(items, int(node.attrs.get("start", 1))):
        listing.add_item(latex(item if node.type == "bullet_list" else f"[{number}.] {item}"))
    return str(listing.dumps())


def _table(head: SyntaxTreeNode, rows: list[list[str]]) -> str:
    alignments = (str(cell.attrs.get("style", ":left")).partition(":")[2][0] for cell in head.children)
    table = Tabular("".join(alignments), booktabs=True)
    for number, row in enumerate(rows):
        table.add_row([latex(f"{{{cell}}}") for cell in row])
        if number == 0:
            table.add_hline()
    return rf"\Centred{{{table.dumps()}}}"


@lru_cache(maxsize=4096)
def _to_html(skeleton: str, inline: bool, place: Place, decimal: str | None) -> str:
    def convert(node: SyntaxTreeNode) -> str:
        inside = (
            "".join(map(convert, node.children))
            if node.children or node.is_root
            else html.escape(node.content)
        )
        match node.type:
            case "text" | "text_special":  # A backslash of the author's must not open any maths.
                return re.sub(r"\\(?=[(\[]|$)", "&#92;", inside)
            case "softbreak":
                return " "
            case "hardbreak":
                return "<br>"
            case "math_inline" | "math_inline_double" | "math_block":
                maths = html.escape(_checked(node.content, place, decimal))
                return rf"\({maths}\)" if inline or node.type == "math_inline" else rf"\[{maths}\]"
        if node.is_root or not node.tag or node.hidden:
            return inside
        attributes = "".join(f' {name}="{value}"' for name, value in node.attrs.items())
        return f"<{node.tag}{attributes}>{inside}</{node.tag}>"

    return convert(_parse(skeleton, inline))
