import pytest

from examwright.faults import InputError
from examwright.problem_bank.tolerance import Tolerance
from tests.support.authoring import refused, solved, step_of, value_of, with_steps
from tests.support.marking.problems import variant_of

ONE_PER_CENT = Tolerance(0.01)
SYMBOLS = '[symbols]\nv = { range = "1..5", unit = "m/s" }\nm = { range = [1, 2], unit = "kg" }\n'
ENERGY = SYMBOLS + step_of("m * v**2 / 2", "J", 'kind = "expression"')


def rule_of(steps):
    return with_steps(steps).steps["x"].rule


def design(name, keys):
    return f'[steps.{name}]\nkind = "design"\nunit = "mm"\n{keys}\n'


@pytest.mark.parametrize(
    ("keys", "band"),
    [
        ("", (198, 202)),
        ('kind = "chart"', (190, 210)),
        ('tolerance = "2%"', (196, 204)),
        ('tolerance = "0.5 cm"', (195, 205)),
        ('tolerance = "1% or 3 mm"', (197, 203)),
    ],
)
def test_a_number_is_right_within_its_tolerance(keys, band):
    tolerance = rule_of(step_of("10 * a", "mm", keys)).tolerance(ONE_PER_CENT)
    assert tolerance.around(200, 200) == pytest.approx(band)


def test_a_tolerance_in_degrees_is_a_difference():
    step = '[steps.x]\nformula = "hot"\nunit = "degC"\ntolerance = "9 degF"'
    assert rule_of(step).tolerance(ONE_PER_CENT).amount == pytest.approx(5)


def test_a_size_is_exact_to_the_last_bit():
    assert value_of("0.1[mm] * n", "mm", 'kind = "standard"') == 0.3


@pytest.mark.parametrize(
    ("formula", "keys", "value", "shape"),
    [
        ("ceil(a / 3[mm])", 'kind = "integer"', 7, "cells"),
        ("lookup(t.number, d=a)", 'kind = "lookup"', 6202, "cells"),
        ("lookup(t.name, d=a)", 'kind = "lookup"', "medium", "bubbles"),
        ("'yes' if a > b else 'no'", 'kind = "choice"\noptions = ["yes", "no"]', "yes", "bubbles"),
        ("n", 'kind = "choice"\noptions = [2, 3]', 3, "bubbles"),
    ],
)
def test_a_count_a_cell_and_a_choice(formula, keys, value, shape):
    solution = solved(step_of(formula, "", keys))
    assert (solution["x"], solution.problem.steps["x"].rule.shape) == (value, shape)


def test_a_count_must_be_whole():
    with refused("it gives 1.5, which is not a whole number"):
        value_of("n / 2", "", 'kind = "integer"')


def test_a_design_takes_any_candidate_that_meets_the_condition():
    solution = solved(design("x", 'among = "5..40 step 5"\naccept = "b < x <= a"'))
    assert (solution["x"], list(solution.picks("x"))) == (15, [15, 20])


def test_a_pick_must_leave_one_to_a_later_design():
    steps = design("x", 'among = [10, 20, 30]\naccept = "x >= b"')
    solution = solved(steps + design("y", 'among = "t.d"\naccept = "y == 2 * x"'))
    assert list(solution.picks("x")) == [10, 20]
    assert solution.having("x", 20)["y"] == 40


def test_the_key_takes_the_pick_that_a_formula_names_or_that_makes_a_step_least():
    assert solved(design("x", 'among = "t.d"\nformula = "a"'))["x"] == 20
    steps = design("x", 'among = "t.d"\nleast = "miss"') + step_of("abs(x - 35[mm])", "mm", name="miss")
    assert solved(steps)["x"] == 40


def test_a_design_among_words_has_bubbles():
    step = '[steps.x]\nkind = "design"\namong = "t.name"\naccept = "lookup(t.C, name=x) > 5[kN]"'
    assert list(solved(step).picks("x")) == ["medium", "heavy"]
    assert rule_of(step).options == ("light", "medium", "heavy")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('among = [5]\naccept = "x > a"', "no candidate is acceptable"),
        ('among = [5, 20]\naccept = "x < a"\nformula = "a"', "gives 20, which is not an acceptable pick"),
    ],
)
def test_a_design_with_no_pick_fails(keys, words):
    with refused(words):
        solved(design("x", keys))


@pytest.mark.parametrize(
    ("written", "factor"),
    [
        ("0.5 * v * m * v", 1),
        ("-m * v**2 / 2", -1),
        ("500 * m * v**2", 1000),
        ("m * v**2", None),
        ("m * v / 2", None),
    ],
)
def test_an_expression_is_compared_by_its_values(written, factor):
    solution = solved(ENERGY)
    assert solution.problem.steps["x"].rule.ratio(written, solution["x"], solution) == factor


def test_a_derivative_is_written_out():
    solution = solved(ENERGY + step_of("diff(x, v)", "kg*m/s", 'kind = "expression"', "p"))
    assert solution["p"] in ("m * v", "v * m")


def test_a_manual_step_has_its_rubrics_marks():
    rubric = 'rubric = [{ says = "Sketch", marks = 1.5 }, { says = "Labels", marks = 1 }]'
    step = with_steps(f'[steps.x]\nkind = "manual"\n{rubric}').steps["x"]
    assert (step.marks, step.rule.shape) == (2.5, "rubric")


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        ('[steps.x]\nformula = "hot"\nunit = "degC"', "Give it a tolerance with a unit"),
        (step_of("a", "mm", "tolerance = 0.02"), "is 0.02, which does not suit mm"),
        (step_of("a", "mm", 'tolerance = "1 kg"'), "does not suit mm"),
        (step_of("n", "", 'tolerance = "100%"'), "zero would be right"),
        (step_of("n", "", 'kind = "integer"\ntolerance = "1%"'), "Set kind to number or chart"),
        (step_of("joint", "", 'kind = "choice"'), "needs two options or more"),
        (step_of("joint", "", 'kind = "choice"\noptions = ["lap", "weld"]'), "can give butt"),
        (design("x", ""), "has no candidates"),
        (design("x", 'among = "1..100000"'), "has over 2,000 candidates"),
        (design("x", 'among = "1..999"') + design("y", 'among = "1..999"\naccept = "y > x"'), "combinations"),
        ('[steps.x]\nkind = "manual"', "has no rubric"),
        ('[steps.x]\nunit = "mm"', "has no formula"),
        (ENERGY + step_of("2 * x", "J", name="y"), "uses the expression step x"),
        (SYMBOLS + step_of("v", "m/s"), "uses v, which is not defined"),
    ],
)
def test_a_step_that_does_not_suit_its_kind_is_refused(steps, words):
    with refused(words):
        with_steps(steps)


def test_a_symbols_range_may_be_written_as_a_givens_is():
    assert rule_of(ENERGY.replace("range =", "draw =")).ranges == {"v": (1, 5), "m": (1, 2)}


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ('plausible = "5..1"', "runs backwards"),
        ('plausible = "lots"', "not a range"),
        ('period = "3 kg"', "does not convert"),
        ("period = -1", "cannot repeat"),
        ('also = [{ formula = "1[kg]", says = "Mass." }]', "also 1 of step x"),
    ],
)
def test_a_faulty_plausible_period_or_also_is_named(keys, said):
    with pytest.raises(InputError, match=said):
        variant_of(f'[steps.x]\nformula = "30[degree]"\nunit = "degree"\n{keys}')
