"""How one problem's names, words and values print."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from examwright.problem_bank.problem import Problem
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import Value
from examwright.templates.escaping import SYMBOLS, tidy
from examwright.templates.maths.quantities import FIGURES, number_maths, own_figures, unit_suffix
from examwright.templates.maths.symbols import name_maths

_LONGEST_WORDS = 45
_IN_WORDS = {sign: f"\\{sign}" for sign in "#$%&_{}"} | SYMBOLS
_IN_WORDS |= {"\\": r"\backslash ", "~": r"\sim ", "^": r"\wedge "}
_RUN = re.compile(f"([{re.escape(''.join(_IN_WORDS))}])")


def text_maths(text: str) -> str:
    """People's words within maths. Signs stay outside `\\text`, where LaTeX and MathJax agree on them."""
    runs = filter(None, _RUN.split(tidy(text)))
    return "".join(f"{{{_IN_WORDS[run]}}}" if run in _IN_WORDS else rf"\text{{{run}}}" for run in runs)


@dataclass(frozen=True)
class Notation:
    problem: Problem
    decimal: str | None
    symbols: Mapping[str, str]
    measured: frozenset[str]  # the steps that print to four figures; all other values print in full
    text: Callable[[str], str]

    @property
    def comma(self) -> str:
        """Between the items of a list."""
        return r";\ " if self.decimal == "comma" else r",\ "

    def symbol(self, name: str) -> str:
        return self.symbols.get(name) or name_maths(name)

    def figures(self, name: str, value: float) -> int:
        return FIGURES if name in self.measured else own_figures(value)

    def amount(self, value: float, unit: Unit, figures: int) -> str:
        return number_maths(value, figures, self.decimal) + unit_suffix(unit, self.decimal)

    def value(self, name: str, value: Value) -> str:
        quantity = self.problem.quantities[name]
        if isinstance(value, str):
            return self.words(quantity.words.get(value, value), value)
        return self.amount(value, quantity.unit, self.figures(name, value))

    def words(self, markdown: str, name: str) -> str:
        """An author's phrase, or the name that it stands for where it is long or has markup."""
        is_plain = len(markdown) <= _LONGEST_WORDS and not re.search(r"[$*`\\]|<<", markdown)
        return self.text(markdown if is_plain and markdown else name.replace("_", " "))
