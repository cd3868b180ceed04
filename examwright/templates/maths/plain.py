"""Maths as plain Unicode text, for a terminal."""

import re
from collections import deque

from examwright.templates.escaping import SYMBOLS

_TOKEN = re.compile(r"\\text\{[^{}]*\}|\{\}\^\{\\circ\}|\{[,:]\}|\\[A-Za-z]+ ?|\\.|.", re.DOTALL)
_COMMANDS = {maths.strip("\\ "): sign for sign, maths in reversed(SYMBOLS.items())} | {
    **dict.fromkeys(("left", "right", "biggl", "biggr", "mathrm", "mathit", "mathbf", "text", "!", ";"), ""),
    **{
        ",": " ",
        "": " ",
        "times": " × ",
        "le": " ≤ ",
        "ge": " ≥ ",
        "ne": " ≠ ",
        "bmod": " mod ",
        "lnot": "¬",
    },
    **{"lceil": "⌈", "rceil": "⌉", "lfloor": "⌊", "rfloor": "⌋", "lvert": "|", "rvert": "|", "prime": "′"},
    **{"sin": "sin ", "cos": "cos ", "tan": "tan ", "backslash": "\\", "wedge": "^", "circ": "°"},
}
_ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "bar": "\u0304", "hat": "\u0302", "tilde": "\u0303"}
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def plain_text(maths: str) -> str:
    """`\\frac{16\\,T}{\\pi\\,d^{3}}` is `16 T / (π d³)`."""
    text = _sequence(deque(_TOKEN.findall(maths)))
    return (
        re.sub(" +", " ", text)
        .replace(" × 10⁻", "×10⁻")
        .replace("sin (", "sin(")
        .replace("cos (", "cos(")
        .replace("tan (", "tan(")
        .strip()
    )


def plain_line(pieces: tuple[str, ...]) -> str:
    return " = ".join(map(plain_text, pieces))


def _sequence(tokens: deque[str]) -> str:
    text = ""
    while tokens and tokens[0] != "}":
        token = tokens[0].strip()
        if token in ("+", "-", "=", "<", ">"):
            tokens.popleft()
            is_sign = token == "-" and (not text.strip() or text.rstrip()[-1] in "(=<>≤≥≠,;⌈⌊")
            text += token if is_sign else f" {token} "
        elif token in (r"\frac", r"\dfrac", r"\tfrac"):
            fraction = _item(tokens)
            is_followed = bool(tokens) and tokens[0].strip() in (r"\,", r"\times", "(", r"\left", "/")
            text += f"({fraction})" if is_followed or text.endswith("/") else fraction
        else:
            text += _item(tokens)
    return text


def _item(tokens: deque[str]) -> str:
    token = tokens.popleft() if tokens else ""
    if token == "{":
        inside = _sequence(tokens)
        if tokens:
            tokens.popleft()
        return inside
    if token == "^":
        power = _item(tokens)
        return power.translate(_RAISED) if re.fullmatch(r"-?\d+|[′°]", power) else f"^{_whole(power, '/ ×')}"
    if token == "_":
        subscript = _item(tokens)
        return subscript.translate(_LOWERED) if subscript.isdigit() else f"_{subscript}"
    if token.startswith(r"\text{"):
        return token[6:-1]
    if token.startswith("{"):
        return "°" if "circ" in token else token[1]
    return _command(token[1:].strip(), tokens) if token.startswith("\\") else token


def _command(name: str, tokens: deque[str]) -> str:
    if name.endswith("frac"):
        return f"{_whole(_item(tokens), '+-')} / {_whole(_item(tokens), '+- ×/')}"
    if name == "sqrt":
        return f"√({_item(tokens)})"
    if name in _ACCENTS:
        return _item(tokens) + _ACCENTS[name]
    return _COMMANDS.get(name, name)


def _whole(text: str, signs: str) -> str:
    """In brackets, if it has one of the signs outside its own."""
    outside = text = text.strip()
    while (shorter := re.sub(r"\([^()]*\)", "", outside)) != outside:
        outside = shorter
    return f"({text})" if any(sign in outside for sign in signs) else text
