import tomllib

import pytest

from examwright.faults import InputError
from examwright.jobs.reviewing.changes.stamps import StaleError
from examwright.jobs.workspace.editing import Change, changed, digest, edit, path_at
from examwright.problem_bank import shipped
from examwright.problem_bank.toml_file import TomlFile

PROBLEM = """\
# A rod.
title = "Rod"  # short
statement = '''
F = 3 is not a key.
'''

[givens]
F = { draw = "1..9", unit = "kN" }  # the pull
d = { value = 2, unit = "mm" }

# The only step.
[steps.F_2]
formula = "2 * F"  # doubled
"""
EXAM = 'title = "Test"\n\n[[question]]\nproblem = "a"  # first\n\n[[question]]\nproblem = "b"  # second\n'


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (Change("set", ("title",), "Bar"), '"Rod"', '"Bar"'),
        (Change("set", ("givens", "F", "unit"), "N"), '"kN"', '"N"'),
        (Change("set", ("steps", "F_2", "formula"), "3 * F"), "2 * F", "3 * F"),
        (Change("rename", ("givens", "F"), "P"), "F = {", "P = {"),
        (Change("rename", ("steps", "F_2"), "G"), "steps.F_2", "steps.G"),
        (Change("set", ("steps", "F_2", "unit")), "", ""),
        (Change("set", ("givens", "F", "label"), "Pull"), '"kN" }', '"kN", label = "Pull" }'),
        (
            Change("add", ("cases",), {"givens": {"F": 1}}),
            "doubled\n",
            "doubled\n\n[[cases]]\ngivens = { F = 1 }\n",
        ),
        (
            Change("time", ("online", "closes"), "2027-02-08T23:59:00+01:00"),
            "doubled\n",
            "doubled\n\n[online]\ncloses = 2027-02-08T23:59:00+01:00\n",
        ),
    ],
)
def test_a_change_touches_nothing_else(change, old, new):
    assert changed(PROBLEM, change) == PROBLEM.replace(old, new)


@pytest.mark.parametrize("text", [r"$\sigma$", "it's\n'''odd'\n", "two\nlines \\", 'a "b" \x07', "ends'"])
def test_any_text_is_read_back_as_typed(text):
    assert tomllib.loads(changed(PROBLEM, Change("set", ("statement",), text)))["statement"] == text


def test_questions_move_with_their_comments_and_the_last_can_be_removed():
    moved = changed(EXAM, Change("move", ("question", 1), 0))
    assert [line for line in moved.splitlines() if "#" in line] == [
        'problem = "b"  # second',
        'problem = "a"  # first',
    ]
    for _ in range(2):
        moved = changed(moved, Change("set", ("question", 0)))
    assert tomllib.loads(moved) == {"title": "Test"}
    added = changed(moved, Change("add", ("question",), {"problem": "c"}))
    assert '[[question]]\nproblem = "c"' in added
    assert tomllib.loads(changed(added, Change("set", ("date",), "May")))["date"] == "May"


def test_the_forms_changes_work_in_shipped_problems():
    for path in list(shipped.paths(shipped.PROBLEMS).values())[::8]:
        text = before = path.read_text(encoding="utf-8")
        data = tomllib.loads(text)
        step, given = next(iter(data["steps"])), next(iter(data["givens"]))
        for change in (
            Change("set", ("givens", given, "draw")),
            Change("set", ("givens", given, "label"), "A label"),
            Change("set", ("givens", "new"), {"draw": "1..9"}),
            Change("set", ("steps", "newer"), {"marks": 1}),
            Change("add", ("steps", step, "slips"), {"formula": "", "says": ""}),
            Change("rename", ("steps", step), "renamed"),
            Change("set", ("figure",), "a.png"),
        ):
            text = changed(text, change)
        assert list(tomllib.loads(text)["steps"]) == ["renamed", *list(data["steps"])[1:], "newer"]
        assert text.count("#") == before.count("#")


@pytest.mark.parametrize(
    "change",
    [
        Change("rename", ("givens", "F"), "d"),
        Change("rename", ("givens", "F"), "a b"),
        Change("set", ("title", "x"), 1),
        Change("move", (), 1),
    ],
)
def test_a_change_that_makes_no_sense_is_refused(change):
    with pytest.raises(InputError):
        changed(PROBLEM, change)


def test_an_edit_made_elsewhere_is_not_overwritten(tmp_path):
    path = tmp_path / "rod.toml"
    path.write_text(PROBLEM + "marks = 2\n", encoding="utf-8")
    with pytest.raises(StaleError):
        edit(path, digest(PROBLEM), text="")
    assert "marks = 2" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "line", "path"),
    [
        (PROBLEM, 4, ["statement"]),
        (PROBLEM, 9, ["givens", "d"]),
        (PROBLEM, 12, ["steps", "F_2"]),
        (EXAM, 7, ["question", 1, "problem"]),
    ],
)
def test_a_line_leads_to_its_key(text, line, path):
    assert path_at(TomlFile("a.toml", text), line) == path
