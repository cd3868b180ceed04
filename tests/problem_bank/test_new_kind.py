"""A kind of step that the product has never heard of works everywhere, from this one module."""

from dataclasses import dataclass

import pytest

from examwright.problem_bank.formulas.formula import Formula
from examwright.problem_bank.kinds import RULES, Rule
from examwright.problem_bank.kinds.reading import ReadAnswer
from examwright.problem_bank.spans import only
from examwright.reasons import Reason
from tests.support.course import Course, rows_of, run
from tests.support.printing import text_of
from tests.support.quizzes.moodle import read_bank


@dataclass(frozen=True)
class Hour(Rule):
    """An hour on a clock face: 15 and 3 are the same, and "noon" is 12."""

    formula: Formula

    @classmethod
    def of(cls, draft):
        return cls(draft.formula())

    def value(self, values):
        return self.formula(values)

    def read(self, text, reader):
        return ReadAnswer(12.0) if text == "noon" else reader.number(text)

    def fits(self, value, span, tolerance, key):
        return (value - span.low) % 12 == 0

    def bands(self, spans, tolerance):
        return [(hour, hour) for span in spans for hour in (span.low % 12, span.low % 12 + 12)]

    def after_fit(self, read, unrounded, allowed):
        return only(unrounded)

    def miss(self, value, key, unit):
        return Reason("other_choice")


SHIFT = """\
title = "Shift"
statement = "A shift starts at << start >> and lasts << length >> hours."
[givens]
start = { value = 7 }
length = { value = 5 }
[steps]
end = { kind = "hour", label = "End of the shift", formula = "start + length", marks = 2 }
next = { kind = "hour", label = "End of the next", formula = "end + length", marks = 1 }
"""


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.setitem(RULES, "hour", Hour)
    course = Course.at(tmp_path)
    (tmp_path / "shift.toml").write_text(SHIFT, encoding="utf-8")
    course.exam.write_text('title = "Quiz"\n[[question]]\nproblem = "shift.toml"\n', encoding="utf-8")
    return course


def test_it_is_solved_and_printed(course):
    course.enrol("101")
    course.build(pdf=True)
    keys = {row["quantity"]: row["value"] for row in rows_of(course.out / "keys.csv")}
    assert (keys["end"], keys["next"]) == ("12", "17")
    assert "End of the shift" in text_of(course.out / "papers" / "101.pdf")
    assert "7+5=12" in "".join(text_of(next((course.out / "keys").glob("*.pdf"))).split())


def test_it_is_marked(course):
    course.build()
    rows = {"101": ("noon", "5"), "102": ("1", "18"), "103": ("0", "4")}
    course.type_in({student: {"Q1.end": end, "Q1.next": later} for student, (end, later) in rows.items()})
    assert [list(course.marks(student).values()) for student in rows] == [
        ["correct", "correct"],
        ["wrong", "follow-through"],
        ["correct", "wrong"],
    ]
    assert course.marks("102", "reason")["Q1.end"] == "Not the right choice."


def test_it_is_exported(course):
    run("export", course.exam, "--to", "moodle", "--variants", 1, "--out", course.home / "quiz.xml")
    ((question,),) = read_bank(course.home / "quiz.xml").values()
    assert [question.blanks[1].mark(hour)[0] for hour in (17, 5, 6)] == [1, 1, 0]
