"""Numbers that were written to fill boxes, and not worked out."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations

from examwright.generator.variants import Variant
from examwright.grader.marking.judging import Verdict
from examwright.problem_bank.values import Values, same

_NEARLY = 0.02


def repeated(variant: Variant, verdicts: Mapping[str, Verdict], values: Values) -> set[str]:
    """The boxes that share one wrong value though their keys differ."""
    wrong = [name for name in values if verdicts[name].code in ("wrong", "slip")]
    pairs = ((a, b) for a, b in combinations(wrong, 2) if same(values[a], values[b]))
    return {name for a, b in pairs if not same(variant.key[a], variant.key[b]) for name in (a, b)}


def in_runs(variant: Variant, verdicts: Mapping[str, Verdict], values: Values) -> set[str]:
    """Three boxes or more in a row that count, double or barely change, unlike their keys.

    Two of them must be plainly wrong, so that honest work is not taken for a run by chance.
    """
    wrong = {name for name in values if verdicts[name].code == "wrong"}
    if len(wrong) < 2:
        return set()
    boxes = variant.task.boxes
    names = [
        name for name, value in values.items() if isinstance(value, float) and boxes[name].shape == "cells"
    ]
    runs: list[set[str]] = []
    for three in zip(names, names[1:], names[2:], strict=False):
        if _is_run(values, three) and not _is_run(variant.key, three):
            if runs and runs[-1].issuperset(three[:2]):
                runs[-1].update(three)
            else:
                runs.append(set(three))
    return {name for run in runs if len(run & wrong) > 1 for name in run}


def _is_run(values: Values, names: Sequence[str]) -> bool:
    a, b, c = float(values[names[0]]), float(values[names[1]]), float(values[names[2]])
    is_level = math.isclose(a, b, rel_tol=_NEARLY) and math.isclose(b, c, rel_tol=_NEARLY)
    return is_level or math.isclose(b - a, c - b) or math.isclose(b * b, a * c, rel_tol=1e-6)
