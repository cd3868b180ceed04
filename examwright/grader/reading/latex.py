"""Simple LaTeX as plain typing. A backslash is left only as the sign for `\\frac`."""

import re
import unicodedata

from examwright.grader.reading.result import UnreadableError

_SMALL = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθικλμνξπρστυφχψω"
}
GREEK = _SMALL | {name.title(): letter.upper() for name, letter in _SMALL.items()}

_SIGNS = {"cdot": "×", "times": "×", "div": "/", "lvert": "|", "rvert": "|", "approx": "≈"}
_COMMANDS = GREEK | _SIGNS | dict.fromkeys(("frac", "dfrac", "tfrac"), "\\")
_REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"\\(?:left|right|[bB]igg?[lr]?|displaystyle)(?![a-z])|\\[,;:! ()\[\]]|\$", " "),
        (r"\\(?:mathrm|mathit|text|operatorname) ?\{([^{}]*)\}", r"\1"),
        (r"\\([{}%])", r"\1"),
        (r"\^ ?(?:\\circ|\{ ?\\circ ?\})", "°"),
        (r"(\\[dt]?frac) ?(\d) ?(\d)", r"\1{\2}{\3}"),
        (r"\\sqrt ?\[3\]", "∛"),
    )
]
_COMMAND = re.compile(r"\\(?:var)?([A-Za-z]+)")
_SUBSCRIPT = re.compile(r" ?_ ?(?:[{(] ?([\w,]+) ?[})])?")


def without_latex(text: str) -> str:
    for pattern, plain in _REWRITES:
        text = pattern.sub(plain, text)
    if re.search(r"\\sqrt ?\[", text):
        raise UnreadableError("write this root as a power")
    text = _COMMAND.sub(lambda command: " " + _COMMANDS.get(command[1], command[1]), text)
    text = _SUBSCRIPT.sub(lambda subscript: f"_{subscript[1]} " if subscript[1] else "_", text)
    return " ".join(text.split())
