"""Marks for units and figures, and sections. The shaft's key is 198.94 N m, 28.236 mm and 30 mm."""

from fractions import Fraction

import pytest

from examwright.faults import InputError
from examwright.grader.marking.totals import result_of
from examwright.grader.reading.notation import figures_in
from tests.support.marking.problems import (
    PROBLEMS,
    codes_and_marks,
    exam_of,
    marks_for,
    only_variant,
    variant_of,
)

UNITS, FIGURES = 'unit_marks = "25%"', 'figures = "3..4"\nfigure_marks = "10%"'


@pytest.mark.parametrize(
    ("setting", "written", "expected"),
    [
        (UNITS, "199 N m | 2.82 cm | 0.03 m", "correct 2 | correct 3 | correct 1"),
        (UNITS, "199 | 28.2 | 30", "correct 2 | correct 2.25 | correct 1"),
        (UNITS, "199 N m | 28.2 mm | 30", "correct 2 | correct 3 | correct 0.75"),
        (UNITS, "199 N m | 28.2 kg | 30 mm", "correct 2 | correct 2.25 | correct 1"),
        (UNITS, "199 N m | d = 28.2 m | 30 mm", "correct 2 | correct 2.25 | correct 1"),
        (UNITS, "199 N m | 0.0282 | 30 mm", "correct 2 | correct 2.25 | correct 1"),
        (UNITS, "199 N m | 0.0282 mm | 30 mm", "correct 2 | slip 1.5 | correct 1"),
        (UNITS, "199 | 28.2 mm | 30 mm", "correct 2 | correct 3 | correct 1"),
        (UNITS, "199 | | ", "correct 1.5 | blank 0 | blank 0"),
        (UNITS, "100 | 22.5 | 25", "wrong 0 | follow-through 2.25 | follow-through 1"),
        (UNITS, "199 N m | 41 kg | 45 mm", "correct 2 | wrong 0 | follow-through 1"),
        (UNITS, "199 N m | 28.2 blobs | 30 mm", "correct 2 | review | correct 1"),
        (UNITS, "199 N m CW | | ", "review | blank 0 | blank 0"),
        (FIGURES, "198.94368 | 28.24 | 30", "correct 2 | correct 3 | correct 1"),
        (FIGURES, "199 | 28.236 | 30", "correct 2 | correct 2.7 | correct 1"),
        (FIGURES, "199 | 28 | 30", "correct 2 | correct 2.7 | correct 1"),
        (FIGURES, "199 | 0.0282 m | 30", "correct 2 | correct 3 | correct 1"),
        (f"{UNITS}\n{FIGURES}", "199 | 28.236 | 30", "correct 2 | correct 1.95 | correct 1"),
    ],
)
def test_units_and_figures(setting, written, expected):
    marks = marks_for(variant_of("shaft", setting), written)
    assert [(mark.code, mark.marks) for mark in marks] == codes_and_marks(expected)


def test_figures_are_charged_once_and_a_right_rounding_to_two_costs_no_more():
    assert [mark.marks for mark in marks_for(variant_of("pin", FIGURES), "130 | 16 | 11.28379")] == [
        Fraction("1.8"),
        2,
        2,
    ]


@pytest.mark.parametrize(
    ("text", "decimal", "figures"),
    [
        ("1200", None, (2, 4)),
        ("1200.", None, (4, 4)),
        ("1 200 N", None, (2, 4)),
        ("1,200", "point", (2, 4)),
        ("1,200", "comma", (4, 4)),
        ("-0.00250", None, (3, 3)),
        ("T = 2.50e3 N m", None, (3, 3)),
        ("2.5 x 10^3", None, (2, 2)),
        ("1200 1/s", None, (2, 4)),
        ("T2: 12.5", None, (3, 3)),
        ("5 ft 6.5 in", None, None),
        ("1/3", None, None),
        ("0", None, None),
    ],
)
def test_counting_figures(text, decimal, figures):
    assert figures_in(text, decimal) == figures


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ('figure_marks = "10%"', "no figures"),
        ('figures = "4..3"', "figures cannot be"),
        ("multiple_choice = 1", "cannot be 1"),
    ],
)
def test_a_faulty_setting_is_named(setting, said):
    with pytest.raises(InputError, match=said):
        variant_of("shaft", setting)


SECTIONS = '[[section]]\nname = "A"\n[[section]]\nname = "B"\nanswer_any = 2\n'
WORTH = {6: "199 | 28.2 | 30", 3: "199 | | 30", 1: " | | 30", 0: " | | "}


def in_sections(names, settings=SECTIONS, last=""):
    questions = [f'problem = "own"\nsection = "{name}"' for name in names]
    return exam_of({"own": PROBLEMS["shaft"]}, settings, [*questions[:-1], f"{questions[-1]}\n{last}"])


def result(exam, rows):
    marks = {
        q.label: marks_for(only_variant(q), WORTH.get(row, row))
        for q, row in zip(exam.questions, rows, strict=True)
    }
    return result_of(exam, marks, {})


def test_all_of_one_section_and_the_best_two_of_another_count():
    exam = in_sections("AABBB")
    own = result(exam, [0, 1, 6, 3, 6])
    assert (exam.marks, own.total, own.counted) == (24, 13, ("Q1", "Q2", "Q3", "Q5"))


def test_only_a_doubt_that_can_count_in_its_section_holds_the_total():
    exam, doubtful = in_sections("ABBB"), "see over | | "
    assert result(exam, [0, 6, doubtful, 6]).total == 12
    assert result(exam, [doubtful, 6, 6, 6]).total is None


def test_a_chosen_question_that_is_dropped_is_made_up_for_within_its_section():
    own = result(in_sections("ABBB", last='void = "drop"'), [1, 3, 0, 6])
    assert (own.total, own.made_up_for) == (1 + 2 * 3, ("Q4",))


@pytest.mark.parametrize(
    ("names", "settings", "said"),
    [
        ("ABBC", SECTIONS, "there is no section C"),
        ("BABB", SECTIONS, "apart from the rest of section B"),
        ("AAB", SECTIONS, "more than the number of questions"),
        ("BB", SECTIONS, "section A has no questions"),
        ("ABB", f"answer_any = 1\n{SECTIONS}", "both answer_any and sections"),
        (["A", "B", "B", ""], SECTIONS, "Q4 is in no section"),
    ],
)
def test_faulty_sections_are_named(names, settings, said):
    with pytest.raises(InputError, match=said):
        in_sections(names, settings)
