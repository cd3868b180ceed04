import re
from pathlib import Path

import pytest

from examwright.generator.draws import draw_question
from examwright.generator.loading import load_exam
from examwright.generator.variants import Variant
from tests.support.authoring import exam_in, run
from tests.support.quizzes.canvas import read_quiz
from tests.support.quizzes.right_working import check_options

# T = 198.94 N m, d_min = 28.24 mm, d = 30 mm.
TEXTBOOK = '[[question]]\nproblem = "shaft.toml"\nset = { P = 20, N = 960, tau = 45 }\n'
OWN = '[[question]]\nproblem = "own.toml"\n'
NUMBER = '[steps.x]\nlabel = "Sag"\nformula = "{}[m]"\nunit = "m"\nmarks = 3\n'
CHOICE = """
[steps.safe]
kind = "choice"
options = ["yes", "no"]
formula = "'no'"
marks = 1
"""
SKETCH = '[steps.sketch]\nkind = "manual"\nrubric = [{ says = "Shows the keyway.", marks = 4 }]\n'


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def export(exam="exam.toml", variants=1):
    result = run("export", exam, "--to", "canvas", "--variants", variants, "--out", "quiz.zip")
    assert result.exit_code == 0, result.output
    return read_quiz(Path("quiz.zip")), " ".join(result.output.split())


def own(steps, statement="Find it."):
    exam_in(".", OWN, 'seed = "one"', own=f"title = 'Own'\nstatement = '{statement}'\n{steps}")
    return export()


def test_a_shipped_paper_keeps_its_marks_and_figures_and_accepts_its_keys():
    exam = load_exam("joints-test")
    groups, _ = export("joints-test", 2)
    assert sum(marks for marks, _ in groups.values()) == pytest.approx(
        sum(q.marks for q in exam.questions), abs=0.02
    )
    assert any("<img" in item.text for _, items in groups.values() for item in items)
    for question in exam.questions:
        draws = dict(draw_question(exam, question, ["001", "002"]))
        asked = [name for name in groups if name.startswith(f"{question.label}.")]
        assert asked
        for name in asked:
            for item, draw in zip(groups[name][1], draws.values(), strict=True):
                key = Variant(question, draw).key[name.partition(".")[2]]
                assert item.options or (item.accepts(key) and not item.accepts(1.2 * key + 1))


def test_a_departments_conventions_are_exported_or_said_to_be_lost():
    groups, said = export("department-sampler")
    first, second = load_exam("department-sampler").questions[:2]
    for question in (first, second):
        ((_, draw),) = draw_question(load_exam("department-sampler"), question, ["001"])
        variant = Variant(question, draw)
        for box in (box for box in variant.task.boxes.values() if box.options):
            check_options(groups[box.name][1][0].options, variant, box)
    assert groups["Q2.properties"][1][0].kind == "multiple_answers_question"
    assert sum(marks for marks, _ in groups.values()) == 6 + 8 + 7 + 6 + 8 + 5 * 15
    losses = (
        "negative marks",
        "best 3 of 5",
        "marks for units",
        "significant figures",
        "mark_step",
        "attached",
    )
    assert [each for each in losses if each not in said] == []


def test_the_last_answer_stands_for_the_problem_and_no_wrong_value_is_listed():
    exam_in(".", TEXTBOOK, 'seed = "one"')
    groups, said = export()
    ((_, (item,)),) = groups.values()
    assert list(groups) == ["Q1.d"]
    assert [item.accepts(each) for each in (30, 28.24, 35, 40, 300, -30)] == [True, *[False] * 5]
    assert "198.9" in item.solution
    assert "198.9" not in item.text
    assert "One number for each problem: Q1.T" in said
    assert "No partial marks" in said


def test_a_small_answer_is_asked_as_a_multiple_so_that_rounding_spares_it():
    groups, _ = own(NUMBER.format("0.0000123"))
    (item,) = groups["Q1.x"][1]
    assert r"10^{-6}\,\mathrm{m}" in item.text
    assert [item.accepts(each) for each in (12.3, 12.18, 12.1, 0)] == [True, True, False, False]


def test_a_choice_has_its_own_group_and_the_rest_goes_to_the_number():
    groups, said = own(NUMBER.format(2) + CHOICE + SKETCH)
    assert {name: marks for name, (marks, _) in groups.items()} == {"Q1.x": 7, "Q1.safe": 1}
    assert groups["Q1.safe"][1][0].options == {"yes": False, "no": True}
    assert "Q1.sketch" in said
    assert "Groups draw apart" in said


def test_a_problem_with_no_number_is_an_essay():
    groups, said = own(SKETCH)
    assert groups["Q1"][1][0].kind == "essay_question"
    assert "Shows the keyway." in groups["Q1"][1][0].solution
    assert "Marked by hand" in said


def test_an_authors_words_stay_words_and_displayed_maths_is_set():
    groups, _ = own(NUMBER.format(2), "<b>A</b> & ]]> $$x < 2$$")
    text = groups["Q1.x"][1][0].text
    assert "&lt;b&gt;A&lt;/b&gt; &amp; ]]&gt;" in text
    assert r"\(\displaystyle x &lt; 2\)" in text


def test_a_table_that_would_make_canvas_drop_the_question_goes_before_it_with_every_row():
    rows = "".join(f"{size},{1000 + size}\n" for size in range(1, 501))
    Path("sizes.csv").write_text(f"size,load\n{rows}", encoding="utf-8")
    groups, _ = own('[tables.sizes]\nfile = "sizes.csv"\ntitle = "Sizes"\nshow = true\n' + NUMBER.format(2))
    assert [page.kind for page in groups.pages] == ["text_only_question"] * 2
    assert all("Q1. Sizes" in page.text and "load" in page.text for page in groups.pages)
    loads = re.findall(r"<td>(1\d\d\d)</td>", "".join(page.text for page in groups.pages))
    assert loads == [str(load) for load in range(1001, 1501)]
    assert "<table" not in groups["Q1.x"][1][0].text


def test_a_problem_that_canvas_would_drop_is_refused():
    exam_in(
        ".", OWN, 'seed = "one"', own=f"title = 'Own'\nstatement = '{'Find it. ' * 2000}'\n{NUMBER.format(2)}"
    )
    result = run("export", "exam.toml", "--to", "canvas", "--variants", 1, "--out", "quiz.zip")
    assert "Q1 is too long for Canvas" in result.stderr
    assert not Path("quiz.zip").exists()


def test_a_band_that_is_widened_by_an_earlier_step_is_told():
    loose = '[steps.k]\nformula = "2"\ntolerance = "5%"\nask = "checkpoint"\n'
    groups, said = own(loose + '[steps.y]\nformula = "k**2"\n')
    assert [groups["Q1.y"][1][0].accepts(each) for each in (4.4, 4.6)] == [True, False]
    assert "a loose tolerance there widens Q1.y" in said
