"""A typed formula as numbers, symbols, functions and signs."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from examwright.grader.reading.latex import GREEK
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
# Each of these can also be a product, such as a·sin θ or l·g.
_DOUBTFUL_FUNCTIONS = ("asin", "acos", "atan", "sinh", "cosh", "tanh", "ln", "lg")
_BEFORE_A_NUMBER = tuple(name for name in FUNCTIONS if not name.startswith("log"))  # log2 is a base
_GREEK_NAME = re.compile(rf"(?<![A-Za-z])(?:{'|'.join(GREEK)})(?![a-z])")
_X_AS_TIMES = re.compile(r"(?<=[\w)\]}]) x (?=[\w(\[{√])|(?<=\d)x(?=10\^)")
_MOST_WAYS = 8
_NUMBER = re.compile(r"(\d+[.,]\d+|\.?\d+)([eE][-+]?\d+)?")
_RUN = re.compile(r"[^\W\d]\w*")
_SIGNS = {"**": "^", "×": "*", ".": "*"} | {sign: sign for sign in "+-*/^()[]{}|°\\"}


@dataclass(frozen=True)
class Token:
    kind: Literal["number", "symbol", "e", "function", "sign", "end"]
    text: str


Spelling = tuple[str, Token]  # a spelling, and what it stands for


def tokens(text: str, symbols: Sequence[str], choose: Choose) -> list[Token]:
    if "x" not in symbols:
        text = _X_AS_TIMES.sub("*", text)
    found = []
    while text := text.lstrip():
        if number := _NUMBER.match(text):
            exponent = number[2] or ""
            if exponent and _may_be_a_factor(number[1], exponent, symbols) and choose(2):
                exponent = ""
            found.append(Token("number", _number(number[1], exponent, choose)))
            length = len(number[1] + exponent)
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


def _may_be_a_factor(numeral: str, exponent: str, symbols: Sequence[str]) -> bool:
    """Whether the e of `2e+3x` may be Euler's number or a symbol. `1e-3` and `2.5e-3` are powers of ten."""
    letter, sign = exponent[0], exponent[1]
    if sign.isdigit():
        return exponent in (name.replace("_", "") for name in symbols)
    if letter in symbols:
        return True
    is_normal = re.fullmatch(r"[1-9][.,]\d+", numeral) is not None and sign == "-"
    return letter == "e" and not (is_normal or numeral == "1" or exponent[2] == "0")


def _number(numeral: str, exponent: str, choose: Choose) -> str:
    ways = digits(numeral, None)
    written = ways[choose(len(ways))] + exponent
    if not math.isfinite(float(written)):
        raise UnreadableError(f"{written} is too large")
    return str(int(written)) if written.isdigit() else repr(float(written))


@lru_cache(maxsize=1024)
def _ways(run: str, symbols: tuple[str, ...]) -> list[tuple[Token, ...]]:
    """The ways to cut letters such as `mv` into known words."""
    sure, doubtful = _words(symbols)
    for any_case in (False, True):
        if ways := _cuts(run, sure + doubtful, any_case) + _cuts(run, sure, any_case):
            return list(dict.fromkeys(ways))
    raise UnreadableError(f"{run} is not made of the symbols here, which are {', '.join(symbols)}")


def _cuts(run: str, words: list[Spelling], any_case: bool) -> list[tuple[Token, ...]]:
    """The ways to split the letters into the fewest known words, found from the end backwards."""
    cuts: dict[int, list[tuple[Token, ...]]] = {len(run): [()]}
    for start in reversed(range(len(run))):
        here = [(word, token) for word, token in words if _starts(run[start:], word, token, any_case)]
        if run[:start].lower().endswith(_BEFORE_A_NUMBER) and (number := re.match(r"\d+", run[start:])):
            here.append((number[0], Token("number", str(int(number[0])))))  # as in `sin2x`
        found = [(token, *rest) for word, token in here for rest in cuts[start + len(word)]]
        fewest = min(map(len, found), default=0)
        cuts[start] = [cut for cut in dict.fromkeys(found) if len(cut) == fewest][:_MOST_WAYS]
    return cuts[0]


def _starts(text: str, word: str, token: Token, any_case: bool) -> bool:
    if token.kind == "e":
        return text == word  # only last, or `beta` would be b·e·t·a
    # A lone letter keeps its case, as R and r are seldom the same thing.
    if len(text) >= len(word) > 1 and (any_case or token.kind == "function"):
        return text[: len(word)].lower() == word.lower()
    return text.startswith(word)


@lru_cache(maxsize=256)
def _words(symbols: tuple[str, ...]) -> tuple[list[Spelling], list[Spelling]]:
    """The sure spellings, and those that could also be a product, such as `Fa` for F_a."""
    sure: list[Spelling] = [(name, Token("symbol", "pi")) for name in ("pi", "π")]
    doubtful: list[Spelling] = []
    for name in symbols:
        token = Token("symbol", name)
        for spelt in dict.fromkeys((name, _GREEK_NAME.sub(lambda greek: GREEK[greek[0]], name))):
            sure.append((spelt, token))
            others = (spelt.replace("_", ""), re.sub(r"(?<=[^\W\d_])(?=\d)", "_", spelt))
            doubtful += [(other, token) for other in others if other and other not in (spelt, *symbols)]
    for name in FUNCTIONS:
        if name not in symbols:
            (doubtful if name in _DOUBTFUL_FUNCTIONS else sure).append((name, Token("function", name)))
    if "e" not in symbols:
        sure.append(("e", Token("e", "e")))
    return sure, doubtful
