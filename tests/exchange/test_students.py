import pytest

from examwright.exchange.students import StudentFinder
from examwright.generator.issued import Student
from tests.support.tables import refusal, said

CLASS = [
    Student("0012345", "A", email="a@example.edu", aliases=("501", "studenta")),
    Student("ab17", "B"),
    Student("07", "C"),
    Student("007", "D"),
    Student("501", "E"),
]


@pytest.mark.parametrize("written", ["07", "007", "501"])
def test_an_exact_id_wins_without_a_warning(written):
    finder = StudentFinder(CLASS)
    assert finder.find(written).id == written
    assert finder.warnings == ()


@pytest.mark.parametrize(
    "written", ["12345", "12345.0", "#0012345", "001 2345", "１２３４５", "A@Example.edu", "StudentA"]
)
def test_a_loose_match_is_reported(written):
    finder = StudentFinder(CLASS)
    assert finder.find(written).id == "0012345"
    assert f'"{written}" as 0012345' in said(finder)


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("7", "fits the students 007 and 07"),
        ("12346", 'unknown student "12346"'),
        ("1.2345E+04", "lost digits"),
        ("", "missing"),
        ("\x1b[2J", r'"\x1b[2J"'),
    ],
)
def test_nothing_is_guessed(written, message):
    assert message in refusal(StudentFinder(CLASS).find, written)
