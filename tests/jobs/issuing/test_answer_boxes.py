"""Which boxes an exam prints, and that the record knows where they are."""

import shutil
from pathlib import Path

import numpy as np
import pikepdf
import pypdfium2
import pytest
import zxingcpp

import examwright
from tests.support.course import BOXES, STUDENTS, THIRD, Course
from tests.support.pages import form_fields
from tests.support.printing import page_texts, text_of

OLD = Path(__file__).parents[2] / "samples/templates-1.0.0"
INLINE = 'answers = "inline"\nlayout = '
MM = 4  # pixels
LONGER = '>>.\\n\\n<% for n in range(30) %>More.\\n\\n<% endfor %>"\n\n[givens]'


@pytest.fixture
def inline(course):
    course.edit("exam", "layout = ", INLINE)
    return course


def paper(course, student="101"):
    return course.out / f"papers/{student}.pdf"


def boxes(course, student="101"):
    return {box.name: box for box in examwright.open_exam(course.out).boxes(student)}


def assert_drawn_where_the_record_says(course, student="101"):
    assert list(boxes(course, student)) == list(BOXES)
    with pypdfium2.PdfDocument(paper(course, student)) as pdf:
        for box in boxes(course, student).values():
            page = np.array(pdf[box.page - 1].render(scale=MM * 25.4 / 72).to_pil().convert("L"))
            (x, y, _, height), last = box.cells[0], box.cells[-1]
            left, top, right, foot = (round(MM * at) for at in (x, y, last.x + last.width, y + height))
            clear = round(MM * 1.8) + 2  # of the ticks
            assert page[top + clear : foot - clear, left + 2 : right - 2].min() == 255
            edges = [round(MM * cell.x) for cell in box.cells[1:]]
            for row in (page[top + MM], page[foot - MM]):
                assert all(row[edge - 1 : edge + 2].min() < 230 for edge in edges)
                assert {row[edge + 2 * MM] for edge in edges} == {255}
            assert page[top - 2 : top + 2, left + 2 : right - 2].min(axis=0).max() < 200
            assert page[top + 2 : foot - 2, right - 2 : right + 2].min(axis=1).max() < 200


def test_a_new_exam_has_open_boxes_with_no_internal_names(course):
    course.build(pdf=True)
    sheet = page_texts(paper(course))[-1]
    assert "Area" in sheet
    assert "Q1.A" not in sheet
    assert_drawn_where_the_record_says(course)


@pytest.mark.parametrize("own", ["templates/sheet.tex", "wording.toml"])
def test_an_exam_with_its_own_comb_keeps_it(course, own):
    (course.home / "templates").mkdir()
    shutil.copy(OLD / own, course.home / own)
    course.build(pdf=True)
    assert "Only to replace that answer" in text_of(paper(course))
    (course.home / own).unlink()
    course.enrol(*STUDENTS, "104")
    course.build(pdf=True)
    assert {len(box.exponent_cells) for box in boxes(course, "104").values()} == {3}


@pytest.mark.parametrize("answers", ["sheet", "inline"])
def test_large_type_enlarges_the_boxes(course, answers):
    course.edit("exam", "layout = ", f'answers = "{answers}"\nlayout = ')
    course.build(pdf=True)
    course.build("--only", "102", "--large-type", pdf=True)
    assert [boxes(course, student)["Q1.A"].cells[0].height for student in ("101", "102")] == [13, 18.2]
    for student in ("101", "102"):
        assert_drawn_where_the_record_says(course, student)


def test_inline_boxes_stand_under_their_own_question_and_there_is_no_sheet(inline):
    inline.edit("exam", 'trip.toml"\n', f'trip.toml"\n{THIRD}')
    inline.build(pdf=True)
    text = text_of(paper(inline))
    assert "nswer sheet" not in text
    places = [
        text.index(words) for words in ("A block is", "Area", "Volume", "A trolley", "Speed", "Sketch a")
    ]
    assert places == sorted(places)
    assert set(BOXES) <= set(form_fields(pikepdf.open(paper(inline))))
    assert_drawn_where_the_record_says(inline)


def test_every_inline_page_has_its_code_and_the_pile_starts_with_the_first(inline):
    inline.build(pdf=True)
    with pypdfium2.PdfDocument(inline.out / "print.pdf") as pdf:
        codes = [zxingcpp.read_barcodes(page.render(scale=1.5).to_pil())[0].text for page in pdf]
    assert [code.split(":", 2)[2] for code in codes] == [f"1:{n}:A{p}" for n in (1, 2, 3) for p in (1, 2)]


def test_wording_that_moves_the_boxes_makes_a_new_printing_and_the_old_is_still_read(inline):
    inline.build(pdf=True)
    before, first = boxes(inline), inline.fill("101", inline.right("101"), "first.pdf")
    inline.build()
    inline.build(pdf=True)
    assert "Printing 1" in text_of(paper(inline))
    inline.edit("block", '>>."\n\n[givens]', LONGER)
    inline.build(pdf=True)
    assert "Printing 2" in text_of(paper(inline))
    assert boxes(inline)["Q2.v"].page > before["Q2.v"].page
    assert_drawn_where_the_record_says(inline)
    inline.do("grade", first, inline.fill("102", inline.right("102"), "second.pdf"))
    assert (inline.totals()["101"], inline.totals()["102"]) == (10, 10)


def test_a_booklet_template_with_no_place_for_inline_boxes_is_refused(inline):
    (inline.home / "templates").mkdir()
    shutil.copy(OLD / "templates/booklet.tex", inline.home / "templates")
    assert "templates/booklet.tex: does not print each box once" in inline.build(pdf=True, status=1).output


def test_a_formulas_box_gives_the_units_of_its_symbols(tmp_path):
    course = Course.at(tmp_path)
    symbols = '[symbols]\nx = { unit = "ft", range = "1..9" }\n[steps.v]\nkind = "expression"'
    course.edit("trip", "[steps.v]", symbols)
    course.edit("trip", '"s / t"', '"x / 2[s]"')
    course.build(pdf=True)
    assert "Speed(xinft" in text_of(paper(course)).replace(" ", "")
