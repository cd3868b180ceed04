"""What every kind of step does. The rest of the product asks a rule, and never which kind it is."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, Protocol, TypeVar

from examwright.faults import InputError
from examwright.problem_bank.file_format import StepKeys
from examwright.problem_bank.formulas.formula import Formula, value_formula
from examwright.problem_bank.formulas.scope import Scope
from examwright.problem_bank.formulas.tree import Node
from examwright.problem_bank.kinds.reading import ReadAnswer, Reader
from examwright.problem_bank.shapes import Shape
from examwright.problem_bank.spans import (
    Evaluation,
    Span,
    is_size,
    names_size,
    only,
    power_of_ten,
    short_forms,
    sizes_through,
)
from examwright.problem_bank.tolerance import Tolerance
from examwright.problem_bank.toml_file import TomlFile
from examwright.problem_bank.units import Unit
from examwright.problem_bank.values import Value, Values
from examwright.reasons import Reason, Reasons

Lines = TypeVar("Lines", covariant=True)
_EXACT, _NEAR_A_SIZE = Tolerance(), Tolerance(0.01)


@dataclass(frozen=True)
class Draft:
    """A step whose formulas are parsed, for its kind to make a rule of."""

    file: TomlFile
    name: str
    keys: StepKeys
    unit: Unit
    nodes: Mapping[str, Node]  # by key: formula, accept, least
    scope: Scope
    ranges: Mapping[str, tuple[float, float]]  # of the problem's symbols, in SI
    earlier: Mapping[str, "Rule"]  # by step

    def reading(self, key: str) -> AbstractContextManager[None]:
        return self.file.reading(f"the {key} of step {self.name}", "steps", self.name, key)

    def error(self, key: str, problem: str, remedy: str) -> InputError:
        return self.file.error(("steps", self.name, key), f"step {self.name} {problem}", remedy)

    def formula(self, *, may_be_word: bool = False) -> Formula:
        if "formula" not in self.nodes:
            raise self.error("formula", "has no formula", "Add one.")
        with self.reading("formula"):
            return value_formula(self.nodes["formula"], self.scope, self.unit, may_be_word=may_be_word)


@dataclass(frozen=True)
class Criterion:
    says: str
    marks: Fraction


@dataclass(frozen=True)
class Offer:
    """One of a step's `choices`."""

    letter: str  # by its place in the file
    says: str  # Markdown
    right: bool | Formula
    feedback: str  # Markdown, for a student who chooses it
    is_last: bool  # it is not shuffled with the others


class KeyWriter(Protocol[Lines]):
    """The ways in which a key can show one step."""

    def calculation(self, formula: Formula | None) -> Lines:
        """The formula, the numbers put in, and the result. With no formula, the result alone."""

    def condition(self, accept: Formula) -> Lines:
        """Why the value meets a condition."""

    def forms(self, *nodes: Node) -> Lines:
        """The step's symbol, and formulas that equal it. With no formulas, nothing."""


class Rule(ABC):
    """A kind of step: its value, its box, and how answers in that box are read, matched and carried on.

    The defaults suit one exact number or word. A new kind overrides what differs, and is entered in `RULES`.
    """

    own_keys: ClassVar[tuple[str, ...]] = ()  # those in a problem file that only some kinds take
    is_measured: ClassVar[bool] = False  # a real number, right within a tolerance
    is_simple: ClassVar[bool] = True  # one number or word
    is_symbolic: ClassVar[bool] = False  # its value is a formula in the problem's symbols
    by_hand: ClassVar[bool] = False  # a person marks it
    takes_several: ClassVar[bool] = False  # more than one of its options may be chosen
    trials: ClassVar[int] = 8  # about how many times a formula is worked out to find one outcome

    formula: Formula | None
    is_reading: bool = False  # read from a chart, so a student's own right value is the one to go on with
    own_tolerance: Tolerance | None = None
    options: tuple[Value, ...] = ()  # one bubble for each
    offers: tuple[Offer, ...] = ()  # what the options say, where they are only letters
    is_shuffled: bool = False
    candidates: tuple[Value, ...] = ()  # what a student picks from, where more than one can be right
    least: str | None = None  # the key's pick is the one that makes this later step least
    rubric: tuple[Criterion, ...] = ()
    space: float | None = None  # the height of its frame in mm; 0 shares the frame of the step before

    @classmethod
    @abstractmethod
    def of(cls, draft: Draft) -> "Rule": ...

    @abstractmethod
    def value(self, values: Values) -> Value: ...

    @property
    def evaluation(self) -> Evaluation:
        """`value`, for a caller that needs it many times. A kind may have a quicker way."""
        return self.value

    def checked(self, node: Node, scope: Scope, unit: Unit) -> Formula:
        """Another formula for this step, such as a slip's."""
        return value_formula(
            node, scope, unit, may_be_word=any(isinstance(each, str) for each in self.options)
        )

    def worked(self, formula: Formula, values: Values) -> Value:
        """What such a formula gives."""
        result: Value = formula.value(values)
        return result

    def meeting(self, picks: Iterable[Value], values: Values) -> Iterator[Value]:
        """The picks that meet the step's condition."""
        return iter(picks)

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return () if self.formula is None else (self.formula,)

    @property
    def tables(self) -> frozenset[str]:
        return frozenset(table for formula in self.formulas for table in formula.tables)

    @property
    def marks(self) -> Fraction:
        """What its rubric adds up to."""
        return sum((criterion.marks for criterion in self.rubric), Fraction(0))

    @property
    def is_approximate(self) -> bool:
        """Whether it is right within a tolerance: a real number, a complex one or a vector."""
        return self.is_measured

    # Its box, and its lines in the key

    @property
    def shape(self) -> Shape:
        return "bubbles" if self.options else "cells"

    @property
    def has_unit(self) -> bool:
        """Whether what is written in its box is an amount of the step's unit."""
        return self.shape == "cells"

    @property
    def components(self) -> tuple[str, ...]:
        """If its value is several real numbers, the maths that names each. `%s` stands for its symbol."""
        return ()

    @property
    def symbols(self) -> tuple[str, ...]:
        """The names that a student may write."""
        return ()

    @property
    def symbol_units(self) -> Mapping[str, Unit]:
        """The declared units of those names, for the box to print."""
        return {}

    def key_lines(self, writer: KeyWriter[Lines]) -> Lines:
        return writer.calculation(self.formula)

    def slip_value(self, formula: Formula, key: Values) -> Value:
        """What the key prints beside a named slip."""
        return "" if self.is_symbolic else self.worked(formula, key)

    # Reading and matching

    def read(self, text: str, reader: Reader) -> ReadAnswer:
        return reader.option(text) if self.options else reader.number(text)

    def tolerance(self, usual: Tolerance) -> Tolerance:
        """`usual` is the exam's."""
        return _EXACT

    def fits(self, value: Any, span: Span, tolerance: Tolerance, key: Values) -> bool:
        """Whether a written value is the expected one."""
        if isinstance(value, str):
            return bool(value == span.low)
        return isinstance(span.low, float) and names_size(value, span.low)

    @property
    def has_factors(self) -> bool:
        """Whether any number that is off by a sign or a power of ten is a slip."""
        return self.has_unit and not self.candidates

    def factor(self, value: Any, span: Span, tolerance: Tolerance, key: Values) -> float | None:
        """-1 or a power of ten, if the value misses by only that."""
        if isinstance(value, str) or self.options or value in self.candidates:
            return None
        if self.fits(-value, span, tolerance, key):
            return -1.0
        band = (tolerance if self.is_measured else _NEAR_A_SIZE).around(span.low, span.high)
        power = power_of_ten(value, *band)
        return 10.0**power if power and self.fits(value / 10.0**power, span, tolerance, key) else None

    def miss(self, value: Any, key: Any, unit: Unit) -> Reason:
        """How a wrong value differs from the key."""
        if isinstance(value, str) or isinstance(key, str) or self.options:
            return Reason("other_choice")
        if unit.offset or min(value, key) <= 0:
            return Reason("too_high" if value > key else "too_low")
        return Reason("too_large" if value > key else "too_small")

    def part_marks(self, value: Any, expected: Any) -> tuple[Fraction, Reason] | None:
        """The share that a value earns for being partly right, and why. None if there is no such thing."""
        return None

    def remarks(self, value: Any) -> Reasons:
        """What the author says to a student who gives this value."""
        return ()

    def size(self, value: object, unit: Unit) -> float | None:
        """How large a value is in SI, to tell an absurd one. None where size means nothing."""
        return abs(unit.to_si(value)) if isinstance(value, float) and not self.options else None

    def in_turn_of(self, value: Any, expected: Any) -> Any:
        """Of the values that mean the same as `expected`, the one nearest to `value`."""
        return expected

    def bands(self, spans: Sequence[Span], tolerance: Tolerance) -> list[tuple[float, float]]:
        """Every number that fits one of the spans, for a quiz that cannot call `fits`."""
        sizes = [span.low for span in spans]
        short = (each for size in sizes for each in short_forms(size) if names_size(each, size))
        return [(size, size) for size in dict.fromkeys([*sizes, *short])]

    # Carrying on to later steps

    def is_nothing(self, value: Value) -> bool:
        """Whether a wrong value is too empty for later steps to follow from."""
        return value == 0

    def inputs(self, formula: Formula) -> tuple[str, ...]:
        """The givens and steps whose values a formula for this step takes."""
        return formula.names

    def outcomes(
        self, work: Evaluation, givens: Values, inputs: Mapping[str, Span], sought: Value | None = None
    ) -> list[Span]:
        """What `work` can give, with each input anywhere in its span. `sought` is never passed over."""
        return [only(size) for size in sizes_through(work, givens, inputs, sought)]

    def in_hand(self, span: Span) -> Span:
        """What a student may have gone on with, having worked this out but not written it."""
        return span

    def after_wrong(self, read: ReadAnswer) -> Span:
        """What a student may have gone on with, having written a wrong value."""
        return only(read.value)

    def after_fit(self, read: ReadAnswer, unrounded: Any, allowed: Callable[[], Span | None]) -> Span:
        """The same, for a value that fits `unrounded`. `allowed` gives the span that their inputs allow."""
        value = read.value
        if not (isinstance(value, float) and isinstance(unrounded, float)) or is_size(value, unrounded):
            return only(unrounded)
        return Span(min(value, unrounded), unrounded, max(value, unrounded))


def exact_marks(marks: float) -> Fraction:
    """0.1 as an author means it."""
    return Fraction(str(marks))
