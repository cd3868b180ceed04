"""Small made-up problems to mark by hand, and the means to mark a row of answers to one."""

from fractions import Fraction
from functools import cache

from examwright.generator.loading import restore_exam
from examwright.generator.variants import Draw, Variant
from examwright.grader.marking.marks import Answer, Override
from examwright.grader.marking.questions import mark_question

PROBLEMS = {
    "shaft": """
        [givens]
        P = { value = 20, unit = "kW" }
        N = { value = 960, unit = "rpm" }
        tau = { value = 45, unit = "MPa" }
        [steps]
        T = { formula = "P / N", unit = "N*m", ask = "checkpoint", marks = 2 }
        d_min = { formula = "(16 * T / (pi * tau))**(1/3)", unit = "mm", marks = 3, slips = [
            { formula = "(32 * T / (pi * tau))**(1/3)", says = "Used the modulus for bending.", marks = 1 },
            { formula = "(2 * T / (pi * tau))**(1/3)", says = "Gave the radius." }] }
        d = { formula = "5[mm] * ceil(d_min / 5[mm])", kind = "standard", unit = "mm", marks = 1 }
    """,
    "belt": """
        [givens]
        F = { value = 1000, unit = "N" }
        wrap = { value = 0.2468 }
        [steps]
        k = { formula = "1 + wrap", ask = "checkpoint", marks = 1 }
        T2 = { formula = "F / (k - 1)", unit = "N", marks = 1 }
        T1 = { formula = "T2 + F", unit = "N", marks = 1 }
    """,
    "vector": """
        [givens]
        a = { value = 3, unit = "kN" }
        [steps]
        H = { formula = "-a", unit = "kN", ask = "checkpoint", marks = 1 }
        V = { formula = "4 * a / 3", unit = "kN", ask = "checkpoint", marks = 1 }
        spare = { formula = "7 * a", unit = "kN", ask = "checkpoint", marks = 1 }
        R = { formula = "sqrt(H**2 + V**2)", unit = "kN", marks = 2 }
        safe = { formula = "'yes' if R < 6[kN] else 'no'", kind = "choice", options = ["yes", "no"] }
    """,
    "weld": """
        [givens]
        F = { value = 12, unit = "kN" }
        [steps]
        K = { formula = "1.5", kind = "chart", ask = "checkpoint", marks = 1 }
        h_min = { formula = "K * F / 4[kN/mm]", unit = "mm", marks = 1 }
        h = { kind = "design", among = "3..12", accept = "h_min <= h <= 8[mm]", unit = "mm", marks = 2 }
        L = { formula = "1200[mm**2] / h", unit = "mm", marks = 1 }
    """,
    "gears": """
        [givens]
        C = { value = 60, unit = "mm" }
        [steps]
        m = { kind = "design", among = [2, 3, 7], unit = "mm", marks = 1 }
        z = { kind = "design", among = "10..40", accept = "m * z == C", marks = 1 }
    """,
    "wire": """
        [givens]
        least = { value = 4.5, unit = "mm" }
        [tables]
        wire = { file = "wire.csv" }
        [steps]
        d = { formula = "next_up(wire.d, least)", kind = "standard", unit = "mm", marks = 1 }
        S = { formula = "lookup(wire.S, d=d)", kind = "lookup", unit = "MPa", marks = 1 }
        n = { formula = "ceil(60[mm] / d)", kind = "integer", marks = 1 }
    """,
    "oil": """
        [givens]
        rise = { value = 30, unit = "delta_degC" }
        [steps]
        t = { formula = "20[degC] + rise", unit = "degC", tolerance = "0.5 K", marks = 1 }
        gap = { formula = "rise - 30[delta_degC]", unit = "delta_degC", marks = 1 }
    """,
    "energy": """
        [givens]
        g = { value = 9.81, unit = "m/s**2" }
        [symbols]
        m = { range = "1..5", unit = "kg" }
        v = { range = "1..5", unit = "m/s" }
        [steps]
        E = { formula = "m * v**2 / 2", kind = "expression", unit = "J", ask = "checkpoint", marks = 2 }
        p = { formula = "diff(E, v)", kind = "expression", unit = "kg*m/s", marks = 1 }
        W = { formula = "2[kg] * g", unit = "N", marks = 1 }
        sketch = { kind = "manual", ask = "checkpoint", rubric = [{ says = "A clear sketch.", marks = 4 }] }
    """,
    "ramp": """
        [givens]
        W = { value = 1000, unit = "N" }
        slope = { value = 30, unit = "degree" }
        [steps]
        R = { formula = "W * cos(slope)", unit = "N", ask = "checkpoint", marks = 1 }
        P = { formula = "W * sin(slope)", unit = "N", marks = 2 }
        F = { formula = "0.2 * R", unit = "N", marks = 1 }
    """,
    "pin": """
        [givens]
        P = { value = 20, unit = "kN" }
        d = { value = 10, unit = "mm" }
        S = { value = 100, unit = "MPa" }
        [steps]
        tau = { formula = "P / (2 * pi * d**2 / 4)", unit = "MPa", marks = 2 }
        P_max = { formula = "2 * S * pi * d**2 / 4", unit = "kN", marks = 2 }
        d_min = { formula = "sqrt(4 * P / (2 * pi * S))", unit = "mm", marks = 2 }
    """,
    "chain": """
        [givens]
        g = { value = 7 }
        [steps]
        a = { formula = "g + 6", marks = 1 }
        b = { formula = "g + 22", marks = 1 }
        c = { formula = "g + 40", marks = 1 }
        k = { formula = "g + 4", marks = 1 }
        sum = { formula = "a + b + c", ask = "checkpoint", marks = 2 }
        load = { formula = "3 * sum", marks = 2 }
    """,
    "pump": """
        [givens]
        supply = { value = 1000, unit = "W" }
        [steps]
        P = { formula = "0.8 * supply", unit = "W", ask = "checkpoint", marks = 1 }
        eta = { formula = "P / supply", unit = "%", marks = 2 }
        lift = { formula = "P / 100[W]", plausible = "0..10", marks = 2 }
        t = { formula = "20[degC] + P / 10[W/K]", unit = "degC", tolerance = "1 K", marks = 2 }
    """,
    "angles": """
        [givens]
        y = { value = -1.39 }
        [steps]
        phi = { formula = "atan2(y, 2)", unit = "degree", marks = 1 }
        dip = { formula = "atan2(y, 100)", unit = "degree", marks = 1 }
        axis = { formula = "atan(y)", unit = "degree", period = "180 degree", marks = 1 }
        tilt = { formula = "atan(y / 4)", unit = "degree", marks = 1 }
    """,
    "acid": """
        [givens]
        K = { value = 0.0018 }
        c = { value = 0.1 }
        [steps]
        x = { formula = "sqrt(K * c)", ask = "checkpoint", marks = 2, also = [
            { formula = "(sqrt(K**2 + 4 * K * c) - K) / 2", says = "The exact quadratic." }] }
        split = { formula = "x / c", unit = "%", marks = 1 }
    """,
}
WIRE = b"d [mm],S [MPa]\n4.47,1320\n4.877,1290\n5.385,1250\n"

# How docs/reference/marking-cases.md introduces each problem.
KEYS = {
    "shaft": "`T` = P/N = 198.94 N m (a checkpoint, 2 marks); `d_min` = 28.236 mm, from the cube root of `T` "
    "(3 marks; 1 for the named slip of using the modulus for bending); "
    "`d` = 30 mm, the next multiple of 5 (1 mark).",
    "belt": "`k` = 1.2468 (a checkpoint); `T2` = 1000/(`k` − 1) = 4052 N; `T1` = `T2` + 1000 = 5052 N. "
    "One mark each.",
    "vector": "Checkpoints `H` = −3, `V` = 4 and `spare` = 21 kN; the resultant of `H` and `V`, `R` = 5 kN "
    "(2 marks); the choice `safe`, which is yes below 6 kN.",
    "weld": "`K` = 1.5, from a chart (a checkpoint); `h_min` = 3`K` = 4.5 mm; the design pick `h`, whole "
    "millimetres from `h_min` to 8 (2 marks); `L` = 1200/`h`.",
    "gears": "Two design picks whose product must be 60: `m` from 2, 3 and 7, and `z` from 10 to 40.",
    "wire": "The size `d` = 4.877 mm (the next is 5.385); its table's cell `S` = 1290 MPa "
    "(the next is 1250); the count `n` = 60/`d` rounded up = 13.",
    "oil": "`t` = 50 °C with a tolerance of 0.5 K; `gap` = 0 with the usual 1%.",
    "energy": "The formulas `E` = mv²/2 (a checkpoint, 2 marks) and its derivative `p`; `W` = 19.62 N; "
    "a `manual` sketch (4 marks).",
    "ramp": "1000 N on a slope of 30°: `R` = 866 N, by the cosine (a checkpoint); `P` = 500 N, by the sine "
    "(2 marks); `F` = 0.2`R` = 173 N.",
    "pin": "A pin in double shear, under 20 kN: `tau` = 127 MPa, `P_max` = 15.7 kN and `d_min` = 11.3 mm, "
    "none of which uses another. Two marks each.",
    "chain": "`a` = 13, `b` = 29, `c` = 47 and `k` = 11, for a mark each; the `sum` of the first three, 89 "
    "(a checkpoint, 2 marks); `load` = 3`sum` = 267 (2 marks).",
    "pump": "`P` = 800 W (a checkpoint). From it, for 2 marks each: `eta` = 80%; `lift` = 8, with "
    '`plausible = "0..10"`; `t` = 20 + `P`/10 = 100 °C.',
    "angles": "From `atan2`: `phi` = −34.80° and `dip` = −0.796°. From `atan`: `axis` = −54.27°, with "
    '`period = "180 degree"`, and `tilt` = −19.16°.',
    "acid": "`x` = 0.01342 by the usual approximation (a checkpoint, 2 marks), and `also` 0.01255 by the "
    "exact quadratic; `split` = `x`/0.1 = 13.4%.",
}


def cells(row):
    return [each.strip() for each in row.split("|")]


def exam_of(problems, settings="", questions=None):
    """An exam of problems that are given by their givens and steps alone, a question to each."""
    questions = questions or [f'problem = "{name}"' for name in problems]
    text = f'title = "Cases"\n{settings}\n' + "".join(f"[[question]]\n{each}\n" for each in questions)
    bundle = {("", "exam.toml"): text.encode()}
    for name, body in problems.items():
        bundle[name, f"{name}.toml"] = f'title = "Case"\nstatement = "Made up."\n{body}'.encode()
        bundle[name, "wire.csv"] = WIRE
    return restore_exam(bundle)


def only_variant(question):
    ((name, task),) = question.tasks.items()
    return Variant(question, Draw(name, {given: values[0] for given, values in task.choices.items()}))


@cache
def variant_of(problem, setting=""):
    """`problem` is a name in PROBLEMS, or the text of another."""
    exam = exam_of({"own": PROBLEMS.get(problem, problem)}, questions=[f'problem = "own"\n{setting}'])
    return only_variant(exam.questions[0])


def marks_for(variant, written, overrides=None, accepted=()):
    """`written` is a row of texts, or a list of texts and answers."""
    answers = {}
    row = cells(written) if isinstance(written, str) else written
    for (step, box), own in zip(variant.task.boxes.items(), row, strict=True):
        answer = Answer(own) if isinstance(own, str) else own
        given = (overrides or {}).get(step)
        answers[box.name] = answer if given is None else answer._replace(override=Override(Fraction(given)))
    return mark_question(variant, answers, None, accepted)


def codes_and_marks(expected):
    pairs = (each.partition(" ") for each in cells(expected))
    return [(code, Fraction(marks) if marks else None) for code, _, marks in pairs]
