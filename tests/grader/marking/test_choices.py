"""Choices, numbers asked as options, and negative marks. The problems are made up."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pikepdf
import pypdfium2
import pytest

from examwright.faults import InputError
from examwright.generator.variants import Variant
from examwright.grader.marking.lettering import letters_of, meanings, with_letters
from examwright.grader.marking.totals import result_of
from examwright.templates.reason_text import ReasonText
from tests.support.course import Course, rows_of
from tests.support.marking.problems import (
    PROBLEMS,
    codes_and_marks,
    exam_of,
    marks_for,
    only_variant,
    variant_of,
)
from tests.support.pages import form_fields

STATE = """
    [givens]
    F = { value = 12, unit = "kN" }
    [steps.stress]
    formula = "F / 100[mm**2]"
    unit = "MPa"
    [steps.one]
    kind = "choice"
    marks = 4
    choices = [
      { says = "It yields", right = "stress > 200[MPa]" },
      { says = "It holds", right = "stress <= 200[MPa]" },
      { says = "It melts", feedback = "Nothing heats it." },
    ]
    [steps.some]
    kind = "select"
    marks = 6
    choices = [
      { says = "Pressure", right = true },
      { says = 'Heat, $Q$', feedback = "Heat depends on the path." },
      { says = "Volume", right = true },
      { says = "Work" },
      { says = "None of these", last = true },
    ]
"""


def dealt(variant, student):
    return replace(variant, draw=with_letters(variant, "made up", student))


def outcome(variant, written):
    return [(mark.code, mark.marks) for mark in marks_for(variant, written)]


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("120 | B | A C", "correct 1 | correct 4 | correct 6"),
        ("120 | (b) | c, a", "correct 1 | correct 4 | correct 6"),
        ("120 | b. | AC", "correct 1 | correct 4 | correct 6"),
        ("120 | A | A", "correct 1 | wrong 0 | slip 3"),
        ("120 | | A B C", "correct 1 | blank 0 | slip 4"),
        ("120 | n/a | A and B", "correct 1 | blank 0 | slip 1"),
        ("120 | C | A B C D E", "correct 1 | wrong 0 | wrong 0"),
        ("120 | C | B D", "correct 1 | wrong 0 | wrong 0"),
        ("250 | A | ", "wrong 0 | follow-through 4 | blank 0"),
        ("120 | A B | A F", "correct 1 | review | review"),
        ("120 | It holds | bad", "correct 1 | review | review"),
    ],
)
def test_choices_in_the_files_order(written, expected):
    assert outcome(variant_of(STATE), written) == codes_and_marks(expected)


def test_a_choice_has_its_authors_feedback():
    _, one, some = (ReasonText()(mark.reasons) for mark in marks_for(variant_of(STATE), " | C | A B"))
    assert one == "Not the right choice. Nothing heats it."
    assert some == "Ticked 1 of the 2 right choices, and 1 of the 3 wrong ones. Heat depends on the path."


def test_each_student_has_their_own_order_with_the_last_kept_last():
    students = [dealt(variant_of(STATE), number) for number in range(200)]
    orders = Counter("".join(meanings(each, "some").values()) for each in students)
    assert len(orders) == math.factorial(4)
    assert {order[-1] for order in orders} == {"E"}
    for each in students[:20]:
        order = "".join(meanings(each, "some").values())
        own = " ".join(sorted("ABCDE"[order.index(letter)] for letter in "AC"))
        assert letters_of(each, "some", each.key["some"]) == own
        assert outcome(each, f" | | {own}")[2] == ("correct", 6)


def test_shuffle_false_keeps_the_order():
    variant = variant_of(STATE.replace('kind = "select"', 'kind = "select"\nshuffle = false'))
    assert {dealt(variant, number).draw.options["some"] for number in range(9)} == {tuple("ABCDE")}


@pytest.mark.parametrize(
    ("choices", "said"),
    [
        ('[{ says = "a", right = true }]', "needs from 2 to 26 choices"),
        ('[{ says = "a" }, { says = "b" }]', "has no right choice"),
        ('[{ says = "a", right = true }, { says = "b", right = true }]', "more than one right choice"),
        ('[{ says = "a", right = true }, { says = "a" }]', "say the same"),
        ('[{ says = "a", right = "2 + 2" }, { says = "b" }]', "choice 1 of step x"),
        ('[{ says = "a", right = "1 < 2" }, { says = "b", right = true }]', "A and B are right at once"),
    ],
)
def test_a_faulty_list_is_named(choices, said):
    with pytest.raises(InputError, match=said):
        variant_of(f'[steps.x]\nkind = "choice"\nchoices = {choices}').key  # noqa: B018


def test_a_wrong_single_choice_costs_a_share_and_the_total_stops_at_zero():
    exam = exam_of({"own": STATE}, 'negative = "50%"')
    variant = only_variant(exam.questions[0])
    assert outcome(variant, "120 | C | B") == codes_and_marks("correct 1 | wrong -2 | wrong 0")
    assert outcome(variant, "120 | | ") == codes_and_marks("correct 1 | blank 0 | blank 0")
    totals = [
        result_of(exam, {"Q1": marks_for(variant, row)}, {}).total for row in ("120 | C | ", "120 | C | A C")
    ]
    assert totals == [0, 5]


def offered(student, setting=""):
    return dealt(variant_of("shaft", f"multiple_choice = 5\n{setting}"), student)


def test_only_the_keys_option_earns_anything_and_slips_are_among_the_rest():
    slips = Counter()
    for student in range(40):
        variant = offered(student, 'negative = "25%"')
        options = meanings(variant, "d_min")
        assert list(options.values()) == sorted(set(options.values()))
        assert [box.is_lettered for box in variant.task.boxes.values()] == [False, True, False]
        for letter, value in options.items():
            mark = marks_for(variant, f"199 | {letter} | ")[1]
            assert mark.marks == (3 if value == 28.2 else Fraction(-3, 4))
            assert value == 28.2 or abs(value / 28.236 - 1) > 0.025
            slips[value] += mark.code == "slip"
    assert slips[35.6] > 20
    assert slips[14.1] > 20


def test_the_keys_rank_tells_nothing():
    ranks = Counter(offered(student).draw.options["d_min"].index(28.2) for student in range(500))
    assert all(70 < ranks[place] < 130 for place in range(5))


@pytest.mark.parametrize("problem", ["oil", "angles", "acid", "pump"])
def test_awkward_keys_have_one_right_option(problem):
    """Zero, a temperature, an angle, a number with an `also`, and a percentage."""
    for student in range(15):
        variant = dealt(variant_of(problem, "multiple_choice = 5\ncheckpoints = false"), student)
        rows = [marks_for(variant, [letter] * len(variant.task.boxes)) for letter in "ABCDE"]
        assert [sum(mark.code == "correct" for mark in own) for own in zip(*rows, strict=True)] == [1] * len(
            rows[0]
        )


def test_a_corrected_key_that_no_printed_option_fits_goes_to_a_person():
    mended = variant_of(PROBLEMS["shaft"].replace("(16 * T", "(16e9 * T"), "multiple_choice = 5")
    assert marks_for(Variant(mended.question, offered(1).draw), " | A | ")[1].code == "review"


def test_letters_are_issued_kept_and_guarded(tmp_path):
    course = Course.at(tmp_path, [str(number) for number in range(101, 113)])
    (tmp_path / "own.toml").write_text(
        f'title = "Own"\nstatement = "It bears << F >>."\n{STATE}', encoding="utf-8"
    )
    course.exam.write_text(
        'title = "Quiz"\nseed = "made up"\nmultiple_choice = 4\n[[question]]\nproblem = "own.toml"\n',
        encoding="utf-8",
    )
    course.build()
    keys = {}
    for row in rows_of(course.out / "keys.csv"):
        if row["role"] == "answer":
            keys.setdefault(row["student"], {})[f"Q1.{row['quantity']}"] = row["value"]
    assert all(len({own[box] for own in keys.values()}) > 1 for box in keys["101"])
    course.type_in(keys)
    assert set(course.totals().values()) == {11}
    assert course.marks("105", "key") == keys["105"]
    course.edit("own", '"Work" }', '"Work", right = true }')
    course.do("regrade")
    assert set(course.totals().values()) == {9}  # two of three right ones
    course.edit("own", '      { says = "Pressure", right = true },\n', "")
    assert "not those that were printed" in course.do("regrade", status=1).output


def test_several_bubbles_and_a_unit_come_back_from_the_form_and_from_a_scan(tmp_path):
    course = Course.at(tmp_path, ["101", "102"])
    unshuffled = STATE.replace('kind = "select"', 'kind = "select"\nshuffle = false')
    (tmp_path / "own.toml").write_text(
        f'title = "Own"\nstatement = "It bears << F >>."\n{unshuffled}', encoding="utf-8"
    )
    course.exam.write_text(
        'title = "Quiz"\nlayout = "compact"\nunit_marks = "50%"\n[[question]]\nproblem = "own.toml"\n',
        encoding="utf-8",
    )
    course.build(pdf=True)
    for student, typed in (("101", {"Q1.stress": "0.12", "Q1.stress unit": "GPa"}), ("102", {})):
        with pikepdf.open(course.out / "papers" / f"{student}.pdf") as pdf:
            fields = form_fields(pdf)
            for name, text in typed.items():
                fields[name].V = text
            for letter in "AC":
                field = fields[f"Q1.some {letter}"]
                field.V = field.Kids[0].AS = pikepdf.Name(f"/{letter}")
            pdf.save(tmp_path / f"{student}.pdf")
    with pypdfium2.PdfDocument(tmp_path / "102.pdf") as pdf:
        pdf.init_forms()
        pdf.get_page(len(pdf) - 2 + len(pdf) % 2).render(200 / 72).to_pil().convert("L").save(
            tmp_path / "102.png"
        )
    course.do("grade", tmp_path / "101.pdf", tmp_path / "102.png")
    assert course.marks("101", "written") == {"Q1.stress": "0.12 GPa", "Q1.one": "", "Q1.some": "A C"}
    assert course.totals() == {"101": 7, "102": 6}
