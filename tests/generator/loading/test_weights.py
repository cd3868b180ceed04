from fractions import Fraction

import pytest

from examwright.faults import InputError
from examwright.generator.loading import load_exam
from examwright.jobs.authoring.starting import start_exam
from examwright.problem_bank import shipped
from tests.support.marking.problems import PROBLEMS, exam_of


def shaft(settings):
    """Its steps have 2, 3 and 1 marks."""
    return exam_of({"own": PROBLEMS["shaft"]}, questions=[f'problem = "own"\n{settings}'])


@pytest.mark.parametrize(
    ("settings", "weights"),
    [
        ("marks = 10", ["10/3", "5", "5/3"]),
        ("marks = 10\nmark_step = 0.5", ["3.5", "5", "1.5"]),
        ("marks = 10\nmark_step = 1", ["3", "5", "2"]),
        ("marks = 3\nmark_step = 1", ["1", "1", "1"]),
        ("marks = 7\nmark_step = 0.5\ncheckpoints = false", ["5", "2"]),
    ],
)
def test_boxes_are_weighted_in_multiples_that_add_up(settings, weights):
    exam = shaft(settings)
    assert [box.marks for box in exam.boxes.values()] == list(map(Fraction, weights))
    assert all(sum(box.holds.values()) == box.marks for box in exam.boxes.values())
    assert not exam.warnings


def test_marks_that_are_no_multiple_are_refused():
    with pytest.raises(InputError, match=r"Q1 has 7\.25 marks, which is no multiple of mark_step"):
        shaft("marks = 7.25\nmark_step = 0.5")


def test_a_box_that_is_left_with_nothing_is_warned_of():
    (warning,) = shaft("marks = 2\nmark_step = 1").warnings
    assert "Q1.d would earn none" in str(warning)


@pytest.mark.parametrize("paper", [None, *sorted(path.stem for path in shipped.PAPERS.glob("*.toml"))])
def test_init_writes_an_exam_that_is_weighted_in_halves(tmp_path, paper):
    start_exam(tmp_path, paper)
    exam = load_exam(tmp_path)
    assert all(box.marks % Fraction(1, 2) == 0 < box.marks for box in exam.boxes.values() if box.step.marks)
    assert paper is None or exam.marks == load_exam(paper).marks
