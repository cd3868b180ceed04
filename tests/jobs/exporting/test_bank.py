"""Every shipped problem as a quiz in each LMS. Figures need TeX and time, so the papers' tests cover them."""

import random
import re

import pytest

from examwright.jobs.authoring.problem_or_exam import load_subject
from examwright.jobs.exporting import canvas, material, moodle
from examwright.problem_bank import shipped
from tests.support import students
from tests.support.quizzes.canvas import read_quiz
from tests.support.quizzes.moodle import read_bank
from tests.support.quizzes.right_working import check_blanks, check_options


@pytest.mark.parametrize("name", sorted(path.stem for path in shipped.PROBLEMS.rglob("*.toml")))
def test_right_working_earns_full_marks_in_both_and_no_mark_is_lost(name, tmp_path, monkeypatch):
    monkeypatch.setattr(material, "missing_tex", lambda: ["pdflatex"])
    exam = load_subject(name).exam
    (question,) = exam.questions
    made = material.Material(exam, exam.questions, 1)
    (variant,) = made.variants[question].values()
    for lms, file in ((canvas, "quiz.zip"), (moodle, "quiz.xml")):
        assert sum(slot.marks for slot in lms.write(made, tmp_path / file)) == question.marks
    assert [each for each in made.warnings if "more right answers" in each.problem] == []
    values = students.work(variant, chance=random.Random(0))
    check_blanks(next(iter(read_bank(tmp_path / "quiz.xml").values()))[0], variant, values)
    for title, (_, (item,)) in read_quiz(tmp_path / "quiz.zip").items():
        if item.options:
            check_options(item.options, variant, variant.task.boxes[title.partition(".")[2]])
        elif item.kind == "numerical_question":
            power = re.search(r"10\^\{(-?\d+)\}\\,", item.text.rpartition("<strong>")[2])
            typed = values[title.partition(".")[2]] / 10 ** int(power[1] if power else 0)
            assert item.accepts(typed)
            assert not item.accepts(10 * typed + 1)
