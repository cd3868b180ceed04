"""What every kind of step tells the rest of the product."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar

from examwright.faults import InputError
from examwright.problem_bank.file_format import StepKeys
from examwright.problem_bank.formulas.formula import Formula, value_formula
from examwright.problem_bank.formulas.scope import Scope
from examwright.problem_bank.formulas.tree import Node
from examwright.problem_bank.shapes import Shape
from examwright.problem_bank.toml_file import TomlFile
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import Value, Values


@dataclass(frozen=True)
class Draft:
    """A step whose formulas are parsed, for its kind to make a rule of."""

    file: TomlFile
    name: str
    keys: StepKeys
    unit: Unit
    nodes: Mapping[str, Node]  # by key: formula, accept, least
    scope: Scope

    def reading(self, key: str) -> AbstractContextManager[None]:
        return self.file.reading(f"the {key} of step {self.name}", "steps", self.name, key)

    def error(self, key: str, problem: str, remedy: str) -> InputError:
        return self.file.error(("steps", self.name, key), f"step {self.name} {problem}", remedy)

    def formula(self, *, may_be_word: bool = False) -> Formula:
        if "formula" not in self.nodes:
            raise self.error("formula", "has no formula", "Add one.")
        with self.reading("formula"):
            return value_formula(self.nodes["formula"], self.scope, self.unit, may_be_word=may_be_word)


class Rule(ABC):
    """How a step gets its value, and what its box takes."""

    own_keys: ClassVar[tuple[str, ...]] = ()
    formula: Formula | None
    options: tuple[Value, ...] = ()  # one bubble for each

    @classmethod
    @abstractmethod
    def of(cls, draft: Draft) -> "Rule": ...

    @abstractmethod
    def value(self, values: Values) -> Value: ...

    @property
    def shape(self) -> Shape:
        return "bubbles" if self.options else "cells"

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return () if self.formula is None else (self.formula,)

    @property
    def tables(self) -> frozenset[str]:
        return frozenset(table for formula in self.formulas for table in formula.tables)


def exact_marks(marks: float) -> Fraction:
    """0.1 as an author means it."""
    return Fraction(str(marks))
