import multiprocessing
import shutil

import openpyxl
import pytest

from examwright.grader.marking.questions import mark_question
from examwright.record import issued
from examwright.record.opening import reading
from examwright.scans.simulation.made_up import save_scans, scan_filled
from tests.support.course import SECOND, THIRD, Course, rows_of, write_rows


def test_results_have_the_stated_columns_and_statuses(built):
    result = built.type_in({"101": built.right("101") | {"Q2.v": "1"}, "102": {"Q2.v": "about 3 or 4"}})
    assert result.stdout.endswith("Papers: 3 issued, 2 returned, 0 incomplete, 1 absent.\n")
    grades = rows_of(built.out / "results" / "grades.csv")
    assert list(grades[0]) == ["student", "name", "Q1", "Q2", "counted", "total", "out_of", "status"]
    assert [list(row.values()) for row in grades] == [
        ["101", "Student 101", "5", "0", "Q1 Q2", "5", "10", "complete"],
        ["102", "Student 102", "0", "", "Q1 Q2", "", "10", "review"],
        ["103", "Student 103", "", "", "", "", "10", "absent"],
    ]
    assert built.marks("102", "marks") == {"Q1.A": "0", "Q1.V": "0", "Q2.v": ""}


def test_a_later_file_adds_and_corrects_but_never_erases(built):
    right = built.right("101")
    built.type_in({"101": {"Q1.A": right["Q1.A"], "Q2.v": "1"}}, "first.csv")
    result = built.type_in({"101": right | {"Q1.A": ""}}, "second.csv")
    assert f"101 Q2.v from 1 to {right['Q2.v']}" in result.stdout
    assert set(built.marks("101").values()) == {"correct"}
    history = built.ask("SELECT written, source FROM answers WHERE box = 'Q2.v' ORDER BY id")
    assert history == [("1", "first.csv"), (right["Q2.v"], "second.csv")]


def test_taking_a_file_in_twice_changes_nothing_and_undoes_no_correction(built):
    built.type_in({"101": {"Q2.v": "1"}}, "first.csv")
    built.type_in({"101": built.right("101")}, "second.csv")
    record = (built.out / "exam.db").read_bytes()
    assert "a later file corrected it" in built.do("grade", built.home / "first.csv").stderr
    assert (built.out / "exam.db").read_bytes() == record
    assert built.totals()["101"] == 10


def test_one_file_can_be_edited_to_and_fro(built):
    for text, total in ((built.right("101")["Q2.v"], 5), ("1", 0), (built.right("101")["Q2.v"], 5)):
        built.type_in({"101": {"Q2.v": text}})
        assert built.totals()["101"] == total


def test_with_no_file_the_folders_own_tables_are_taken_in(built):
    assert "no answers yet" in built.do("grade").stderr
    book = openpyxl.load_workbook(built.out / "answers.xlsx")
    book.save(built.out / "answers.xlsx")
    built.do("grade")
    book.active["E3"] = built.right("102")["Q2.v"]
    book.save(built.out / "answers.xlsx")
    built.do("grade")
    assert built.totals() == {"101": "absent", "102": 5, "103": "absent"}


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ({"999": {"Q2.v": "1"}}, "bad.csv, row 2"),
        ({"102": {"Q2.w": "1"}}, "Q2.w"),
        ({"101": {"Q2.v": "2"}}, "one at a time"),
    ],
    ids=["unknown student", "unknown box", "two files that disagree"],
)
def test_a_bad_table_leaves_the_folder_as_it_was(built, answers, message):
    before, good = built.files(), built.table({"101": {"Q2.v": "1"}})
    assert message in built.do("grade", good, built.table(answers, "bad.csv"), status=1).stderr
    assert built.files() == before


def test_grading_needs_neither_the_sources_nor_the_folders_first_place(built, tmp_path):
    right, moved = built.right("101"), Course(tmp_path / "moved")
    built.edit("trip", "s / t", "2 * s / t")
    built.type_in({"101": right})
    assert built.totals()["101"] == 10
    shutil.move(built.out, moved.out)
    shutil.rmtree(built.home)
    moved.type_in({"102": moved.right("102")})
    assert moved.totals() == {"101": 10, "102": 10, "103": "absent"}


def test_a_new_release_marks_only_the_questions_whose_answers_change(built, monkeypatch):
    right = built.right("101")
    built.type_in({"101": right | {"Q2.v": "1"}})
    monkeypatch.setattr("examwright.jobs.marking.questions.mark_question", at_half_marks)
    built.type_in({"101": right})
    built.build()
    built.do("override", "102", "total", "--marks", "1")
    assert built.marks("101", "marks") == {"Q1.A": "2", "Q1.V": "3", "Q2.v": "2.5"}
    assert "101  total  7.5 -> 5" in built.do("regrade").stdout


@pytest.fixture
def shared_out(monkeypatch):
    """A tiny class is marked as a large one is, with a head start on the later half of a table."""
    monkeypatch.setattr("examwright.workers.cores", lambda: 2)
    monkeypatch.setattr("examwright.jobs.marking.questions._TOO_FEW_TO_SHARE", 0)
    monkeypatch.setattr("examwright.jobs.marking.questions._HEAD_START", 2)
    monkeypatch.setattr("examwright.jobs.tables.results._TOO_FEW_TO_SEND", 0)


def test_a_head_start_counts_only_for_the_same_numbers_and_answers(built, shared_out):
    mine, theirs = built.right("101"), built.right("103")
    built.type_in({"103": {"Q1.A": theirs["Q1.A"]}})
    built.type_in({"101": mine, "103": {"Q1.V": theirs["Q1.V"], "Q2.v": mine["Q2.v"]}}, "later.csv")
    assert built.marks("101") == {"Q1.A": "correct", "Q1.V": "correct", "Q2.v": "correct"}
    assert built.marks("103") == {"Q1.A": "correct", "Q1.V": "correct", "Q2.v": "wrong"}


def test_workers_give_each_student_their_own_marks_among_those_that_are_stored(tmp_path, shared_out):
    course = Course.at(tmp_path, ("101", "102", "103", "104", "105"))
    course.build()
    course.type_in({"102": course.right("102") | {"Q2.v": "1"}, "104": course.right("104")})
    later = {"101": {"Q2.v": course.right("101")["Q2.v"]}, "102": course.right("102")}
    course.type_in(later | {"105": course.right("105") | {"Q2.v": "3 or 4"}}, "later.csv")
    assert course.totals() == {"101": 5, "102": 10, "103": "absent", "104": 10, "105": "review"}
    assert course.marks("101") == {"Q1.A": "blank", "Q1.V": "blank", "Q2.v": "correct"}
    rows = openpyxl.load_workbook(course.out / "results/grades.xlsx").active.iter_rows(values_only=True)
    assert [row[5] for row in rows] == ["total", 5, 10, None, 10, None]
    assert multiprocessing.active_children() == []


def at_half_marks(*given):
    return [mark._replace(marks=mark.marks and mark.marks / 2) for mark in mark_question(*given)]


def test_one_who_signed_in_and_has_no_pages_is_under_review_until_that_is_taken_back(built):
    present = write_rows(built.home / "present.csv", [["id"], ["101"], ["102"]])
    built.hand_in("101", built.right("101"))
    assert "Missing: 102, answer sheet page 1" in built.do("grade", "--present", present).stdout
    assert built.totals() == {"101": 10, "102": "review", "103": "absent"}
    built.do("grade", "--absent", "102")
    assert built.totals()["102"] == "absent"


def test_marks_for_a_drawing_do_not_turn_a_lost_sheet_into_zeros(course):
    course.edit("exam", SECOND, SECOND + THIRD)
    course.build()
    course.hand_in("101", course.right("101"))
    assert course.totals()["101"] == "review"
    course.type_in({"101": {"Q3.drawing": "3"}, "102": {"Q3.drawing": "4"}})
    course.do("override", "103", "Q3.drawing", "--marks", "2")
    assert course.totals() == {"101": 13, "102": "review", "103": "review"}


def test_a_table_corrects_a_scan_and_says_so(built):
    built.hand_in("101", built.right("101") | {"Q2.v": "1"})
    assert "101 Q2.v from 1 to" in built.type_in({"101": {"Q2.v": built.right("101")["Q2.v"]}}).stdout
    assert built.totals()["101"] == 10


def test_an_old_sheet_is_marked_in_the_unit_that_it_was_printed_with(built):
    right = built.right("101")
    built.edit("block", '"mm**2"', '"in**2"')
    built.build()
    built.hand_in("101", right, printing=1)
    assert set(built.marks("101").values()) == {"correct"}


def test_an_old_sheet_loses_nothing_for_a_box_that_it_never_had(course):
    course.edit("block", '"checkpoint"', '"working"')
    course.edit("block", "marks = 2\n", "")
    course.edit("exam", SECOND, "")
    course.build()
    course.edit("block", '"working"', '"checkpoint"\nmarks = 2')
    course.edit("exam", 'block.toml"\n', f'block.toml"\n{SECOND}')
    course.build()
    result = course.hand_in("101", course.right("101"), printing=1)
    assert course.marks("101") == {"Q1.A": "implied", "Q1.V": "correct", "Q2.v": "review"}
    assert "Missing" not in result.stdout


def test_a_locked_results_file_gets_a_plain_message_and_hides_nothing(built, monkeypatch):
    built.type_in({"101": {"Q2.v": "1"}})
    replace = type(built.out).replace

    def as_on_windows(draft, path):
        if path.name == "grades.csv":
            raise PermissionError(13, "Access is denied")
        return replace(draft, path)

    with monkeypatch.context() as excel:
        excel.setattr(type(built.out), "replace", as_on_windows)
        result = built.type_in({"101": built.right("101")}, status=1)
    assert "grades.csv: cannot be written: it is locked or read-only. Close it in Excel" in result.stderr
    assert "Changed: 101 Q2.v" in result.stdout
    assert built.marks("101")["Q2.v"] == "correct"
    built.do("grade")
    assert built.totals()["101"] == 10


@pytest.mark.usefixtures("one_core")
def test_real_pages_of_two_printings_among_damaged_and_foreign_files(course, tmp_path):
    other = Course.at(tmp_path / "other", ["101"])
    other.build(pdf=True)
    course.build(pdf=True)
    typed = course.fill("101", course.right("101"), "typed.pdf")
    with reading(course.out) as record:
        printing, (layout,) = issued.papers(record)[1].printings[0], issued.layouts(record).values()
    paper, written = course.out / "papers" / "102.pdf", {"Q1.A": course.right("102")["Q1.A"]}
    save_scans(scan_filled(paper, printing.question_pages + 1, layout, written, 1), course.home / "scan.pdf")
    (course.home / "damaged.pdf").write_bytes(typed.read_bytes()[:300])
    course.edit("exam", 'title = "Quiz"', 'title = "Quiz"\npaper = "letter"')
    course.build()
    course.type_in({"101": {"Q2.v": "1"}})

    files = [typed, course.home / "damaged.pdf", course.home / "scan.pdf", other.out / "papers" / "101.pdf"]
    result = course.do("grade", *files, status=1)
    assert "damaged.pdf" in result.stderr
    assert "From another exam: 101.pdf, page 1" in result.stdout
    assert "typed.csv gave 1, but typed.pdf, page 3 shows" in result.stderr
    course.do("override", "101", "Q2.v", "--written", course.right("101")["Q2.v"])
    assert course.totals() == {"101": 10, "102": 2, "103": "absent"}
    record = (course.out / "exam.db").read_bytes()
    assert "0 new pages" in course.do("grade", typed).stdout
    assert (course.out / "exam.db").read_bytes() == record
