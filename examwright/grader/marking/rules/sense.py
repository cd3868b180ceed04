"""Whether a value makes sense: an engineer should notice one that is impossible or absurd."""

from examwright.generator.key_ranges import key_ends
from examwright.generator.variants import Variant
from examwright.problem_bank.formulas.sorts import DIFFERENCE
from examwright.problem_bank.formulas.tree import Operation
from examwright.problem_bank.problem import Step
from examwright.problem_bank.units import TEMPERATURE

_ABSURD_TIMES = 100


def is_impossible(variant: Variant, step: Step, value: object) -> bool:
    """Outside `plausible`, under absolute zero, or a percentage outside 0 to 100 where no key is."""
    key, unit = variant.key[step.name], step.unit
    if not (isinstance(value, float) and isinstance(key, float)):
        return False
    if step.plausible is not None:
        low, high = step.plausible
        return low <= key <= high and not low <= value <= high
    if unit.label == "%":
        return (value < 0 or value > 100) and not _some_key_is_past(variant, step, 100 * (value > 0), value)
    return (
        unit.to_si(value) < 0
        and _is_temperature(step)
        and not _some_key_is_past(variant, step, unit.from_si(0), value)
    )


def is_absurd(variant: Variant, step: Step, value: object) -> bool:
    """Over 100 times from the key, either way, or of a sign that no valid draw's key has."""
    key, unit = variant.key[step.name], step.unit
    size, usual = step.rule.size(value, unit), step.rule.size(key, unit)
    if size is None or usual is None:
        return False
    floor = variant.task.tolerances[step.name].amount * unit.factor  # where the author expects keys near zero
    size, usual = max(size, floor), max(usual, floor)
    if usual and not usual / _ABSURD_TIMES <= size <= usual * _ABSURD_TIMES:
        return True
    if not isinstance(value, float) or not value or unit.offset:
        return False
    return not _some_key_is_past(variant, step, 0.0, value)


def _some_key_is_past(variant: Variant, step: Step, edge: float, value: float) -> bool:
    """Whether some key lies on the same side of `edge` as the value does."""
    if (float(variant.key[step.name]) - edge) * (value - edge) > 0:
        return True
    return any((key - edge) * (value - edge) > 0 for key in key_ends(variant.task, step.name))


def _is_temperature(step: Step) -> bool:
    """An absolute one. A step in K may be a difference, as it is taken to be if its formula subtracts."""
    unit, formula = step.unit, step.rule.formula
    if unit.offset or unit.dimension != TEMPERATURE or unit.is_difference or formula is None:
        return bool(unit.offset)
    is_subtraction = isinstance(formula.node, Operation) and formula.node.operator == "-"
    return formula.sort.levels != DIFFERENCE and not is_subtraction
