"""The resit has the same students and boxes, and other numbers."""

import shutil

import openpyxl
import pytest

from tests.support.course import STUDENTS, Course


def resit_at(home):
    resit = Course.at(home)
    resit.edit("exam", "made-up", "other")
    resit.build()
    return resit


def test_a_table_that_fits_the_exam_beside_this_one_is_refused(built, tmp_path):
    resit = resit_at(tmp_path / "elsewhere")
    table = built.table({"101": resit.right("101")})
    shutil.move(resit.out, built.home / "resit")
    before = built.files()
    assert "fit the papers in" in built.do("grade", table, status=1).stderr
    assert built.files() == before
    built.type_in({"101": built.right("101"), "102": dict.fromkeys(built.right("102"), "1")})
    assert built.totals() == {"101": 10, "102": 0, "103": "absent"}


def test_the_exam_beside_this_one_is_known_though_its_keys_were_sorted(built, tmp_path):
    resit = resit_at(tmp_path / "elsewhere")
    table = built.table({"101": resit.right("101")})
    header, *rows = (resit.out / "keys.csv").read_text(encoding="utf-8").splitlines()
    rows.sort(key=lambda row: row.split(",")[header.split(",").index("quantity")])
    (built.home / "resit").mkdir()
    (built.home / "resit/keys.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    assert "fit the papers in" in built.do("grade", table, status=1).stderr


def test_a_table_in_another_exams_folder_is_taken_only_if_it_fits_this_one(built, tmp_path):
    resit = resit_at(tmp_path / "elsewhere")
    wrong = resit.table({"101": dict.fromkeys(built.right("101"), "1")}, "out/answers.csv")
    assert "in another exam's folder" in built.do("grade", wrong, status=1).stderr
    built.do("grade", resit.table({"101": built.right("101")}, "out/answers.csv"))
    assert built.totals()["101"] == 10


def test_another_exams_workbook_is_known_wherever_it_is_saved(built, tmp_path):
    resit = resit_at(tmp_path / "elsewhere")
    book = openpyxl.load_workbook(resit.out / "answers.xlsx")
    for column, text in enumerate(resit.right("101").values(), start=3):
        book.active.cell(2, column, text)
    book.save(tmp_path / "mailed.xlsx")
    assert "made for another exam" in built.do("grade", tmp_path / "mailed.xlsx", status=1).stderr
    resit.do("grade", tmp_path / "mailed.xlsx")
    assert resit.totals()["101"] == 10


def test_a_wrong_key_is_not_taken_for_another_exam(course):
    course.build()
    right = {student: course.right(student) for student in STUDENTS}
    shutil.move(course.out, course.home / "first-try")
    course.edit("block", "a * b", "a * b / 3")
    course.edit("trip", "s / t", "3 * s / t")
    course.build()
    course.type_in(right)
    assert "absent" not in course.totals().values()


def test_a_class_with_hardly_an_answer_right_is_pointed_out(course):
    students = [f"10{n}" for n in range(5)]
    course.enrol(*students)
    course.build()
    slipped = {student: course.right(students[n - 1]) for n, student in enumerate(students)}
    assert "of the first 15 answers fit" in course.type_in(slipped).stderr


@pytest.mark.parametrize(
    "name",
    ["keys.csv", "results/marks.csv", "results/grades.csv", "results/grades.xlsx", "results/flags.csv"],
)
def test_our_own_files_are_refused(built, name):
    built.type_in({"101": built.right("101")})
    assert "examwright's own table" in built.do("grade", built.out / name, status=1).stderr
