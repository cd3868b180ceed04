"""A marked class as sheets to compare."""

from collections.abc import Sequence

from examwright.generator.variants import Variant
from examwright.grader.analysis.copying import Flag, find_flags
from examwright.grader.analysis.matches import Sheet
from examwright.grader.marking.marks import Mark
from examwright.jobs.marking.marked_class import MarkedStudent


def flags_of(outcomes: Sequence[MarkedStudent]) -> list[Flag]:
    """An absent student's paper is compared too, as someone else may have sat it."""
    return find_flags(
        [
            Sheet(
                outcome.id,
                paper.label,
                outcome.sitting.variants,
                outcome.result.marks
                or {label: _blank(variant) for label, variant in outcome.sitting.variants.items()},
            )
            for outcome in outcomes
            if (paper := outcome.sitting.seat.paper) is not None
        ]
    )


def _blank(variant: Variant) -> list[Mark]:
    return [
        Mark(box.name, "", None, variant.key[name], None, box.marks, "blank", ())
        for name, box in variant.task.boxes.items()
    ]
