from fractions import Fraction

import pytest

from examwright.generator.loading import load_exam, restore_exam, seed_warnings
from tests.support.authoring import SHAFT, changed, exam_in, line_of, refused, write
from tests.support.marking.problems import variant_of


def question(keys="", problem='"shaft.toml"'):
    return f"[[question]]\nproblem = {problem}\n{keys}\n"


def marks_of(exam):
    return {name: box.marks for name, box in exam.boxes.items()}


def test_only_a_title_and_a_problem_are_needed(tmp_path):
    exam = exam_in(tmp_path, top="")
    policy = exam.tasks[0].policy
    assert marks_of(exam) == {"Q1.T": 2, "Q1.d_min": 3, "Q1.d": 1}
    assert (policy.tolerance.share, policy.follow_through, policy.scale_slip) == (0.01, 1, 0.5)
    assert (policy.checkpoints, policy.implied, exam.decimal) == (True, True, None)


@pytest.mark.parametrize(
    ("keys", "marks"),
    [
        ("marks = 10", {"Q1.T": Fraction(10, 3), "Q1.d_min": 5, "Q1.d": Fraction(5, 3)}),
        ('parts = ["a"]\nmarks = 10', {"Q1.T": 4, "Q1.d_min": 6}),
        ('steps = ["d"]\nlabel = "2b"', {"Q2b.d": 1}),
        ("checkpoints = false", {"Q1.d_min": 4.5, "Q1.d": 1.5}),
        ('checkpoints = false\nparts = ["a"]', {"Q1.d_min": 5}),
        ('checkpoints = false\nsteps = ["T"]', {"Q1.T": 2}),
    ],
)
def test_a_question_chooses_its_boxes_and_scales_their_marks(tmp_path, keys, marks):
    assert marks_of(exam_in(tmp_path, question(keys))) == marks


def test_a_step_that_is_not_asked_is_working_in_the_key(tmp_path):
    (task,) = exam_in(tmp_path, question('steps = ["d_min"]')).tasks
    assert {step.name: task.role(step) for step in task.steps} == {"T": "working", "d_min": "answer"}
    assert task.parts == {"a": 3}


def test_a_question_overrides_the_exams_settings(tmp_path):
    exam = exam_in(tmp_path, question() + question('tolerance = "0.5%"'), 'tolerance = "2%"')
    assert [task.policy.tolerance.share for task in exam.tasks] == [0.02, 0.005]


def test_set_and_draw_replace_a_problems_ranges(tmp_path):
    (task,) = exam_in(tmp_path, question('set = { P = "20000 W" }\ndraw = { N = "100..200 step 50" }')).tasks
    assert (task.choices["P"], task.choices["N"]) == ((20,), (100, 150, 200))


def test_labels_with_one_number_are_one_question(tmp_path):
    questions = question('label = "1a"') + question('label = "1b"') + question("marks = 10") + question()
    exam = exam_in(tmp_path, questions, "answer_any = 2")
    assert [each.label for each in exam.questions] == ["Q1a", "Q1b", "Q2", "Q3"]
    assert exam.marks == 12 + 10


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('parts = ["c"]', "Q1 has no part c"),
        ('steps = ["D"]', "Q1 has no step D. Did you mean d?"),
        ("set = { p = 1 }", "Q1 has no given p. Did you mean P?"),
        ('set = { P = "20 mm" }', "P in Q1 is in mm, which does not convert to kW"),
        ('draw = { P = "5" }', "P in Q1 is 5, which is not a range"),
        ('label = "one"', "one cannot be a label"),
        ("mark = 5", "question.1.mark is not a known key. Did you mean marks?"),
        ("marks = 0", "It should be greater than 0"),
        ("answer_any = 1", "Move it up"),
        ("tolerance = 0.01", "tolerance is 0.01, which is not a share"),
        ('follow_through = "150%"', 'Write a share from "0%" to "100%"'),
        ('checkpoints = "no"', "It should be true or false"),
    ],
)
def test_a_mistake_in_a_question_is_named_at_its_line(tmp_path, keys, words):
    with refused(words) as caught:
        exam_in(tmp_path, question(keys))
    assert str(caught.value.fault.place) == f"{tmp_path / 'exam.toml'}:5"


@pytest.mark.parametrize(
    ("questions", "top", "words"),
    [
        (question(problem='"shafts.toml"'), "", "exam.toml:4: there is no file"),
        (question() + question("label = 1"), "", "exam.toml:8: two questions are labelled Q1"),
        (question(), "answer_any = 2", "exam.toml:2: answer_any is more than the number of questions"),
        (question(), 'logo = "../logo.png"', "exam.toml:2: ../logo.png is outside this file's folder"),
        (question("set = { P = 20 }\ndraw = { P = [30] }"), "", "Q1 both sets and draws P"),
        (question(problem='["shaft.toml", "clutch.cone-capacity"]'), "", "has problems with different marks"),
        ("", "", "question is missing"),
    ],
)
def test_an_exam_that_cannot_be_set_is_refused(tmp_path, questions, top, words):
    with refused(words):
        exam_in(tmp_path, questions, top)


def test_a_fault_in_a_problem_is_laid_at_that_problem(tmp_path):
    with refused(f"shaft.toml:{line_of(SHAFT, 'P / N')}: the formula of step T uses Q"):
        exam_in(tmp_path, shaft=changed(SHAFT, "P / N", "Q / N"))


def test_a_problem_is_not_an_exam(tmp_path):
    write(tmp_path, shaft=SHAFT)
    with refused("this is a problem, not an exam"):
        load_exam(tmp_path / "shaft.toml")


def test_an_exam_is_restored_from_its_bundle_alone(tmp_path):
    exam = exam_in(tmp_path, question() + question(problem='"bearing.ball-selection"'))
    (tmp_path / "shaft.toml").unlink()
    restored = restore_exam(exam.bundle)
    assert (marks_of(restored), restored.bundle) == (marks_of(exam), exam.bundle)


@pytest.mark.parametrize(
    ("top", "count"), [("", 1), ('seed = "clutches-and-brakes"', 1), ('seed = "k3v9"', 0)]
)
def test_a_seed_that_students_could_know_is_a_warning(tmp_path, top, count):
    assert len(list(seed_warnings(exam_in(tmp_path, top=top)))) == count


CHARTED = """
    [givens]
    x = { draw = "1..9" }
    slope = { value = 2 }
    [steps]
    twice = { formula = "2 * x" }
    y = { formula = "slope * x", kind = "chart" }
    [charts]
    y = { x = "x", over = "1..9" }
"""


@pytest.mark.parametrize("setting", ["set = { slope = 3 }", "draw = { slope = [2, 3] }"])
def test_an_exam_cannot_move_the_key_off_the_printed_chart(setting):
    with refused("changes slope, but the chart of y"):
        variant_of(CHARTED, setting)


def test_an_exam_may_change_what_no_printed_curve_rests_on():
    assert variant_of(CHARTED, "set = { x = 4, slope = 2 }").key["y"] == 8
    assert variant_of(CHARTED, 'steps = ["twice"]\nset = { x = 4, slope = 3 }').key["twice"] == 8
