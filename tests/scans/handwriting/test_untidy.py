"""A hurried student's habits, on the comb and in open boxes. The strokes are drawn."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from PIL import Image

from examwright.generator.open_layout import lay_out_open
from examwright.generator.sheet_layout import BoxPlan, lay_out
from examwright.scans.handwriting import second_reader
from examwright.scans.handwriting.sheets import look_at, read_script
from examwright.scans.pages import PIXELS_PER_MM
from examwright.scans.simulation.made_up import printed_page
from examwright.scans.simulation.strokes import FORMS, drawn
from examwright.templates.library import Templates
from examwright.templates.paper.sheet import Caption, define_sheet, sheet_pages
from tests.support.pages import typeset
from tests.support.scanning import CODE
from training import forms
from training.writer import Mark, Pen, Writer, extent

PLANS = [
    *(BoxPlan(f"Q1.{name}", "cells", unit="N") for name in "abcdef"),
    BoxPlan("Q1.unit", "cells", unit="N", asks_unit=True),
    *(BoxPlan(f"Q2.{name}", "bubbles", ("A", "B", "C")) for name in "abcd"),
]
LAYOUTS = {"comb": lay_out(PLANS, "a4"), "open": lay_out_open(PLANS, "a4")}
MM = 200 / 25.4
BALLPOINT, PENCIL = Pen(0.35, 0.8, 0.1, 0), Pen(0.35, 0.4, 0.4, 0.4)
TURNS = np.linspace(0, 1, 200)[:, None]
CIRCLE = np.hstack([np.cos(6.5 * TURNS), np.sin(6.5 * TURNS)])
FILLING = np.hstack([np.cos(50 * TURNS), np.sin(50 * TURNS)]) * TURNS * 2.1
CROSS = [np.array([(-3.4, -3.4), (3.4, 3.4)]), np.array([(3.4, -3.4), (-3.4, 3.4)])]


@cache
def printed(style):
    captions = {
        plan.name: Caption("Force", "$F$", "N" * (not plan.asks_unit), plan.options) for plan in PLANS
    }
    body = define_sheet("a", LAYOUTS[style], captions, "Statics", Templates(None).render)
    return typeset(body + sheet_pages("a", LAYOUTS[style], "Student A", "007", [CODE]))


class Hand:
    def __init__(self, page, boxes):
        self.page, self.chance, self.pen = np.float32(page) / 255, np.random.default_rng(5), BALLPOINT
        self.entries = {box.name: box.entry for box in boxes}
        self.writer = Writer(self.glyph, self.chance, 5)
        vars(self.writer).update(slant=0.1, breadth=1, gap=0.25, unevenness=0.05, point_drop=0.45)

    def glyph(self, character):
        form = (FORMS if character.isdigit() else forms.FORMS)[character][0]
        return [
            (each - 0.5) * (0.6 if character.isdigit() else 0.35 if character in "ij()" else 0.9, 1)
            for each in drawn(form, self.chance, 0.01)
        ]

    def marks(self, frame, text, after=()):
        start = extent(after)[2] if after else frame.x
        return self.writer.freely(text, start + 3, frame.y + frame.height / 2)

    def draw(self, marks):
        self.pen.draw(self.page, marks, MM, self.chance)

    def write(self, box, text):
        self.draw(self.marks(self.entries[box].frame, text))

    def mark(self, box, index, *strokes):
        x, y, width, _ = self.entries[box].bubbles[index].rect
        self.draw([Mark("", strokes).moved(x + width / 2, y + width / 2)])


class Sheet(Hand):
    def __init__(self, style, folder):
        (folder / "sheet.pdf").write_bytes(printed(style))
        self.layout = LAYOUTS[style]
        super().__init__(printed_page(folder / "sheet.pdf", 1), self.layout.boxes)

    def seen(self, threshold=None):
        levels = self.page if threshold is None else self.page > threshold
        size = round(self.layout.width * PIXELS_PER_MM), round(self.layout.height * PIXELS_PER_MM)
        flat = Image.fromarray((levels * 250).astype(np.uint8)).resize(size, Image.Resampling.BILINEAR)
        return look_at(np.asarray(flat), self.layout, self.layout.boxes, threshold is not None)

    def read(self, threshold=None, after=()):
        hand = read_script([*after, self.seen(threshold)])[-1]
        return {written.box: written for written in hand.written}


@pytest.fixture(params=LAYOUTS)
def sheet(request, tmp_path):
    return Sheet(request.param, tmp_path)


def said(read):
    return {box: (each.text, each.doubt) for box, each in read.items() if not each.is_blank}


def test_commas_powers_units_and_corrections(sheet):
    written = {"Q1.a": "12,7", "Q1.b": "1.29x10^2", "Q1.c": "2615 N", "Q1.d": "2.6 kN"}
    for box, text in written.items():
        sheet.write(box, text)
    frame = sheet.entries["Q1.e"].frame
    first = sheet.writer.crossed_out(sheet.marks(frame, "385"))
    sheet.draw(first + sheet.marks(frame, "83.4", after=first))
    sheet.draw([replace(mark, pressure=0.15) for mark in sheet.marks(sheet.entries["Q1.f"].frame, "90428")])
    sheet.write("Q1.f", "-536")
    expected = {"a": "12.7", "b": "1.29e2", "c": "2615", "d": "2.6 kN", "e": "83.4", "f": "-536"}
    assert said(sheet.read()) == {f"Q1.{box}": (text, "") for box, text in expected.items()}


def test_a_correction_above_a_crossing_out_is_read_but_not_trusted(tmp_path):
    sheet = Sheet("open", tmp_path)
    x, y, _, height = sheet.entries["Q1.a"].frame
    sheet.draw(sheet.writer.crossed_out(sheet.writer.freely("385", x + 3, y + height - 3.5)))
    sheet.draw(sheet.writer.freely("62.4", x + 5, y + 2.6, 2.8))
    read = sheet.read()["Q1.a"]
    assert (read.text, read.doubt, read.is_shaky) == ("62.4", "", True)


def test_of_two_lines_that_both_stand_neither_is_chosen(tmp_path):
    sheet = Sheet("open", tmp_path)
    x, y, _, _ = sheet.entries["Q1.a"].frame
    sheet.draw(
        sheet.writer.freely("385", x + 3, y + 3.2, 3.5) + sheet.writer.freely("62", x + 3, y + 9.5, 3.5)
    )
    assert sheet.read()["Q1.a"].doubt == "it holds two lines of writing"


@pytest.mark.parametrize("threshold", [None, 0.6, 0.85])
def test_ticks_are_not_points(tmp_path, threshold):
    """Even if the digits stand among them, and a copier turns them black."""
    sheet = Sheet("open", tmp_path)
    written = {"Q1.a": "3052", "Q1.b": "68.3", "Q1.c": "-0.45"}
    for box, text in written.items():
        x, y, pitch, height = sheet.entries[box].cells[0]
        sheet.draw(sheet.writer.in_cells(text, x, y + height - 3.5, pitch, 0.15))
    assert said(sheet.read(threshold)) == {box: (text, "") for box, text in written.items()}


def test_a_digit_that_is_much_paler_than_its_neighbours_is_kept(sheet):
    first, *rest = sheet.marks(sheet.entries["Q1.a"].frame, "4826")
    sheet.draw([replace(first, pressure=0.35), *rest])
    assert said(sheet.read()) == {"Q1.a": ("4826", "")}


def test_a_heavy_point_does_not_hide_pale_digits(sheet):
    x, y, pitch, height = sheet.entries["Q1.a"].cells[0]
    sheet.pen = Pen(0.35, 0.2, 0, 0)
    sheet.draw(sheet.writer.in_cells("452 8", x, y + height / 2, pitch, 0.1))
    sheet.pen = Pen(0.6, 1, 0, 0)
    sheet.draw([Mark("", [FILLING / 7]).moved(x + 3.5 * pitch, y + height / 2 + 2)])
    assert said(sheet.read()) == {"Q1.a": ("452.8", "")}


def test_an_answer_that_is_only_rubbed_out_may_be_blank(sheet):
    for box in ("Q1.a", "Q1.b"):
        sheet.write(box, "250")
    sheet.draw([replace(mark, pressure=0.2) for mark in sheet.marks(sheet.entries["Q1.c"].frame, "250")])
    read = sheet.read()["Q1.c"]
    assert "" in (read.text, *read.rivals)


def test_a_unit_in_a_box_of_its_own(tmp_path):
    sheet = Sheet("open", tmp_path)
    sheet.draw(sheet.marks(sheet.entries["Q1.unit"].unit_frame, "kN"))
    assert sheet.read()["Q1.unit"].doubt == "there is a unit but no number"
    sheet.write("Q1.unit", "48.5")
    assert said(sheet.read()) == {"Q1.unit": ("48.5 kN", "")}


def test_rings_and_cancelled_bubbles(sheet):
    sheet.mark("Q2.a", 1, CIRCLE * 3.8)
    sheet.mark("Q2.b", 0, FILLING, *CROSS)
    sheet.mark("Q2.b", 2, FILLING)
    sheet.mark("Q2.c", 0, FILLING, *CROSS)
    sheet.mark("Q2.d", 2, *CROSS)
    read = sheet.read()
    assert said(read) == {"Q2.a": ("B", ""), "Q2.b": ("C", ""), "Q2.d": ("C", "")}
    assert read["Q2.c"].alternatives == {"A": 1}


@pytest.mark.parametrize(("pen", "is_lost"), [(BALLPOINT, False), (PENCIL, True)])
def test_black_and_white_is_distrusted_only_where_strokes_broke_up(sheet, pen, is_lost):
    sheet.pen = pen
    sheet.write("Q1.a", "3052")
    sheet.write("Q1.b", "68.3")
    assert {each.is_shaky for each in sheet.read(threshold=0.6).values()} == {is_lost}


@pytest.mark.parametrize(("pens", "is_lost"), [([], True), ([BALLPOINT], False), ([BALLPOINT, PENCIL], True)])
def test_an_empty_black_and_white_page_goes_by_the_pen_on_the_others(tmp_path, pens, is_lost):
    others = []
    for pen in pens:
        other = Sheet("open", tmp_path)
        other.pen = pen
        other.write("Q1.a", "3052")
        other.write("Q1.b", "68.3")
        others.append(other.seen(threshold=0.6))
    read = Sheet("open", tmp_path).read(threshold=0.6, after=others)
    assert {each.is_shaky for each in read.values()} == {is_lost}


def test_a_first_digit_that_is_mostly_outside_its_box_is_not_dropped(sheet):
    x, y, _, height = sheet.entries["Q1.a"].frame
    first = sheet.writer.character("3", 4.5).moved(x - 0.8, y + height / 2)
    sheet.draw([first, *sheet.writer.freely("52", x + 2.5, y + height / 2)])
    assert sheet.read()["Q1.a"].text == "352"


def test_black_and_white_may_have_lost_a_point(sheet):
    sheet.write("Q1.a", "3052")
    assert {"3.052", "30.52", "305.2"} <= set(sheet.read(threshold=0.6)["Q1.a"].alternatives)


def test_the_edge_of_a_shadow_is_not_ink(sheet):
    sheet.write("Q1.a", "3052")
    y, x = np.indices(sheet.page.shape) / MM
    sheet.page *= 1 - 0.45 * np.clip((x - 105 + 0.3 * (y - 80)) / 2, 0, 1) * np.clip((y - 60) / 2, 0, 1)
    read = sheet.read()
    assert said(read) == {"Q1.a": ("3052", "")}
    assert not any(each.is_shaky for each in read.values())


def test_the_corner_of_a_shadow_fills_no_bubble(sheet):
    sheet.mark("Q2.a", 0, FILLING)
    left, top, _, _ = sheet.entries["Q2.a"].bubbles[2].rect
    y, x = np.indices(sheet.page.shape) / MM
    sheet.page *= 1 - 0.3 * np.clip((y - top + 3 - 1.5 * abs(x - left - 2.5)) / 5, 0, 1)
    assert said(sheet.read()) == {"Q2.a": ("A", "")}


def test_rings_alone_show_that_black_and_white_kept_the_pen(sheet):
    for box in "abcd":
        sheet.mark(f"Q2.{box}", 1, CIRCLE * 3.6)
    assert not any(each.is_shaky for each in sheet.read(threshold=0.6).values())


def test_one_digit_does_not_show_that_black_and_white_kept_the_rest(sheet):
    sheet.write("Q1.a", "3")
    assert sheet.read(threshold=0.6)["Q1.b"].is_shaky


def test_the_second_reader_is_installed_and_can_be_done_without(tmp_path, monkeypatch):
    assert second_reader.model_file()
    monkeypatch.setattr(second_reader, "_reader", lambda: None)
    sheet = Sheet("open", tmp_path)
    sheet.write("Q1.a", "3052")
    assert said(sheet.read()) == {"Q1.a": ("3052", "")}
