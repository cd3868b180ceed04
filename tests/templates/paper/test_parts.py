"""The TikZ parts, judged by where their ink falls."""

import io
import re
from pathlib import Path

import numpy as np
import PIL.Image
import pytest

from examwright.templates.figures.drawings import as_png, draw
from examwright.templates.figures.sources import Figure
from examwright.templates.library import Templates

MANUAL = Path(__file__).parents[3] / "docs/reference/figures.md"
HALF_SIDE = 40  # millimetres from the origin to the edge of a sketch
DOTS_PER_MM = 10
SKETCHES = {
    "open belt": r"\Belt{-20,0}{12}{20,0}{6}",
    "crossed belt": r"\Belt{-20,0}{12}{20,0}{-6}",
    "ground": r"\Ground{-20,0}{20,0}",
    "section": r"\draw[section] (-20,-20) rectangle (20,20);",
    "other section": r"\draw[other section] (-20,-20) rectangle (20,20);",
    "anticlockwise from above": r"\TurnAbout{0,0}{90}{20}",
    "clockwise from above": r"\TurnAbout[-1]{0,0}{90}{20}",
    "in a loop": r"\foreach \x/\y in {10/20} {\DimensionX{0,0}{\x,0}{\y}{} \Leader{\x,-\y}{0:9}{}}",
}


def drawn(source, **givens):
    return Figure("sketch.tex", source.encode(), Templates()).picture(givens)


@pytest.fixture(scope="module")
def ink():
    """Whether a sketch has ink within `reach` millimetres of a point."""
    frame = rf"\useasboundingbox (-{HALF_SIDE},-{HALF_SIDE}) rectangle ({HALF_SIDE},{HALF_SIDE});"
    drawings = {
        name: drawn(rf"\begin{{tikzpicture}}[drawing]{frame}{commands}\end{{tikzpicture}}")
        for name, commands in SKETCHES.items()
    }
    pdfs = draw(list(drawings.values())).pdfs
    pictures = {
        name: PIL.Image.open(io.BytesIO(as_png(pdfs[each.name], round(25.4 * DOTS_PER_MM)))).convert("L")
        for name, each in drawings.items()
    }

    def near(name, x, y, reach=0.3):
        picture = pictures[name]
        column, row = picture.width / 2 + x * DOTS_PER_MM, picture.height / 2 - y * DOTS_PER_MM
        dots = reach * DOTS_PER_MM
        return np.min(picture.crop((column - dots, row - dots, column + dots, row + dots))) < 160

    return near


@pytest.mark.parametrize("belt", ["open belt", "crossed belt"])
def test_a_belt_wraps_the_far_side_of_each_pulley(ink, belt):
    assert [ink(belt, x, 0) for x in (-32, -8, 14, 26)] == [True, False, False, True]


def test_a_crossed_belt_divides_the_centre_distance_as_the_radii(ink):
    crossing = -20 + 40 * 12 / (12 + 6)
    assert ink("crossed belt", crossing, 0)
    assert not ink("open belt", crossing, 0)


def test_ground_is_solid_on_the_right_of_its_line(ink):
    assert ink("ground", 0, -1.3, reach=0.9)
    assert not ink("ground", 0, 1.3, reach=0.9)


@pytest.mark.parametrize(("style", "slope"), [("section", 1), ("other section", -1)])
def test_hatching_fills_its_part_and_no_more(ink, style, slope):
    assert all(ink(style, x, slope * x) for x in (-18.5, 0.5, 18.5))
    assert not ink(style, 0.5, -slope * 0.5, reach=0.2)
    assert all(ink(style, x, y, reach=1) for x in (-18, 18) for y in (-18, 18))
    assert not ink(style, 23, 0, reach=2)


@pytest.mark.parametrize(("sense", "side"), [("anticlockwise from above", 1), ("clockwise from above", -1)])
def test_a_ring_passes_in_front_of_its_shaft_towards_its_head(ink, sense, side):
    assert ink(sense, 0, -8)
    assert ink(sense, -side * 15.4, 5.2), "the tail"
    assert not ink(sense, side * 15.4, 5.2)


def test_parts_take_the_variables_of_an_authors_loop(ink):
    assert ink("in a loop", 5, 20)
    assert ink("in a loop", 15, -20)


def test_each_branch_of_the_manuals_example_is_drawn_cleanly():
    example = re.search(r"```latex\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.S)[1]
    result = draw([drawn(example, sense=sense) for sense in ("down", "up")])
    assert len(set(map(as_png, result.pdfs.values()))) == 2
    assert result.warnings == ()
