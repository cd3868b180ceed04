"""Lettered options and sections, from the booklet to the feedback and a quiz."""

import csv
import html
import re

import pytest

import examwright
from tests.support.printing import SHAFT, page_texts, text_of
from tests.support.quizzes.canvas import read_quiz
from tests.support.quizzes.moodle import read_bank
from tests.support.returning import say

IDEAS = """
title = "Ideas"
statement = "Think."
[givens]
F = { value = 6, unit = "N" }
[steps.state]
label = "Properties of state"
kind = "select"
choices = [
  { says = "Pressure", right = true },
  { says = "Volume", right = true },
  { says = "Heat, $Q_{12}$", feedback = "Heat depends on the *path*." },
  { says = "Work by << F >>" },
  { says = "None of these", last = true },
]
marks = 6
[steps.way]
label = "Way"
kind = "choice"
options = ["$x^2$", "flat"]
formula = "'flat'"
marks = 4
"""
EXAM = """
title = "Made-up"
seed = "made-up"
negative = "25%"
[[section]]
name = "A"
title = "Concepts"
[[section]]
name = "B"
instructions = "Show *all* working."
answer_any = 1
[[question]]
problem = "ideas.toml"
section = "A"
[[question]]
problem = "shaft.toml"
section = "B"
set = { P = 5000 }
multiple_choice = 4
[[question]]
problem = "shaft.toml"
section = "B"
unit_marks = "50%"
"""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("options")
    for name, text in {"exam.toml": EXAM, "ideas.toml": IDEAS, "shaft.toml": SHAFT}.items():
        (home / name).write_text(text, encoding="utf-8")
    examwright.build(home / "exam.toml", home / "exam", variants=1)
    return home


def letter_of(home, words):
    return re.search(rf"([A-E]) {words}", text_of(home / "exam" / "papers" / "001.pdf"))[1]


def test_the_booklet_has_its_sections_options_and_what_costs_marks(home):
    pages = page_texts(home / "exam" / "papers" / "001.pdf")
    text = " ".join(pages)
    assert "as each section tells you" in pages[0]
    assert "units printed there" not in text
    assert re.search(r"Section A: Concepts Answer all the questions in this section. Question 1", text)
    assert re.search(
        r"Section B Answer any 1 of the 2 questions in this section. Show all working. Question 2", text
    )
    assert re.search(r"Properties of state Choose all .* Work by 6 ?N.*E None of these", text)
    assert len(re.findall(r"[A-D] \d+(?:\.\d+)? ?N ?m", text)) == 4
    assert (text.count("costs 25% of its marks"), text.count("carries 50%")) == (2, 1)
    assert "$" not in text


def test_the_key_and_the_table_of_keys_have_the_booklets_letters(home):
    key = text_of(home / "exam" / "keys" / "001.pdf")
    right = sorted(letter_of(home, words) for words in ("Pressure", "Volume"))
    torque = letter_of(home, r"25\.0 ?N")
    assert re.findall(r"([A-E]) \(right\)", key) == [*right, torque]
    with (home / "exam" / "keys.csv").open(encoding="utf-8-sig") as table:
        assert {" ".join(right), torque} <= {cell for row in csv.reader(table) for cell in row}


def test_feedback_says_what_the_letters_stood_for(home):
    heat, pressure = letter_of(home, "Heat"), letter_of(home, "Pressure")
    (home / "typed.csv").write_text(
        f"paper,Q1.state,Q1.way,Q2.T,Q3.T\n001,{heat} {pressure},$x^2$,,\n", encoding="utf-8"
    )
    say("grade", home / "exam", home / "typed.csv")
    say("report", home / "exam")
    text = text_of(home / "exam" / "results" / "feedback" / "001.pdf").replace(" ", "")
    assert f"{heat}(Heat,Q12)" in text
    assert "Heatdependsonthepath." in text
    assert "−1/4" in text
    assert "InsectionB,yourbest1" in text


def test_moodle_marks_the_options_as_the_paper_does(home):
    say("export", home / "exam.toml", "--to", "moodle", "--variants", 1, "--out", home / "quiz.xml")
    bank = read_bank(home / "quiz.xml")
    state, way = bank["Made-up", "Q1"][0].blanks
    assert state.tick("Pressure", "Volume") == 1
    assert state.tick("Pressure", "None of these") == pytest.approx(1 / 2 - 1 / 3, abs=0.01)
    assert state.tick(*(html.unescape(each.text) for each in state.answers)) == 0
    assert state.mark(r"Heat, \(Q_{12}\)")[1] == "Heat depends on the <em>path</em>."
    assert (way.kind, way.mark(r"\(x^2\)")[0], way.mark("flat")[0]) == ("MULTICHOICE_V", -0.25, 1)
    (torque,) = bank["Made-up", "Q2"][0].blanks
    assert sorted(each.share for each in torque.answers) == [-0.25, -0.25, -0.25, 1]
    assert [each.share for each in torque.answers].index(1) == "ABCD".index(letter_of(home, r"25\.0 ?N"))


def test_canvas_asks_them_as_choices(home):
    said = say("export", home / "exam.toml", "--to", "canvas", "--variants", 1, "--out", home / "quiz.zip")
    groups = {name: items[0] for name, (_, items) in read_quiz(home / "quiz.zip").items()}
    assert groups["Q1.state"].kind == "multiple_answers_question"
    assert {says for says, is_right in groups["Q1.state"].options.items() if is_right} == {
        "Pressure",
        "Volume",
    }
    assert [says for says, is_right in groups["Q2.T"].options.items() if is_right] == [
        r"\(25.0\,\mathrm{N\,m}\)"
    ]
    assert "No negative marks" in said
