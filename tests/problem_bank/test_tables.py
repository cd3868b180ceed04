import pytest

from examwright.problem_bank.tables import read_columns
from tests.support.authoring import refused


@pytest.mark.parametrize(
    "text",
    [
        "# Made up\nsize,d [mm]\nM8,8\nM10,10.5\n",
        "size;d [mm]\nM8;8\n;\nM10;10.5",
        "size\td[mm]\nM8\t8\nM10\t1.05e1",
        '"size","d [mm]"\n\n"M8", 8 \n  # between\n"M10","10.5"',
        '"# Made up, and saved by Excel",\nsize,d [mm]\nM8,8\nM10,10.5',
        "sep=;\nsize;d [mm];;\nM8;8.;;\nM10;10.5;;",
        'size, d [mm]\nM8, "8"\nM10, +10.5',
    ],
)
def test_a_table_is_read_however_it_was_saved(text):
    columns = read_columns("t.csv", text)
    assert {name: column.cells for name, column in columns.items()} == {"size": ("M8", "M10"), "d": (8, 10.5)}
    assert columns["d"].unit.text == "mm"


def test_an_empty_cell_has_no_value():
    assert read_columns("t.csv", "a,b\n1,\n2,3")["b"].cells == (None, 3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("d [mm]", "t.csv: is not a usable table"),
        pytest.param("d\n" + "1\n" * 2001, "1 to 2,000 rows", id="long"),
        ("# c\nd [mm],C\n1,2\n1,5,2", "t.csv:4: has 3 cells, but the header has 2"),
        ("d [mm];C\n1,5;2", "t.csv:2, column d: 1,5 is not a number"),
        ("d [mm];K\n1;2,5", "t.csv:2, column K: 2,5 is not a number"),
        ("d [mm]\n1e999", "t.csv:2, column d: 1e999 is not a number"),
        ("d [mmm]\n1", "t.csv:1: d has the unknown unit mmm"),
        ("d [mm\n1", "the header 'd [mm' cannot be read"),
        ("d,d\n1,2", "two columns have one name"),
    ],
)
def test_a_fault_in_a_table_is_named(text, words):
    with refused(words):
        read_columns("t.csv", text)
