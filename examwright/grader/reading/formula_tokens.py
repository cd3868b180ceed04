"""A typed formula as numbers, symbols, functions and signs."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from examwright.grader.reading.numerals import digits
from examwright.grader.reading.result import UnreadableError

Choose = Callable[[int], int]  # picks one of so many readings

# What each function becomes, with its argument in place of {0}.
FUNCTIONS = {
    **{name: name + "({0})" for name in ("sqrt", "exp", "ln", "log10", "abs", "sin", "cos", "tan")},
    **{start + name: f"a{name}({{0}})" for start in ("a", "arc") for name in ("sin", "cos", "tan")},
    **dict.fromkeys(("√", "root"), "sqrt({0})"),
    **dict.fromkeys(("∛", "cbrt"), "(({0})**(1/3))"),
    **dict.fromkeys(("log", "log_e", "loge"), "ln({0})"),
    **dict.fromkeys(("log_10", "lg"), "log10({0})"),
    **dict.fromkeys(("cosec", "csc"), "(1/sin({0}))"),
    "sec": "(1/cos({0}))",
    "cot": "(1/tan({0}))",
    "sinh": "((exp({0}) - exp(-({0})))/2)",
    "cosh": "((exp({0}) + exp(-({0})))/2)",
    "tanh": "(1 - 2/(exp(2*({0})) + 1))",
}
_GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
_GREEK |= {name.title(): letter.upper() for name, letter in _GREEK.items()}
_GREEK_NAME = re.compile(rf"(?<![A-Za-z])(?:{'|'.join(_GREEK)})(?![a-z])")

_LATEX_NOISE = re.compile(r"\\(?:left|right|[bB]igg?[lr]?|displaystyle)(?![a-z])|\\[,;:! ()\[\]]|\$")
_LATEX_TEXT = re.compile(r"\\(?:mathrm|mathit|text|operatorname) ?\{([^{}]*)\}")
_LATEX_COMMAND = re.compile(r"\\(?:var)?([A-Za-z]+)")
_LATEX_SIGNS = {"cdot": "*", "times": "*", "div": "/", "lvert": "|", "rvert": "|", "approx": "="}
_LATEX_SIGNS |= dict.fromkeys(("frac", "dfrac", "tfrac"), "\\")  # the parser's sign for a fraction
_NUMBER = re.compile(r"(\d+[.,]\d+|\.?\d+)([eE][-+]?\d+)?")
_RUN = re.compile(r"[^\W\d]\w*")
_SIGNS = {"**": "^", "×": "*", ".": "*"} | {sign: sign for sign in "+-*/^()[]{}|°\\"}


@dataclass(frozen=True)
class Token:
    kind: Literal["number", "symbol", "e", "function", "sign", "end"]
    text: str


def without_latex(text: str) -> str:
    text = _LATEX_TEXT.sub(r"\1", _LATEX_NOISE.sub(" ", text)).replace("\\{", "{").replace("\\}", "}")
    text = re.sub(r"(\\[dt]?frac) ?(\d) ?(\d)", r"\1{\2}{\3}", text)
    text = re.sub(r"\\sqrt ?\[3\]", "∛", text)
    if "\\sqrt[" in text:
        raise UnreadableError("write this root as a power")
    text = _LATEX_COMMAND.sub(lambda c: " " + (_LATEX_SIGNS.get(c[1]) or _GREEK.get(c[1], c[1])), text)
    return re.sub(r" ?_ ?(?:[{(] ?([\w,]+) ?[})])?", lambda s: f"_{s[1]} " if s[1] else "_", text).strip()


def tokens(text: str, symbols: Sequence[str], choose: Choose) -> list[Token]:
    found = []
    while text := text.lstrip():
        if number := _NUMBER.match(text):
            found.append(Token("number", _number(number[1], number[2] or "", choose)))
            length = number.end()
        elif run := _RUN.match(text):
            ways = _ways(run[0], tuple(symbols))
            found += ways[choose(len(ways))]
            length = run.end()
        elif text[0] in FUNCTIONS:
            found.append(Token("function", text[0]))
            length = 1
        elif text[0] in _SIGNS:
            length = 2 if text.startswith("**") else 1
            found.append(Token("sign", _SIGNS[text[:length]]))
        else:
            raise UnreadableError(f"“{text[0]}” has no meaning in a formula")
        text = text[length:]
    return [*found, Token("end", "")]


def _number(numeral: str, exponent: str, choose: Choose) -> str:
    ways = digits(numeral, None)
    written = ways[choose(len(ways))] + exponent
    if not math.isfinite(float(written)):
        raise UnreadableError(f"{written} is too large")
    return str(int(written)) if written.isdigit() else repr(float(written))


@lru_cache(maxsize=1024)
def _ways(run: str, symbols: tuple[str, ...]) -> list[tuple[Token, ...]]:
    """The ways to cut letters such as `mv` into the fewest known words."""
    for any_case in (False, True):
        words = _words(symbols, any_case)
        ways: dict[int, list[tuple[Token, ...]]] = {len(run): [()]}
        for start in reversed(range(len(run))):
            found = [
                (token, *rest)
                for word, token in words
                if _fits(run[start : start + len(word)], word, token, any_case)
                for rest in ways[start + len(word)]
            ]
            argument = re.match(r"\d+", run[start:])  # as in `sin2x`
            if argument and run[:start].lower().endswith(tuple(FUNCTIONS)) and not run.startswith("log"):
                number = Token("number", str(int(argument[0])))
                found += [(number, *rest) for rest in ways[start + argument.end()]]
            fewest = min(map(len, found), default=0)
            ways[start] = [way for way in dict.fromkeys(found) if len(way) == fewest][:8]
        if ways[0]:
            return ways[0]
    raise UnreadableError(f"{run} is not made of the symbols here, which are {', '.join(symbols)}")


def _fits(piece: str, word: str, token: Token, any_case: bool) -> bool:
    # A lone letter keeps its case, as R and r are seldom the same thing.
    forgiven = token.kind == "function" or (any_case and len(word) > 1)
    return piece == word or (forgiven and piece.lower() == word.lower())


@lru_cache(maxsize=256)
def _words(symbols: tuple[str, ...], any_case: bool) -> list[tuple[str, Token]]:
    words = [(name, Token("symbol", name)) for name in symbols]
    for name in symbols:
        for spelt in (name, _GREEK_NAME.sub(lambda greek: _GREEK[greek[0]], name)):
            others = {spelt, spelt.replace("_", ""), re.sub(r"(?<=[^\W\d_])(?=\d)", "_", spelt)}
            words += [(other, Token("symbol", name)) for other in sorted(others) if other not in symbols]
    words += [(name, Token("symbol", "pi")) for name in ("pi", "π")]
    words += [(name, Token("function", name)) for name in FUNCTIONS if name not in symbols]
    spare = {"e": Token("e", "e")} | ({"x": Token("sign", "*")} if any_case else {})
    return words + [(letter, token) for letter, token in spare.items() if letter not in symbols]
