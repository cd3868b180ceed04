"""Inline boxes: each stands under its part in the booklet."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from examwright.generator.exam import Question, Task
from examwright.generator.geometry import Layout
from examwright.generator.open_layout import row_height, unplaced
from examwright.templates.paper.boxes import parts
from examwright.templates.paper.boxes.open_rows import open_row
from examwright.templates.paper.boxes.parts import Caption
from examwright.templates.tex.documents import digest
from examwright.templates.tex.escaping import latex
from examwright.templates.tex.pdf_paths import literal

_WORKING_MM = 16  # for each box that takes working, unless the question gives its working_space


class InlineRows(NamedTuple):
    definitions: tuple[str, ...]  # LaTeX that prints nothing
    uses: Mapping[str, str]  # the LaTeX that puts each box on the page, by its name


def define_rows(layout: Layout, captions: Mapping[str, Caption], render: Callable[..., str]) -> InlineRows:
    frame = render(
        "inline.tex",
        corners=latex(literal(parts.corners(layout))),
        name_lines=latex(literal(f"{parts.GUIDES} {parts.name_lines(layout)} S")),
        **parts.page_frame(layout),
    )
    definitions, uses = [frame], {}
    for number, box in enumerate(unplaced(layout).boxes):
        content = render("box_row.tex", row=open_row(box, captions[box.name], layout))
        key = digest(content)
        definitions.append(rf"\KeepRow{{{key}}}{{{row_height(box):.2f}}}{{{content}}}")
        uses[box.name] = latex(rf"\UseRow{{{key}}}{{{number}}}")
    return InlineRows(tuple(definitions), uses)


def inline_parts(question: Question, task: Task, rows: Mapping[str, str]) -> dict[str, dict[str, object]]:
    """Each part's boxes and its mm of working space. The part "" has the boxes that are in no other."""
    inline = [box for box in task.boxes.values() if box.name in rows]
    by_part = {part: [box for box in inline if box.step.part == part] for part in (*task.parts, "")}
    worked = {part: sum(not box.options for box in own) for part, own in by_part.items()}
    for_each_box = question.working_space / (sum(worked.values()) or 1) or _WORKING_MM
    return {
        part: {
            "boxes": latex("".join(rows[box.name] for box in own)),
            "working_space": round(for_each_box * worked[part]),
        }
        for part, own in by_part.items()
    }
