"""Which answer counts, and when a person is asked. The boxes are worth 2, 3 and 5."""

import pytest

from examwright.grader.collating.returns import Decision, Filing, Page
from examwright.jobs.grading.override import decide
from examwright.jobs.marking.marked_class import mark_class
from examwright.jobs.stored_exam import stored_exam
from examwright.record import returned
from examwright.record.opening import changing
from tests.support.course import BOXES, write_rows


def file(course, page, filing):
    with changing(course.out, "review") as record:
        returned.add_filing(record, page, filing)
    course.do("grade")


def listed(course, answers, *options):
    rows = [(student, box, text) for student, own in answers.items() for box, text in own.items()]
    return course.do(
        "grade", write_rows(course.home / "list.csv", [("student", "box", "answer"), *rows]), *options
    )


def sign_in(course, *students):
    course.do(
        "grade", "--present", write_rows(course.home / "present.csv", [["id"], *([s] for s in students)])
    )


def test_a_missing_column_is_not_a_blank(built):
    speed = {"101": {"Q2.v": built.right("101")["Q2.v"]}}
    assert "no table has a cell for Q1.A, Q1.V" in built.type_in(speed, only=True).stderr
    assert built.totals()["101"] == "review"
    built.do("grade", built.home / "typed.csv", "--blank-rest")
    assert built.totals() == {"101": 5, "102": "absent", "103": "absent"}


def test_a_checkpoint_needs_no_column_if_the_answer_implies_it(built):
    finals = {each: {box: built.right(each)[box] for box in BOXES[1:]} for each in ("101", "102")}
    built.type_in(finals | {"102": finals["102"] | {"Q1.V": "7"}}, only=True)
    assert built.totals() == {"101": 10, "102": "review", "103": "absent"}


def test_each_marker_can_type_one_question(built):
    first = {each: {box: built.right(each)[box] for box in BOXES[:2]} for each in ("101", "102")}
    built.type_in(first | {"103": {}}, "first.csv", only=True)
    built.type_in(
        {"101": {"Q2.v": built.right("101")["Q2.v"]}, "102": {}, "103": {}}, "second.csv", only=True
    )
    assert built.totals() == {"101": 10, "102": 5, "103": "absent"}


def test_a_row_that_nobody_filled_in_shows_no_blanks(built):
    built.type_in({"101": built.right("101"), "102": {}})
    built.type_in({"102": {"Q2.v": "1"}}, "one.csv", only=True)
    assert built.totals()["102"] == "review"


def test_a_list_shows_the_blanks_of_its_questions_but_not_of_a_lost_sheet(built):
    sign_in(built, "103")
    listed(
        built, {"101": built.right("101"), **{s: {"Q2.v": built.right(s)["Q2.v"]} for s in ("102", "103")}}
    )
    assert built.totals() == {"101": 10, "102": 5, "103": "review"}


def test_a_list_says_nothing_of_a_question_that_it_has_for_nobody(built):
    listed(built, {"101": {"Q2.v": "1"}})
    assert built.totals()["101"] == "review"


def test_an_untouched_paper_is_no_zero(built):
    assert "nothing is written" in built.hand_in("101", {}).stderr
    built.hand_in("102", {})
    assert built.totals() == {"101": "review", "102": "review", "103": "absent"}
    built.do("grade", "--absent", "101")
    built.do("override", "102", "total", "--marks", "0")
    assert built.totals() == {"101": "absent", "102": 0, "103": "absent"}


def test_untouched_papers_that_nobody_sat_need_nothing(course):
    course.build("--spares", "2")
    course.do("assign", "spare-01", "101")
    for paper, answers in (("spare-01", course.right("spare-01")), ("101", {}), ("spare-02", {})):
        course.hand_in(paper, answers)
    assert course.totals() == {"101": 10, "102": "absent", "103": "absent"}


def test_a_sheet_that_is_written_on_cannot_be_called_absent(built):
    built.hand_in("101", built.right("101"))
    assert "101 is not absent" in built.do("grade", "--absent", "101").stderr
    assert built.totals()["101"] == 10


def test_a_row_that_was_moved_holds_its_first_student(built):
    built.type_in({"102": built.right("103"), "103": {}})
    assert "has lost answers" in built.type_in({"102": {}, "103": built.right("103")}).stderr
    assert built.totals() == {"101": "absent", "102": "review", "103": 10}
    built.do("grade", "--absent", "102")
    built.do("grade", built.home / "typed.csv")
    assert built.totals()["102"] == "absent"


def test_an_absent_students_old_row_stays_out_until_it_changes(built):
    built.type_in({"102": built.right("102")})
    built.do("grade", "--absent", "102")
    assert "who is absent" in built.do("grade", built.home / "typed.csv").stderr
    assert built.totals()["102"] == "absent"
    built.type_in({"102": built.right("102") | {"Q2.v": "1"}})
    assert built.totals()["102"] == 5


@pytest.mark.parametrize("name", ["typed.csv", "typed (2).csv"])
def test_an_emptied_cell_erases_nothing_but_is_pointed_out_until_settled(built, name):
    built.type_in({"101": built.right("101")})
    assert (
        "101 Q2.v. They still count" in built.type_in({"101": built.right("101") | {"Q2.v": ""}}, name).stderr
    )
    assert (built.totals()["101"], built.open()[-1]) == (10, "emptied:101")
    built.do("settle", "emptied:101")
    assert (built.totals()["101"], built.open()) == (10, ["no-answers"])


def test_another_markers_empty_rows_have_lost_nothing(built):
    built.type_in({"101": built.right("101"), "102": {}}, "first.csv")
    assert not built.type_in({"101": {}, "102": built.right("102")}, "second.csv").stderr


@pytest.mark.parametrize("how", ["typed", "scanned"])
def test_a_students_row_and_their_papers_answers_are_compared_once_they_are_joined(course, how):
    course.build("--spares", "1")
    right = course.right("spare-01")
    course.type_in({"spare-01": right}) if how == "typed" else course.hand_in("spare-01", right)
    course.type_in({"101": right | {"Q2.v": "1"}}, "own.csv")
    course.do("assign", "spare-01", "101")
    assert course.marks("101") == {"Q1.A": "correct", "Q1.V": "correct", "Q2.v": "review"}
    assert "conflict:101" in course.open()


@pytest.mark.parametrize("target", ["Q2.v", "Q2", "total"])
@pytest.mark.parametrize("how", ["table", "reading"])
def test_a_correction_that_meets_a_decision_goes_to_a_person(built, target, how):
    right = built.right("101")
    built.type_in({"101": right | {"Q2.v": "1"}})
    built.do("override", "101", target, "--marks", "2")
    if how == "table":
        said = built.type_in({"101": right})
    elif target != "Q2.v":
        said = built.do("override", "101", "Q2.v", "--written", right["Q2.v"])
    else:
        said = built.hand_in("101", right)
    assert f"101 {target}: " in said.stderr
    assert (built.totals()["101"], built.marks("101")[target]) == ("review", "review")
    built.do("settle", f"decision:101:{target}")
    assert built.totals()["101"] == (2 if target == "total" else 7)


def test_a_correction_elsewhere_or_one_that_agrees_disturbs_no_decision(built):
    right = built.right("101")
    built.type_in({"101": {"Q1.A": "1", "Q1.V": "7", "Q2.v": "1"}})
    built.do("override", "101", "Q2", "--marks", "2")
    built.do("override", "101", "Q1.A", "--written", right["Q1.A"])
    built.type_in({"101": right | {"Q1.A": f"{right['Q1.A']}.0", "Q2.v": "1"}})
    assert built.totals()["101"] == 7


@pytest.mark.parametrize(("speed", "total"), [("56", "review"), ("65", 5)])
def test_a_page_that_turns_up_is_compared_with_what_was_typed_for_it(built, speed, total):
    sign_in(built, "101")
    typed = built.right("101") | {"Q2.v": "65"}
    for box, text in typed.items():
        built.do("override", "101", box, "--written", text)
    built.hand_in("101", typed | {"Q2.v": speed})
    assert built.totals()["101"] == total


def torn_page(course, student):
    with changing(course.out, "grade") as record:
        page = Page(0, "late.pdf", 1, None, None, None, False, False, "", False)
        number = returned.add_page(record, page, "torn", b"", ())
    file(course, number, Filing(student))
    return number


def test_an_unreadable_page_that_comes_late_reopens_the_blanks(built):
    sign_in(built, "101")
    for box in BOXES:
        built.do("override", "101", box, "--written", "")
    assert built.totals()["101"] == 0
    torn_page(built, "101")
    assert set(built.marks("101").values()) == {"review"}


def test_what_is_typed_from_a_page_moves_with_it(built):
    number = torn_page(built, "101")
    with changing(built.out, "review") as record:
        exam = stored_exam(record)
        sitting = mark_class(record, exam)[0].sitting
        for box, text in built.right("102").items():
            decide(record, exam, sitting, box, Decision(written=text), sitting.unread[0])
        mark_class(record, exam)
    file(built, number, Filing("102"))
    assert built.totals() == {"101": "absent", "102": 10, "103": "absent"}


@pytest.mark.parametrize(
    ("second", "total"), [({}, 7), ({"Q1.A": ""}, 5)], ids=["a better scan", "another sheet"]
)
def test_a_decision_outlasts_its_discarded_page_only_for_the_same_sheet(built, second, total):
    first = built.right("101") | {"Q2.v": "1"}
    built.hand_in("101", first)
    built.do("override", "101", "Q2.v", "--marks", "2")
    built.hand_in("101", first | second)
    file(built, 1, Filing(is_discarded=True))
    assert built.totals()["101"] == total


def test_a_number_that_may_be_a_student_or_a_paper_is_not_guessed(course):
    course.build("--variants", "2")
    course.do(
        "assign", write_rows(course.home / "who.csv", [("paper", "student"), ("001", "2"), ("002", "1")])
    )
    assert (
        "may be a student or a paper"
        in course.do("override", "001", "total", "--marks", "3", status=1).stderr
    )
    course.do("override", "paper-001", "total", "--marks", "3")
    course.do("override", "1", "total", "--marks", "4")
    assert course.totals() == {"1": 4, "2": 3}


def test_a_papers_row_is_not_hidden_when_its_holder_turns_out_to_have_sat_another(course):
    course.build("--spares", "1")
    course.type_in({"spare-01": course.right("spare-01")})
    course.do("assign", "spare-01", "102")
    course.hand_in("101", course.right("101"))
    file(course, 1, Filing("102"))
    assert course.totals() == {"101": "absent", "102": 10, "103": "absent", "spare-01": 10}
    assert "paper:spare-01" in course.open()


def test_a_second_scan_does_not_settle_a_conflict_with_a_table(built):
    answers = built.right("101")
    built.hand_in("102", built.right("102"))
    built.hand_in("101", answers)
    file(built, 2, Filing(is_discarded=True))
    built.type_in({"101": answers | {"Q2.v": "1"}})
    file(built, 2, Filing("101"))
    for _ in range(8):  # "page 10" sorts before "page 2", and so is the copy that is shown
        built.hand_in("101", answers)
    assert built.totals()["101"] == "review"


def test_a_total_does_not_lift_a_doubt_that_comes_after_it(built):
    built.hand_in("101", built.right("101"))
    built.do("override", "101", "total", "--marks", "9")
    built.hand_in("102", built.right("102"))
    file(built, 2, Filing("101"))
    assert built.totals()["101"] == "review"


def test_an_absence_sets_aside_only_what_was_the_students_by_then(course):
    course.build("--spares", "1")
    course.type_in(
        {
            "spare-01": course.right("spare-01") | {"Q2.v": ""},
            "101": {"Q2.v": course.right("spare-01")["Q2.v"]},
        }
    )
    course.do("grade", "--absent", "101")
    course.do("assign", "spare-01", "101")
    assert course.totals()["101"] == 5
