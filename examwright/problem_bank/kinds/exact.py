"""`integer`, `standard`, `lookup` and `choice`: one count, size, cell or option is right."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from examwright.problem_bank.formulas.arithmetic import NoValueError
from examwright.problem_bank.formulas.formula import Formula
from examwright.problem_bank.kinds.choices import OneOf
from examwright.problem_bank.kinds.rule import Draft, Rule
from examwright.problem_bank.values import Value, Values, plain, series, to_figures


@lru_cache(maxsize=4096)  # sizes repeat
def settled(value: Value) -> Value:
    """30 mm, and not the 30.000000000000004 that comes back from SI."""
    return value if isinstance(value, str) else to_figures(value, 12) + 0.0


@dataclass(frozen=True)
class Exact(Rule):
    formula: Formula
    options: tuple[Value, ...] = ()

    @classmethod
    def of(cls, draft: Draft) -> "Exact":
        formula = draft.formula(may_be_word=True)
        return cls(formula, formula.sort.words)

    def value(self, values: Values) -> Value:
        return self.finish(self.formula.value(values))

    def finish(self, result: Value) -> Value:
        return settled(result)


class Count(Exact):
    @classmethod
    def of(cls, draft: Draft) -> "Count":
        return cls(draft.formula())

    def finish(self, result: Value) -> Value:
        count = float(result)
        if abs(count - round(count)) > 1e-9 * max(1.0, abs(count)):
            raise NoValueError(f"it gives {count:.6g}, which is not a whole number")
        return float(round(count))


class Choice(Exact):
    own_keys = ("options", "choices", "shuffle")

    @classmethod
    def of(cls, draft: Draft) -> Any:
        if "choices" in draft.keys.model_fields_set:
            return OneOf.of(draft)
        formula = draft.formula(may_be_word=True)
        with draft.reading("options"):
            options = series(draft.keys.options) if draft.keys.options else ()
        if len(options) < 2:
            raise draft.error("options", "needs two options or more", 'Add options = ["yes", "no"].')
        missing = [word for word in formula.sort.words if word not in options]
        if missing or bool(formula.sort.words) != isinstance(options[0], str):
            raise draft.error(
                "options",
                f"can give {missing[0] if missing else 'a number'}, which is not among its options",
                "Make the formula and the options agree.",
            )
        return cls(formula, options)

    def finish(self, result: Value) -> Value:
        if settled(result) not in self.options:
            raise NoValueError(f"it gives {plain(result)}, which is not among its options")
        return settled(result)
