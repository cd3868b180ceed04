import pytest

from examwright.record import log, rulings
from examwright.record.opening import changing, reading
from tests.support.course import STUDENTS, write_rows


def tables(course):
    return {name: content for name, content in course.files().items() if name.endswith(".csv")}


def mend(course):
    course.edit("trip", "s / t", "2 * s / t")
    course.do("regrade")


def late_student(course):
    course.enrol(*STUDENTS, "104")
    course.build()


COMMANDS = {
    "a table": lambda course: course.type_in({"102": course.right("102")}, "late.csv"),
    "a correction": lambda course: course.type_in({"101": course.right("101") | {"Q2.v": "1"}}),
    "signing in": lambda c: c.do("grade", "--present", write_rows(c.home / "in.csv", [["id"], ["103"]])),
    "an absence": lambda course: course.do("grade", "--absent", "101"),
    "an override": lambda course: course.do("override", "101", "Q1", "--marks", "1"),
    "an assignment": lambda course: course.do("assign", "102", "101"),
    "a new student": lambda course: course.do("assign", "103", "777", "--name", "Made Up"),
    "a regrade": mend,
    "a late student": late_student,
    "a redraw": lambda course: course.build("--only", "101", "--redraw"),
}


@pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)
def test_undo_and_redo_give_the_same_files_and_delete_nothing(built, command):
    built.type_in({"101": built.right("101")})
    before = tables(built)
    command(built)
    after, answers = tables(built), built.ask("SELECT * FROM answers")
    assert after != before
    assert "Took back 3" in built.do("undo").stdout
    assert tables(built) == before
    assert "Redid 3" in built.do("undo").stdout
    assert (tables(built), built.ask("SELECT * FROM answers")) == (after, answers)


def test_an_earlier_command_is_undone_by_its_number_and_its_file_can_be_given_again(built):
    built.type_in({"101": built.right("101")}, "first.csv")
    built.type_in({"102": built.right("102")}, "second.csv")
    built.do("undo", 2)
    assert built.totals() == {"101": "absent", "102": 10, "103": "absent"}
    assert "undone already. To reverse that, undo 4" in built.do("undo", 2, status=1).stderr
    built.do("grade", built.home / "first.csv")
    assert built.totals()["101"] == 10


def test_what_a_later_version_of_a_file_repeats_outlasts_the_first(built):
    built.type_in({"101": built.right("101")})
    built.type_in({"101": built.right("101"), "102": built.right("102")})
    built.do("undo", 2)
    assert built.totals() == {"101": 10, "102": 10, "103": "absent"}


@pytest.mark.usefixtures("one_core")
def test_real_pages_are_undone_and_given_again_and_printed_papers_go_out_of_date(course):
    course.build(pdf=True)
    first, second = (course.fill(each, course.right(each), f"{each}.pdf") for each in ("101", "102"))
    course.do("grade", first)
    course.do("undo")
    assert course.totals()["101"] == "absent"
    course.do("grade", first)
    course.do("grade", first, second)
    course.do("undo", 4)
    assert course.totals() == {"101": 10, "102": 10, "103": "absent"}
    assert "101.pdf, page 1: duplicate" in course.do("history", 5).stdout

    course.build("--only", "103", "--redraw", pdf=True)
    redrawn = course.fill("103", course.right("103"), "103.pdf")
    assert "printed papers are out of date: 103" in course.do("undo").stderr
    course.do("grade", redrawn)
    assert (course.totals()["103"], course.open()[0]) == ("absent", "file:103.pdf")


def test_a_build_whose_papers_have_answers_cannot_be_undone(built):
    built.type_in({"101": built.right("101")})
    before = built.files()
    said = built.do("undo", 1, status=1).stderr
    assert "its papers have answers. Undo 2 (grade typed.csv) first.\nNothing was stored." in said
    assert built.files() == before


def test_a_first_build_is_undone_and_the_folder_takes_another_exam(built):
    givens = built.givens()
    built.do("undo")
    assert "its build was undone" in built.do("grade", status=1).stderr
    built.edit("exam", "made-up", "another")
    built.enrol("102", "104")
    built.build()
    assert list(built.givens()) == ["102", "104"]
    assert built.givens()["102"] != givens["102"]
    assert "cannot be redone" in built.do("undo", 2, status=1).stderr


def test_a_student_who_has_answers_is_not_undone_from_under_them(built):
    built.do("assign", "103", "777", "--name", "Made Up")
    built.type_in({"777": built.right("103")})
    assert "Undo 3 (grade typed.csv) first" in built.do("undo", 2, status=1).stderr
    built.do("undo", 3)
    built.do("undo", 2)
    assert "cannot be redone" in built.do("undo", 4, status=1).stderr


def test_files_that_were_handed_out_are_not_undone_and_it_says_so(built):
    built.type_in({"101": built.right("101")})
    built.do("override", "101", "total", "--marks", "3")
    built.gradebook()
    assert "cannot be undone" in built.do("undo", 4, status=1).stderr
    said = built.do("undo")
    assert "Took back 3" in said.stdout
    assert "handed out since cannot be undone" in said.stderr
    assert "stale:gradebook Quiz (Real)" in built.open()


def test_the_history_has_each_command_with_its_files_and_decisions(built):
    built.type_in({"101": built.right("101")})
    built.do("override", "101", "Q2.v", "--marks", "1.5", "--note", "Right method")
    built.do("undo")
    lines = [
        line.split(maxsplit=4) if line[0] != " " else line.strip()
        for line in built.do("history").stdout.splitlines()
    ]
    assert [line if isinstance(line, str) else f"{line[0]} {line[4]}" for line in lines] == [
        *("1 build", "the exam as in exam.toml", "papers drawn: 3"),
        *("2 grade typed.csv", "answers from typed.csv: 3"),
        *("3 override  (undone)", '101 Q2.v: given 1.5, "Right method"'),
        *("4 undo", "took back 3: override"),
    ]
    assert "no number 9" in built.do("undo", 9, status=1).stderr


def test_a_ruling_stands_until_it_is_withdrawn_or_undone_and_its_token_is_remembered(built):
    for token, value in (("first", {"x": 1}), ("second", None)):
        with changing(built.out, "review", token=token) as record:
            rulings.add(record, "trial", "a", value)
    with reading(built.out) as record:
        assert rulings.standing(record, "trial") == {}
    built.do("undo")
    with reading(built.out) as record:
        assert rulings.standing(record, "trial")["a"].value == {"x": 1}
        assert (log.command_of(record, "second"), log.command_of(record, "third")) == (3, None)
