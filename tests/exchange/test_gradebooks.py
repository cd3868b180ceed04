from decimal import Decimal

import pytest

from examwright.exchange.gradebooks import fill_gradebook
from examwright.exchange.rosters import read_roster
from examwright.generator.issued import Student
from tests.support.tables import EXPORTS, WORKSHEET, refusal, said, workbook, written

CLASS = read_roster(EXPORTS["Brightspace"]).students
SCORES = {"0012345": Decimal("71.5"), "2026002": Decimal(0)}
CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section,Exam 1 (4711)\n"


def fill(path, column="Exam 1", scores=SCORES, students=CLASS, out_of=100):
    return fill_gradebook(path, column, scores, students, Decimal(out_of))


def lines_of(lms, encoding="utf-8"):
    return EXPORTS[lms].read_bytes().decode(encoding).splitlines(keepends=True)


def test_canvas_keeps_its_points_row():
    *top, first, second = lines_of("Canvas")[:5]
    expected = [*top, first.replace("-01,,", "-01,71.5,"), second.replace("-01,,", "-01,0,")]
    assert fill(EXPORTS["Canvas"]).content == "".join(expected).encode()


def test_moodle_quotes_cells_with_spaces():
    header, first, second = lines_of("Moodle")[:3]
    expected = header + first.replace("edu,-", "edu,71.5") + second.replace("edu,-", "edu,0")
    assert fill(EXPORTS["Moodle"]).content == expected.encode()


def test_blackboard_stays_utf16():
    header, first, second = lines_of("Blackboard", "utf-16-le")[:3]
    expected = header + first.replace('""', '"71.5"') + second.replace('""', '"0"')
    assert fill(EXPORTS["Blackboard"]).content == expected.encode("utf-16-le")


def test_brightspace_takes_only_keys_and_grades():
    assert fill(EXPORTS["Brightspace"]).content == (
        b"OrgDefinedId,Username,Exam 1 Points Grade <Numeric MaxPoints:100>,End-of-Line Indicator\r\n"
        b"#0012345,#studenta,71.5,#\r\n#2026002,#studentb,0,#\r\n"
    )


@pytest.mark.parametrize("lms", EXPORTS)
def test_says_what_it_filled(lms):
    book = fill(EXPORTS[lms], " exam 1")
    assert (book.lms, book.filled, book.unmatched, book.warnings) == (lms, ("0012345", "2026002"), (), ())


@pytest.mark.parametrize("lms", EXPORTS)
def test_a_missing_column_is_refused(lms):
    assert f'the {lms} export has no grade column "Exam 2"' in refusal(fill, EXPORTS[lms], "Exam 2")


@pytest.mark.parametrize("lms", ["Canvas", "Blackboard", "Brightspace"])
def test_another_maximum_is_reported(lms):
    assert "but the scores are out of 80" in said(fill(EXPORTS[lms], out_of=80))


def test_decimal_commas_mark_and_line_ends_are_kept(tmp_path):
    top = "\ufeff" + CANVAS.replace(",", ";").replace("\n", "\r\n") + "    Points Possible;;;;;100,00\r\n"
    book = fill(written(tmp_path, top + "A, S;501;0012345;studenta;S1;\r\n"))
    assert book.content.decode() == top + "A, S;501;0012345;studenta;S1;71,5\r\n"
    assert book.unmatched == ("2026002",)
    assert said(book).endswith("no row for 2026002. Export the whole class, or enter these scores by hand.")


def test_a_grading_worksheet_is_filled_by_email(tmp_path):
    book = fill(written(tmp_path, WORKSHEET))
    assert book.content.decode() == WORKSHEET.replace(",,", ",71.5,", 1).replace(",,", ",0,", 1)


def test_a_workbook_is_filled_as_csv(tmp_path):
    header = ["Surname", "ID number", "Email address", "Exam 1 (Real)", "Exam 1 (Letter)"]
    book = fill(written(tmp_path, workbook(header, ["A", "0012345", "", "-", "-"])))
    assert book.content.endswith(b"\r\nA,0012345,,71.5,-\r\n")
    assert "the filled file is CSV" in said(book)


def test_a_replaced_grade_is_reported(tmp_path):
    book = fill(written(tmp_path, CANVAS + "A,501,0012345,,S1,EX\nB,502,2026002,,S1,0.00\n"))
    assert "replaced for 0012345 (was EX). " in said(book)


def test_a_stranger_never_gets_a_students_score(tmp_path):
    export = written(tmp_path, CANVAS + "X,7,900,x,S1,\nY,1,07,y,S1,\nA,2,7,a,S1,\n")
    book = fill(export, scores={"7": Decimal(5)}, students=[Student("7", "A")])
    assert book.content.decode() == CANVAS + "A,2,7,a,S1,5\n"


def test_a_title_that_canvas_ignores_is_reported(tmp_path):
    export = written(tmp_path, CANVAS.replace("Exam 1", "Final Score") + "A,501,0012345,,S1,\n")
    assert "ignores it on import" in said(fill(export, "Final Score"))


def test_the_whole_heading_settles_a_repeated_title(tmp_path):
    export = written(tmp_path, CANVAS.replace("\n", ",Exam 1 (4712)\n") + "A,501,0012345,,S1,,\n")
    assert "Give the whole heading" in refusal(fill, export)
    assert fill(export, "Exam 1 (4712)").content.endswith(b"S1,,71.5\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,name,Exam 1\n0012345,A,\n", "not a gradebook export"),
        (CANVAS + "X,1,900,x,S1,\n", "the right course"),
        (CANVAS + "F,1,1.2E+11,studentf,S1,\n", "lost digits"),
        (CANVAS + "A,1,0012345,studentb,S1,\n", "different students"),
        (CANVAS + "A,1,0012345,,S1,\nA,1,0012345,,S2,\n", "repeated"),
    ],
)
def test_refusal_names_the_cause(tmp_path, content, message):
    assert message in refusal(fill, written(tmp_path, content))
