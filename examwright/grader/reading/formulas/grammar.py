"""One parse of a typed formula. Where there are two sensible ones, `choose` says which to take."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum

from examwright import limits
from examwright.grader.reading.formulas.tokens import FUNCTIONS, Choose, Token
from examwright.grader.reading.result import UnreadableError

_BRACKETS = {"(": ")", "[": "]", "{": "}"}


class Binding(IntEnum):
    SUM = 0
    PRODUCT = 1
    POWER = 2
    WHOLE = 3


@dataclass(frozen=True)
class Piece:
    """Part of the formula in Python's syntax."""

    text: str
    binding: Binding = Binding.WHOLE

    def __post_init__(self) -> None:
        if len(self.text) > limits.FORMULA_CHARACTERS:
            raise UnreadableError("it is too long")

    def within(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def joined(self, sign: str, other: "Piece") -> "Piece":
        if sign in "+-":
            return Piece(f"{self.text} {sign} {other.within(Binding.PRODUCT)}", Binding.SUM)
        if sign == "^":
            return Piece(f"{self.within(Binding.WHOLE)}**{other.within(Binding.WHOLE)}", Binding.POWER)
        right = other.within(Binding.PRODUCT if sign == "*" else Binding.POWER)
        return Piece(f"{self.within(Binding.PRODUCT)}{sign}{right}", Binding.PRODUCT)


@dataclass
class Parser:
    tokens: list[Token]
    choose: Choose
    at: int = 0
    depth: int = 0
    in_bars: bool = False

    def formula(self) -> str:
        piece = self.sum()
        if self.next.kind != "end":
            raise self.out_of_place()
        return piece.text

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *signs: str) -> str:
        token = self.next
        if token.kind != "sign" or token.text not in signs:
            return ""
        self.at += 1
        return token.text

    def out_of_place(self) -> UnreadableError:
        if self.next.kind == "end":
            return UnreadableError("it stops short, or a bracket is not closed")
        return UnreadableError(f"“{self.next.text}” is out of place")

    def factor_follows(self) -> bool:
        """Whether an implied product follows. A number is not one: `(a+b)2` may mean `(a+b)²`."""
        token = self.next
        if token.kind == "sign":
            return token.text in (*_BRACKETS, "\\") or (token.text == "|" and not self.in_bars)
        return token.kind not in ("number", "end")

    def signed(self, operand: Callable[[], Piece]) -> Piece:
        if self.take("+", "-") == "-":
            return Piece("-" + operand().within(Binding.PRODUCT), Binding.SUM)
        return operand()

    def sum(self) -> Piece:
        piece = self.signed(self.product)
        while sign := self.take("+", "-"):
            piece = piece.joined(sign, self.signed(self.product))
        return piece

    def product(self) -> Piece:
        piece = self.power()
        while (sign := self.take("*", "/")) or self.factor_follows():
            operand = self.signed(self.loose_product if sign == "/" else self.power)
            piece = piece.joined(sign or "*", operand)
        return piece

    def loose_product(self, *signs: str) -> Piece:
        """An operand with no brackets, which may end at any factor: `a/2b`, `e^μθ`, `√σ/ρ`."""
        piece = self.power()
        while (self.factor_follows() or self.next.text in signs) and self.choose(2):
            piece = piece.joined(self.take(*signs) or "*", self.signed(self.power))
        return piece

    def power(self) -> Piece:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH // 2:
            raise UnreadableError("it is nested too deeply")
        piece = self.exponential() or self.factor()
        if self.take("^"):
            piece = piece.joined("^", self.signed(self.exponent))
        if self.take("°"):
            piece = Piece(f"{piece.within(Binding.PRODUCT)}*pi/180", Binding.PRODUCT)
        self.depth -= 1
        return piece

    def exponential(self) -> Piece | None:
        if self.next.text != "e" or self.tokens[self.at + 1].text != "^":
            return None
        # Where e is also a symbol, e^2 is its square, and e^x can be either.
        if self.next.kind == "symbol" and (self.is_number(self.at + 2) or not self.choose(2)):
            return None
        self.at += 2
        exponent = self.signed(self.exponent_of_e)
        return Piece(f"exp({exponent.text})")

    def exponent_of_e(self) -> Piece:
        return self.power() if self.next.text in _BRACKETS else self.loose_product("*", "/")

    def is_number(self, at: int) -> bool:
        rest = [token for token in self.tokens[at : at + 3] if token.text not in _BRACKETS]
        closed = self.tokens[at].text not in _BRACKETS or rest[-1].text in _BRACKETS.values()
        return bool(rest) and rest[0].kind == "number" and closed

    def exponent(self) -> Piece:
        if self.next.text in _BRACKETS:
            return self.power()
        if self.next.kind != "number":
            return self.loose_product()
        # Nobody raises to the power 1, so `x^1/2` may be a root. `v^2/2` is as it stands.
        return self.loose_product("/") if self.next.text == "1" else self.power()

    def bracketed(self) -> Piece | None:
        opening = self.take(*_BRACKETS, "|")
        if not opening:
            return None
        outer, self.in_bars = self.in_bars, opening == "|"
        piece = self.sum()
        self.in_bars = outer
        if not self.take(_BRACKETS.get(opening, "|")):
            raise self.out_of_place()
        return Piece(f"abs({piece.text})") if opening == "|" else piece

    def factor(self) -> Piece:
        if piece := self.bracketed():
            return piece
        if self.take("\\"):
            above, below = self.bracketed(), self.bracketed()
            if not (above and below):
                raise UnreadableError("\\frac needs two parts in braces")
            return above.joined("/", below)
        token = self.next
        if token.kind in ("sign", "end"):
            raise self.out_of_place()
        self.at += 1
        if token.kind == "function":
            return self.call(token.text)
        return Piece("exp(1)" if token.kind == "e" else token.text)

    def call(self, name: str) -> Piece:
        if name == "log":
            name = ("ln", "log10")[self.choose(2)]
        power = self.signed(self.plain_factor) if self.take("^") else None
        if power and power.text == "-1" and "arc" + name in FUNCTIONS:
            name, power = "arc" + name, None
        elif power and not power.text.isdigit():
            raise UnreadableError(f"write the power of {name} after its brackets")
        argument = (self.bracketed() or self.argument(name)).text
        is_over_a_turn = argument.isdigit() and int(argument) > math.tau
        if name in ("sin", "cos", "tan") and is_over_a_turn and self.choose(2):
            argument += "*pi/180"  # sin 30 is likely to be in degrees
        piece = Piece(FUNCTIONS[name].format(argument))
        return piece.joined("^", power) if power else piece

    def plain_factor(self) -> Piece:
        if self.next.kind == "function":
            raise self.out_of_place()
        return self.factor()

    def argument(self, name: str) -> Piece:
        """An argument with no brackets. `sin 2x` has one reading, but `sin ωt` and `√3 V` have two."""
        if name in ("√", "∛", "sqrt", "root", "cbrt", "exp"):
            return self.signed(lambda: self.loose_product("*", "/"))
        if self.next.kind == "number" and self.tokens[self.at + 1].text == "(":
            raise UnreadableError(f"the {self.next.text} after {name} may be a power or a base")
        coefficient = self.next.kind == "number" and self.tokens[self.at + 1].kind == "symbol"
        piece = self.power().joined("*", self.power()) if coefficient else self.power()
        while self.argument_may_go_on() and self.choose(2):
            piece = piece.joined(self.take("/") or "*", self.power())
        return piece

    def argument_may_go_on(self) -> bool:
        divided = self.next.text == "/" and self.tokens[self.at + 1].kind != "function"
        return divided or self.next.kind == "symbol"
