import pytest

from examwright.grader.causes.catalogue import catalogue, cause_by_id
from examwright.problem_bank.formulas.formula import value_formula
from examwright.problem_bank.formulas.parsing import parse
from examwright.problem_bank.formulas.writing import write
from examwright.templates.maths.lines import KeyLines
from examwright.templates.maths.plain import plain_line
from examwright.templates.reason_text import ReasonText
from tests.support import students
from tests.support.marking import mistakes, trials

PROBLEMS = ["beam.simple-span", "heat.counterflow-exchanger", "belt.vee-count", "shaft.combined-loading"]
PROBLEMS += [
    "circuit.series-phasors",
    "circuit.two-meshes",
    "statics.bracket-moment",
    "spring.wahl-safe-load",
]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_every_cause_has_a_sentence_and_is_found_again_by_its_id(problem):
    task = trials.question_of(problem).tasks[problem]
    for cause in catalogue(task).every:
        assert ReasonText()(cause.reasons).endswith(".")
        assert cause_by_id(task, cause.id).id == cause.id


GIVENS = """
[givens]
a = { value = 3, unit = "m" }
b = { value = 6, unit = "m" }
mu = { value = 0.2 }
p_1 = { value = 200, unit = "kPa" }
p_2 = { value = 500, unit = "kPa" }
T_1 = { value = 400, unit = "K" }
T_2 = { value = 600, unit = "K" }
"""


@pytest.mark.parametrize(
    ("formula", "unit", "value", "sentence"),
    [
        ("a * b / (a + b)", "m", 9, "Added two values in y, instead of adding their reciprocals."),
        ("a**3 / (3 * b**2)", "m", 27 / 48 / 36, "Used the constant 48 instead of 3 in y."),
        ("p_2 / T_2", "kPa/K", 0.5, "Used the values with the subscript 1 instead of 2 in y."),
        ("ln(T_2 / T_1)", "", 0.5, "Took a change as linear in y, where it needs a logarithm."),
        ("(a + mu * b) / (b - mu * a)", "", 1.8 / 6.6, "Gave mu the wrong sign in y."),
        ("(a + mu * b) / (b - mu * a)", "", 0.5, "Took mu as zero in y."),
        ("p_1 * a", "kN/m", 1800, "Added b to a in y."),
        ("b**2 - a**2", "m**2", 9, "Added or subtracted before taking the power, in y."),
        ("T_1 / (T_2 - T_1)", "", 3, "Made a ratio or a count too large by 1 in y."),
        ("fluid('water', 'h', p=p_1, x=0.5)", "kJ/kg", 2706.2, "Read the value for saturated vapour in y."),
    ],
)
def test_a_rarer_mistake_is_tried_on_a_class_but_not_by_marking(formula, unit, value, sentence):
    text = f'title = "Made up"\nstatement = "y"{GIVENS}[steps.y]\nformula = "{formula}"\nunit = "{unit}"'
    question = mistakes.question_from(text)
    key, own = students.variants(question, 1)[0].key, catalogue(question.tasks["p"]).steps["y"]
    results = [each.formulas["y"](key) for each in own.every if ReasonText()(each.reasons) == sentence]
    assert pytest.approx(value, rel=1e-4) in results
    assert sentence not in {ReasonText()(each.reasons) for each in own.usual}


def test_a_mistaken_formula_keeps_its_dimension_so_that_it_can_be_saved_as_a_slip():
    task = mistakes.question_from(mistakes.TIE).tasks["p"]
    for cause in catalogue(task).every:
        for formula in cause.formulas.values():
            text = write(formula.node)
            assert write(value_formula(parse(text), formula.scope, formula.unit).node) == text


def test_a_stored_cause_outlasts_an_edit_of_the_problem_but_not_the_loss_of_its_names():
    task = mistakes.question_from(mistakes.TIE).tasks["p"]
    assert cause_by_id(task, "A = 0.7 * d**2").formulas["A"]({"d": 10.0}) == pytest.approx(70)
    assert cause_by_id(task, "A = 0.7 * D**2") is None
    assert cause_by_id(task, "area = d**2") is None


def test_the_mistaken_working_prints_on_the_student_s_numbers():
    question = mistakes.question_from(mistakes.TIE)
    variant = students.variants(question, 1)[0]
    script = mistakes.script_of(variant, {"sigma": mistakes.tie_stress(variant.givens, radius=1)})
    (fit,) = script.hints()
    (line,) = KeyLines(fit.cause.as_problem, None).working("A", fit.values)
    assert plain_line(line).startswith(f"A = π (2 d)² / 4 = π × (2 × {variant.givens['d']:g})² / 4 = ")
