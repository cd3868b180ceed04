"""`mistakes`, on a made-up tie rod with one box. Its steps are worth 3 (force), 1 (area) and 2 (stress)."""

import shutil

import pytest

from examwright.faults import Place
from examwright.problem_bank.loading import load_problem
from examwright.templates.markdown import Text
from tests.support.course import Course, rows_of, run
from tests.support.marking import mistakes
from tests.support.marking.mistakes import tie_stress

WIDE, UNSHOCKED, BOTH, GUESSER, RIGHT, LATE = ("1", "2", "3", "4"), ("5", "6", "7"), "8", "9", "10", "20"
AREA = "Used the diameter for the radius in the area."
EXAM = 'title = "Test"\nseed = "made-up"\ncheckpoints = false\n[[question]]\nproblem = "tie.toml"\n'


def answer(course, student, **how):
    return {student: {"Q1.sigma": f"{tie_stress(course.givens()[student], **how):.3g}"}}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    course = Course.at(tmp_path_factory.mktemp("graded"), [str(number) for number in range(1, 21)])
    (course.home / "tie.toml").write_text(mistakes.TIE, encoding="utf-8")
    course.exam.write_text(EXAM, encoding="utf-8")
    course.build()
    ways = {str(number): {} for number in range(10, 20)} | {BOTH: {"radius": 1, "k": False}}
    ways |= {each: {"radius": 1} for each in WIDE} | {each: {"k": False} for each in UNSHOCKED}
    answers = {student: answer(course, student, **how)[student] for student, how in ways.items()}
    course.type_in(answers | {GUESSER: {"Q1.sigma": "1234"}})
    return course


@pytest.fixture
def course(graded, tmp_path):
    return Course(shutil.copytree(graded.home, tmp_path / "course"))


def groups(course):
    """By the step that is charged."""
    course.do("mistakes")
    return {row["step"]: row for row in rows_of(course.out / "results" / "mistakes.csv")}


def totals(course, *students):
    return [course.totals()[student] for student in students]


def test_the_groups_are_listed_with_most_at_stake_first_and_change_no_mark(course):
    before = course.totals()
    area, force = groups(course).values()
    assert list(area) == ["group", "question", "step", "mistake", "students", "marks", "state"]
    # Four students gain 5 of 6. The one with both mistakes gains the stress's 2.
    assert list(area.values())[1:] == ["Q1", "A", AREA, "1 2 3 4 8", "22", "open"]
    assert (force["students"], force["marks"]) == ("5 6 7 8", "11")
    assert course.totals() == before
    assert totals(course, "1", "5", BOTH) == [0, 0, 0]


def test_accepting_gives_the_other_steps_marks_and_says_why(course):
    assert "4 students" in course.do("mistakes", "--accept", groups(course)["A"]["group"]).stdout
    assert totals(course, "1", "5", BOTH, GUESSER, RIGHT) == [5, 0, 0, 0, 6]
    assert course.marks("1", "reason")["Q1.sigma"].startswith(AREA)
    assert [row["state"] for row in groups(course).values()] == ["accepted", "open"]


def test_a_student_who_made_two_accepted_mistakes_is_charged_for_each(course):
    course.do("mistakes", "--accept", "all")
    assert totals(course, "1", "5", BOTH, GUESSER) == [5, 3, 2, 0]


def test_an_accepted_mistake_applies_to_a_late_script_and_keeps_its_name(course):
    name = groups(course)["A"]["group"]
    course.do("mistakes", "--accept", name)
    course.type_in(answer(course, LATE, radius=1), "late.csv")
    assert totals(course, LATE) == [5]
    assert groups(course)["A"]["group"] == name


def test_the_examiner_s_marks_and_words_are_used(course):
    course.do(
        "mistakes", "--accept", groups(course)["F"]["group"], "--marks", "1,5", "--says", "=No *K* here"
    )
    assert totals(course, "5") == [4.5]
    assert "=No *K* here" in course.marks("5", "reason")["Q1.sigma"]


def test_the_examiner_can_charge_another_step_that_fits(course):
    course.do("mistakes", "--accept", groups(course)["F"]["group"], "--step", "sigma")
    assert totals(course, "5") == [4]
    assert sorted(groups(course)) == ["A", "sigma"]


def test_a_decision_can_be_changed_or_undone_and_all_leaves_it_alone(course):
    name = groups(course)["A"]["group"]
    course.do("mistakes", "--accept", name)
    course.do("mistakes", "--reject", name)
    assert totals(course, "1") == [0]
    course.do("mistakes", "--accept", "all")
    assert (totals(course, "1", "5"), groups(course)["A"]["state"]) == ([0, 3], "rejected")
    course.do("undo")
    assert totals(course, "5") == [0]


@pytest.mark.parametrize(
    ("options", "status", "said"),
    [
        (("--accept", "Q1-zzzzzzzzzzzz"), 1, "there is no group"),
        (("--accept", "AREA", "--marks", "2"), 1, "Q1.A is worth 1"),
        (("--accept", "AREA", "--step", "nope"), 1, "does not give the answers"),
        (("--accept", "all", "--marks", "1"), 1, "for one group"),
        (("--save", "AREA"), 1, "is not accepted"),
        (("--reject", "AREA", "--marks", "1"), 2, "go with --accept"),
        (("--accept", "AREA", "--reject", "AREA"), 2, "Give one of"),
    ],
)
def test_a_bad_request_says_why_and_changes_nothing(course, options, status, said):
    before = groups(course)
    named = [before["A"]["group"] if each == "AREA" else each for each in options]
    assert said in course.do("mistakes", *named, status=status).output
    assert groups(course) == before


def test_a_saved_mistake_is_a_slip_of_the_problem_and_its_decision_stands(course):
    name = groups(course)["A"]["group"]
    course.edit("tie", "[steps.A]", "# The author's comment\n[steps.A]")
    course.do("mistakes", "--accept", name, "--marks", "0.5")
    course.do("mistakes", "--save", name)
    text = (course.home / "tie.toml").read_text(encoding="utf-8")
    assert f'formula = "pi * (2 * d)**2 / 4", says = "{AREA}", marks = 0.5' in text
    assert "# The author's comment" in text
    assert "already" in course.do("mistakes", "--save", name).stdout
    course.do("regrade")
    assert (totals(course, "1"), groups(course)["A"]["state"]) == ([5.5], "accepted")


def test_a_mistake_of_most_of_the_class_says_to_check_the_key(course):
    wrong = {}
    for student in map(str, range(10, 20)):
        wrong |= answer(course, student, radius=1)
    course.type_in(wrong, "again.csv")
    assert "Check the key" in course.do("mistakes").stdout
    assert "Check the key" in course.do("mistakes", "--accept", "all").stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_slip_is_saved_in_a_file_from_notepad_with_its_words_as_text(course, encoding):
    file, name = course.home / "tie.toml", groups(course)["A"]["group"]
    file.write_bytes(mistakes.TIE.replace("\n", "\r\n").encode(encoding))
    course.do("mistakes", "--accept", name, "--says", 'Costs $5 << "d" >>')
    course.do("mistakes", "--save", name)
    assert b"[steps.A]\r\n" in file.read_bytes()
    slip = load_problem(file).steps["A"].slips[0]
    assert Text(slip.says, Place("slip"), inline=True).plain({}).startswith("Costs $5 << ")


def test_an_exam_with_no_answers_says_to_grade_first(tmp_path):
    course = Course.at(tmp_path)
    course.build()
    assert "Run `examwright grade` first" in run("mistakes", course.out, status=1).output
