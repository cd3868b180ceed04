"""Named cases of marking, with codes and marks worked by hand. The manual prints them.

The shaft's key is T = 198.94 N m (2 marks), d_min = 28.236 mm (3) and d = 30 mm (1).
From a torque T in N m, d_min is 4.8371 times its cube root.
"""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Case:
    story: str
    written: str  # box by box, with | between
    expected: str  # each box's code and marks, likewise
    setting: str = ""  # a line of the question in the exam file
    overrides: dict = field(default_factory=dict)  # the marks that a person gave, by step


CASES = {
    "shaft": (
        Case("The key", "198.94 | 28.236 | 30", "correct 2 | correct 3 | correct 1"),
        Case("Other units", "0.199 kN m | 2.82 cm | 0.03 m", "correct 2 | correct 3 | correct 1"),
        Case("Just within 1%", "200.9 | 28.236 | 30", "correct 2 | correct 3 | correct 1"),
        Case("Just outside 1%", "199 | 28.6 | 30", "correct 2 | wrong 0 | correct 1"),
        Case("A wider tolerance", "208 | 29.5 | 30", "correct 2 | correct 3 | correct 1", 'tolerance = "5%"'),
        Case("A size is exact", "199 | 28.2 | 30.1", "correct 2 | correct 3 | wrong 0"),
        Case("Nothing written", " | | ", "blank 0 | blank 0 | blank 0"),
        Case("One mistake, carried on", "100 | 22.5 | 25", "wrong 0 | follow-through 3 | follow-through 1"),
        Case(
            "The same, at half marks",
            "100 | 22.5 | 25",
            "wrong 0 | follow-through 1.5 | follow-through 0.5",
            'follow_through = "50%"',
        ),
        Case("Two mistakes, and nothing right", "100 | 24 | 25", "wrong 0 | wrong 0 | follow-through 0.5"),
        Case("Showing work never costs", "991 | 28.2 | 30", "implied 2 | correct 3 | correct 1"),
        Case(
            "The same, with nothing implied",
            "991 | 28.2 | 30",
            "wrong 0 | correct 3 | correct 1",
            "implied = false",
        ),
        Case(
            "A blank is worked from the student's values",
            "100 | | 25",
            "wrong 0 | blank 0 | follow-through 1",
        ),
        Case("A wrong 35.0 may have been 35.04", "199 | 35.0 | 40", "correct 2 | wrong 0 | follow-through 1"),
        Case("A wrong 34.9 was below 35", "199 | 34.9 | 40", "correct 2 | wrong 0 | wrong 0"),
        Case("A named slip", "199 | 35.6 | 40", "correct 2 | slip 1 | follow-through 1"),
        Case("A named slip with no marks", "199 | 14.1 | 15", "correct 2 | slip 0 | follow-through 1"),
        Case(
            "A named slip on a wrong value",
            "50 | 22.5 | 25",
            "wrong 0 | slip 0.5 | follow-through 0.5",
            'follow_through = "50%"',
        ),
        Case("A power of ten", "199 | 0.0282 | 30", "correct 2 | slip 1.5 | correct 1"),
        Case(
            "The same, for less",
            "199 | 0.0282 | 30",
            "correct 2 | slip 0.6 | correct 1",
            'scale_slip = "20%"',
        ),
        Case("A size's power of ten", "199 | 28.2 | 3", "correct 2 | correct 3 | slip 0.5"),
        Case("A sign", "199 | -28.2 | 30", "correct 2 | slip 0 | correct 1"),
        Case("A sign and a power of ten", "199 | -282 | 30", "correct 2 | wrong 0 | correct 1"),
        Case(
            "A slip, carried on as written",
            "0.199 | 2.82 | 5",
            "slip 1 | follow-through 3 | follow-through 1",
        ),
        Case("A slip that is not carried on", "100 | 225 | 25", "wrong 0 | slip 1.5 | follow-through 1"),
        Case("Answers alone", " | 28.2 | 30", "implied 2 | correct 3 | correct 1"),
        Case(
            "The same, with nothing implied",
            " | 28.2 | 30",
            "blank 0 | correct 3 | correct 1",
            "implied = false",
        ),
        Case("A size implies nothing", " | | 30", "blank 0 | blank 0 | correct 1"),
        Case("A checkpoint in N mm, used rightly", "198940 | 28.2 | 30", "implied 2 | correct 3 | correct 1"),
        Case("No checkpoint boxes", "28.2 | 30", "correct 4.5 | correct 1.5", "checkpoints = false"),
        Case(
            "The question is out of 10",
            "199 | 35.6 | 30",
            "correct 10/3 | slip 5/3 | correct 5/3",
            "marks = 10",
        ),
        Case("Zero is not carried", "0 | 0 | 0", "wrong 0 | wrong 0 | wrong 0"),
        Case("Nor is a repeated value", "100 | 100 | 100", "wrong 0 | wrong 0 | wrong 0"),
        Case(
            "Invented values, right steps", "64 | 19.3 | 20", "wrong 0 | follow-through 3 | follow-through 1"
        ),
        Case("Two readings, and right later boxes", "1,250 | 28.2 | 30", "review | correct 3 | correct 1"),
        Case(
            "Two readings, and later boxes that hang on it", "1,250 | 52.1 | 55", "review | waiting | waiting"
        ),
        Case("A right box ends the wait", "see over | 28.2 | 55", "review | correct 3 | wrong 0"),
        Case("The wait passes through a blank", "199 kg | | 55", "review | blank 0 | waiting"),
        Case("An answer that may imply a checkpoint", " | 28 or 29 | 30", "waiting | review | correct 1"),
        Case(
            "A person gives marks, and later boxes follow either reading",
            "1,250 | 52.1 | 55",
            "override 0.5 | follow-through 3 | follow-through 1",
            overrides={"T": "0.5"},
        ),
        Case(
            "A person gives marks to what cannot be read",
            "see over | 52.1 | 55",
            "override 1 | wrong 0 | follow-through 1",
            overrides={"T": "1"},
        ),
        Case(
            "Method marks leave follow-through as it was",
            "100 | 22.5 | 25",
            "override 1 | follow-through 3 | follow-through 1",
            overrides={"T": "1"},
        ),
        Case(
            "A correction, heeded",
            "298 | 32.3 | 35",
            "correct 2 | correct 3 | correct 1",
            "erratum = { P = 30 }",
        ),
        Case(
            "A correction, missed",
            "199 | 28.2 | 30",
            "correct 2 | correct 3 | correct 1",
            "erratum = { P = 30 }",
        ),
        Case("A voided question", "7 | | see over", "void 2 | void 3 | void 1", 'void = "credit"'),
        Case("A dropped question", "199 | | see over", "void 0 | void 0 | void 0", 'void = "drop"'),
    ),
    "belt": (
        Case(
            "Rounded to three figures, so 1.3% off", "1.25 | 4000 | 5000", "correct 1 | correct 1 | correct 1"
        ),
        Case("Cut to three figures, so 2.7% off", "1.24 | 4160 | 5160", "correct 1 | correct 1 | correct 1"),
        Case("The same, with the checkpoint blank", " | 4160 | 5160", "implied 1 | correct 1 | correct 1"),
        Case("More than rounding explains", "1.2468 | 4220 | 5220", "correct 1 | wrong 0 | follow-through 1"),
        Case("A right value as written", "1.237 | 4219 | 5219", "correct 1 | correct 1 | correct 1"),
        Case(
            "A wrong 1.5 may have been 1.46",
            "1.5 | 2174 | 3174",
            "wrong 0 | follow-through 1 | follow-through 1",
        ),
        Case("A wrong 1.50 was not", "1.50 | 2174 | 3174", "wrong 0 | wrong 0 | follow-through 0.5"),
        Case(
            "The formula fails on the student's value",
            "1 | 150 | 1150",
            "wrong 0 | wrong 0 | follow-through 0.5",
        ),
        Case("Follow-through implies nothing", " | 700 | 1700", "blank 0 | wrong 0 | follow-through 1"),
    ),
    "vector": (
        Case(
            "Every answer is right",
            " | | | 5 | yes",
            "implied 1 | implied 1 | implied 1 | correct 2 | correct 1",
        ),
        Case(
            "Only what the right number needed",
            " | | | 5 | no",
            "implied 1 | implied 1 | blank 0 | correct 2 | wrong 0",
        ),
        Case("A choice implies nothing", " | | | | yes", "blank 0 | blank 0 | blank 0 | blank 0 | correct 1"),
        Case(
            "A sign that is squared away is not implied",
            "3 | 4000 | 21000 | 5 | yes",
            "slip 0 | implied 1 | implied 1 | correct 2 | correct 1",
        ),
        Case(
            "A choice follows through",
            "-3 | 6 | 21 | 6.71 | no",
            "correct 1 | wrong 0 | correct 1 | follow-through 2 | follow-through 1",
        ),
        Case(
            "Not one of the options",
            "-3 | 4 | 21 | 5 | perhaps",
            "correct 1 | correct 1 | correct 1 | correct 2 | review",
        ),
    ),
    "weld": (
        Case(
            "The student's own reading and pick",
            "1.56 | 4.68 | 8 | 150",
            "correct 1 | correct 1 | correct 2 | correct 1",
        ),
        Case(
            "A reading over 5% off",
            "1.7 | 5.1 | 6 | 200",
            "wrong 0 | follow-through 1 | correct 2 | correct 1",
        ),
        Case(
            "A pick that fails", "1.5 | 4.5 | 4 | 300", "correct 1 | correct 1 | wrong 0 | follow-through 1"
        ),
        Case(
            "A pick not on offer",
            "1.5 | 4.5 | 6.4 | 187.5",
            "correct 1 | correct 1 | wrong 0 | follow-through 1",
        ),
        Case(
            "A pick that suits the student's wrong value",
            "1.5 | 2.25 | 3 | 400",
            "correct 1 | wrong 0 | follow-through 2 | follow-through 1",
        ),
        Case(
            "Work from a pick never written",
            "1.5 | 4.5 | 4 | 200",
            "correct 1 | correct 1 | wrong 0 | wrong 0",
        ),
        Case("A pick in metres", "1.5 | 4.5 | 0.006 | 200", "correct 1 | correct 1 | slip 1 | correct 1"),
        Case(
            "A blank pick may have been any right one",
            "1.5 | 4.5 | | 200",
            "correct 1 | correct 1 | blank 0 | correct 1",
        ),
        Case(
            "A blank reading is taken to be exact",
            " | 4.68 | 5 | 240",
            "implied 1 | wrong 0 | correct 2 | correct 1",
        ),
    ),
    "gears": (
        Case("Not the key's design", "3 | 20", "correct 1 | correct 1"),
        Case("The key's second pick, with another first", "3 | 30", "correct 1 | wrong 0"),
        Case("A pick that leaves no later one", "7 | 30", "wrong 0 | correct 1"),
    ),
    "wire": (
        Case("A size to three figures", "4.88 | 1290 | 13", "correct 1 | correct 1 | correct 1"),
        Case(
            "The wrong size, carried on", "5.385 | 1250 | 12", "wrong 0 | follow-through 1 | follow-through 1"
        ),
        Case("Cells and counts are exact", "4.877 | 1291 | 12.3", "correct 1 | wrong 0 | wrong 0"),
    ),
    "oil": (
        Case("A power of ten means nothing in °C", "500 | 0", "wrong 0 | correct 1"),
        Case("Kelvins in a box for °C", "323 | 0", "slip 0 | correct 1"),
        Case("The edge of a tolerance is inside", "50.5 | 0", "correct 1 | correct 1"),
        Case("There is no floor under a tolerance", "50.51 | 0.000001", "wrong 0 | wrong 0"),
        Case("A temperature in another unit", "122 °F | 0", "correct 1 | correct 1"),
    ),
    "energy": (
        Case(
            "Equivalent formulas",
            "0.5 v^2 m | v m | 19.6 | 2.5",
            "correct 2 | correct 1 | correct 1 | override 2.5",
        ),
        Case(
            "A formula follows through",
            "m v^2 | 2 m v | 19.6 | 0",
            "wrong 0 | follow-through 1 | correct 1 | override 0",
        ),
        Case("Never implied", " | m v | 19.6 | ", "blank 0 | correct 1 | correct 1 | review"),
        Case("A constant is filler", "1 | 0 | 19.6 | 4", "wrong 0 | wrong 0 | correct 1 | override 4"),
        Case(
            "A formula's sign; too many marks",
            "-m v^2/2 | m v | 19.6 | 5",
            "slip 0 | correct 1 | correct 1 | review",
        ),
        Case(
            "Marks must be plain", "m v^2/2 | m v | 19.6 | 3/4", "correct 2 | correct 1 | correct 1 | review"
        ),
    ),
    "ramp": (
        Case(
            "A calculator in radians is charged once; −988 N is absurd",
            "154 | -988 | 30.9",
            "wrong 0 | follow-through 1 | follow-through 1",
        ),
        Case(
            "Sine and cosine changed places",
            "500 | 866 | 100",
            "wrong 0 | follow-through 2 | follow-through 1",
        ),
        Case("Two unrelated mistakes", "700 | 410 | 140", "wrong 0 | wrong 0 | follow-through 1"),
        Case("One sign convention, twice", "-866 | -500 | ", "slip 0 | follow-through 1 | blank 0"),
        Case(
            "A wrong checkpoint that an answer follows from",
            "700 | 500 | 140",
            "wrong 0 | correct 2 | follow-through 1",
        ),
    ),
    "pin": (
        Case("Single shear for double", "255 | 7.85 | 16.0", "wrong 0 | follow-through 2 | follow-through 2"),
        Case(
            "The same, at half marks",
            "255 | 7.85 | 16.0",
            "wrong 0 | follow-through 1 | follow-through 1",
            'follow_through = "50%"',
        ),
        Case(
            "A cause that fits one box changes nothing",
            "255 | 15.7 | 11.3",
            "wrong 0 | correct 2 | correct 2",
        ),
        Case(
            "20 kN used as 20 N; the second is not absurd",
            "0.127 | 15.7 | 0.357",
            "slip 1 | correct 2 | follow-through 2",
        ),
    ),
    "chain": (
        Case(
            "Three guesses earn nothing",
            "17 | 37 | 61 | | 115 | 345",
            "wrong 0 | wrong 0 | wrong 0 | blank 0 | follow-through 0 | follow-through 0",
        ),
        Case(
            "The same, with that rule off",
            "17 | 37 | 61 | | 115 | 345",
            "wrong 0 | wrong 0 | wrong 0 | blank 0 | follow-through 2 | follow-through 2",
            "earned_follow_through = false",
        ),
        Case(
            "Three wrong, less one right",
            "17 | 37 | 61 | 11 | 115 | 345",
            "wrong 0 | wrong 0 | wrong 0 | correct 1 | follow-through 1 | follow-through 1",
        ),
        Case(
            "Two wrong, less one right",
            "17 | 37 | 47 | | 101 | 303",
            "wrong 0 | wrong 0 | correct 1 | blank 0 | follow-through 2 | follow-through 2",
        ),
        Case(
            "A box under review may be the right one",
            "17 | 37 | 61 | 11 or 12 | 115 | 345",
            "wrong 0 | wrong 0 | wrong 0 | review | waiting | waiting",
        ),
        Case(
            "A blank between a mistake and its answer",
            "17 | 29 | 47 | 11 | | 279",
            "wrong 0 | correct 1 | correct 1 | correct 1 | follow-through 2 | follow-through 2",
        ),
        Case(
            "In a run of numbers, a lucky answer implies nothing",
            "263 | 264 | 265 | | 266 | 267",
            "wrong 0 | wrong 0 | wrong 0 | blank 0 | wrong 0 | correct 2",
        ),
        Case(
            "Doubling, though 290 is ten times the key",
            "145 | 290 | 580 | | | ",
            "wrong 0 | wrong 0 | wrong 0 | blank 0 | blank 0 | blank 0",
        ),
        Case(
            "From an absurd value",
            "0.07 | 29 | 47 | 11 | 76.07 | 228.2",
            "wrong 0 | correct 1 | correct 1 | correct 1 | follow-through 1 | follow-through 1",
        ),
        Case(
            "Repeating an absurd value",
            "1000000 | 29 | 47 | 11 | 1000004 | 1000005",
            "wrong 0 | correct 1 | correct 1 | correct 1 | follow-through 0 | wrong 0",
        ),
    ),
    "pump": (
        Case(
            "Possible values",
            "900 | 90 | 9 | 110",
            "wrong 0 | follow-through 2 | follow-through 2 | follow-through 2",
        ),
        Case(
            "Over 100%, and over `plausible`",
            "1250 | 125 | 12.5 | 145",
            "wrong 0 | follow-through 0 | follow-through 0 | follow-through 2",
        ),
        Case(
            "A sign that no key has",
            "-250 | -25 | -2.5 | -5",
            "wrong 0 | follow-through 0 | follow-through 0 | follow-through 1",
        ),
        Case("Under absolute zero", "-3500 | | | -330", "wrong 0 | blank 0 | blank 0 | follow-through 0"),
    ),
    "angles": (
        Case(
            "Other turns, to three figures",
            "325.2 | 359 | 126 | -19.2",
            "correct 1 | correct 1 | correct 1 | correct 1",
        ),
        Case(
            "Half a turn; too far; no period",
            "145.2 | 358 | 305.7 | 340.8",
            "wrong 0 | wrong 0 | correct 1 | wrong 0",
        ),
        Case(
            "Radians in a box for degrees, charged once",
            "-0.607 | -0.796 | -0.947 | -19.2",
            "slip 0 | correct 1 | follow-through 1 | correct 1",
        ),
        Case("A huge number is no angle", "1000000 | 1000001 | | ", "wrong 0 | wrong 0 | blank 0 | blank 0"),
    ),
    "acid": (
        Case("The exact quadratic, carried on", "0.01255 | 12.5", "correct 2 | correct 1"),
        Case("The same, with the checkpoint blank", " | 12.5", "implied 2 | correct 1"),
        Case("Between the two", "0.013 | 13.0", "wrong 0 | follow-through 1"),
    ),
}
