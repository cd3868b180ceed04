"""The number at the start of a text: `4.6×10^3`, `1 1/2`, `2π/3`, `sqrt(2)`."""

import math
import re
from dataclasses import dataclass
from itertools import product

from examwright import limits
from examwright.grader.reading.numerals import NUMERAL, digits, last_place_power
from examwright.grader.reading.result import DecimalSign, UnreadableError

_EXPONENT = r"(?: ?[eE] ?| ?[x×X*] ?10 ?(?:\^|\*\*) ?)(\( ?[-+]? ?\d+ ?\)|[-+]? ?\d+)(?![.,]?\d| ?\^| ?\*\*)"
_LITERAL = re.compile(rf" ?({NUMERAL})(?:{_EXPONENT})?")
_DIVISOR = re.compile(rf" ?({NUMERAL})(?:(?= ?[eE]){_EXPONENT})?")  # leaves the ×10^3 of 1/2×10^3
_MIXED = re.compile(r" ?(\d+)[ -](\d\d?)/(\d\d?)(?![.,]?\d| ?[\^*/])")
_PI = r" ?(?:π|(?i:pi)(?![a-zA-Z]))"
_ROOT = r" ?(?:√|(?i:sqrt|root))"
_NAMED = f"(?:{_PI}|{_ROOT})"
_TEN_TO_THE = r" ?10 ?(?:\^|\*\*)"
_FACTOR = rf"(?: ?[-(])*(?: ?[.,]?\d|{_NAMED})"
# `20×12` is a section, and `4.6*103` has lost its superscript: neither is a product.
_LOOSE_TIMES = rf" ?[x×X]?(?={_NAMED})| ?[x×X*](?={_TEN_TO_THE})|(?<=[πi)]) ?[x×](?={_FACTOR})"
_TIMES = rf" ?\*(?={_FACTOR})(?! ?10[1-9]\b| ?1 ?/ ?[a-z])"


@dataclass(frozen=True)
class Amount:
    value: float
    last_place: float = 0.0


def read_amount(text: str, decimal: DecimalSign | None) -> tuple[list[Amount], str]:
    """Each reading of the number that starts the text, and what follows it."""
    amounts = []
    for grouped, tight in product((True, False), (True, False) if "/" in text else (True,)):
        parser = _Parser(text, decimal, grouped, tight)
        try:
            amounts.append(parser.amount())
        except ZeroDivisionError:
            raise UnreadableError("it divides by zero") from None
        except (OverflowError, ValueError):
            raise UnreadableError("it is too large, or is not a real number") from None
    return list(dict.fromkeys(amounts)), text[parser.at :].strip()


@dataclass
class _Parser:
    """Reads one way. `grouped` takes 1,250 for 1250, and `tight` takes 1/2π for 1/(2π)."""

    text: str
    decimal: DecimalSign | None
    grouped: bool
    tight: bool
    at: int = 0
    depth: int = 0
    below: bool = False

    def take(self, pattern: str) -> bool:
        match = re.compile(pattern).match(self.text, self.at)
        if match:
            self.at = match.end()
        return match is not None

    def sign(self) -> int:
        if self.take(" ?-"):
            return -1
        self.take(r" ?\+")
        return 1

    def amount(self) -> Amount:
        sign = self.sign()
        size = self.mixed_number() or self.quotient()
        return Amount(sign * size.value, size.last_place)

    def mixed_number(self) -> Amount | None:
        match = _MIXED.match(self.text, self.at)
        if not match or int(match[2]) >= int(match[3]):
            return None
        self.at = match.end()
        return Amount(float(match[1]) + int(match[2]) / int(match[3]))

    def quotient(self) -> Amount:
        outer, self.below = self.below, False
        amount = self.power()
        while True:
            if self.take(rf" ?/(?={_FACTOR})"):
                self.below = True
                amount = Amount(amount.value / self.signed_power())
            elif self.take(_LOOSE_TIMES):
                factor = self.signed_power()
                amount = Amount(amount.value / factor if self.below and self.tight else amount.value * factor)
            elif self.take(_TIMES):
                self.below = False
                amount = Amount(amount.value * self.signed_power())
            else:
                self.below = outer
                return amount

    def signed_power(self) -> float:
        return self.sign() * self.power().value

    def power(self) -> Amount:
        self.depth += 1
        if self.depth > limits.FORMULA_DEPTH:
            raise UnreadableError("it is nested too deeply")
        amount = self.factor()
        if self.take(r" ?(?:\^|\*\*)(?! ?-?1/\d)"):  # 2^1/2 may be a root, so it is left unread
            amount = Amount(math.pow(amount.value, self.signed_power()))
        self.depth -= 1
        return amount

    def factor(self) -> Amount:
        if self.take(_PI):
            return Amount(math.pi)
        if self.take(_ROOT):
            return Amount(math.sqrt(self.power_or_brackets()))
        if self.take(r" ?\("):
            return self.rest_of_brackets()
        return self.literal()

    def power_or_brackets(self) -> float:
        return (self.rest_of_brackets() if self.take(r" ?\(") else self.power()).value

    def rest_of_brackets(self) -> Amount:
        """Sums are read only in brackets, as a bare `12-14` is a range."""
        amount = self.amount()
        while self.take(r"(?= ?[-+])"):
            amount = Amount(amount.value + self.amount().value)
        if not self.take(r" ?\)"):
            raise UnreadableError("a bracket does not hold just a number")
        return amount

    def literal(self) -> Amount:
        match = (_DIVISOR if self.below else _LITERAL).match(self.text, self.at)
        if not match:
            raise UnreadableError("it does not start with a number")
        self.at = match.end()
        written = digits(match[1], self.decimal)[0 if self.grouped else -1]
        exponent = int(re.sub(r"[( )]", "", match[2] or "0"))
        if abs(exponent) > limits.ANSWER_POWER_OF_TEN:
            raise UnreadableError("its power of ten is too large")
        whole, _, decimals = written.partition(".")
        return Amount(float(f"{written}e{exponent}"), 10.0 ** (last_place_power(whole, decimals) + exponent))
