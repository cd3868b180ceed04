"""The words and symbols beside a box."""

from examwright.generator.exam import Box
from examwright.templates.content.options import symbol_units
from examwright.templates.content.statement import TaskText
from examwright.templates.maths.quantities import lone_unit_maths
from examwright.templates.maths.symbols import problem_symbols
from examwright.templates.paper.boxes.parts import Caption
from examwright.templates.render.latex import LATEX
from examwright.templates.tex.unicode_text import typeset_text


def caption_of(text: TaskText, box: Box, label: str, options: tuple[str, ...]) -> Caption:
    """A formula's caption also gives the unit of each symbol, as in "Shear (x in ft)"."""
    symbols, unit = problem_symbols(text.task.problem), lone_unit_maths(box.step.unit)
    units = LATEX(symbol_units(text, box))
    part, _ = text.part_heads.get(box.step.part, ("", ""))
    return Caption(
        f"{label} ({units})" if units else label,
        f"${symbols[box.step.name]}$",
        unit and f"${unit}$",
        options,
        typeset_text(part),
    )
