"""A made-up exam whose answers are easy to work by hand, and a class that has sat it.

In Q1, T = P / 200 and F = 4 T, for 2 marks each; a pin of 10, 12 or 16 mm is right (1 mark), and the hole is
twice the pin (1 mark). In Q2, A = 3 b for 3 marks, and the plate is `wide` (1 mark).
"""

from click.testing import CliRunner

from examwright.cli import main
from tests.support import classes

WINCH = """
title = "Winch"
statement = "A drum of radius << r >> takes << P >> at << N >>."
[givens]
P = { draw = "1001..9999 step 1", unit = "W" }
N = { value = 200, unit = "rad/s" }
r = { value = 0.25, unit = "m" }
[steps.T]
label = "Torque"
formula = "P / N"
unit = "N*m"
marks = 2
note = "Power is torque times speed."
slips = [{ formula = "2 * P / N", says = "Doubled $T$.", marks = 1 }]
[steps.F]
label = "Rope force"
formula = "T / r"
unit = "N"
marks = 2
[steps.pin]
label = "Pin"
kind = "design"
among = [8, 10, 12, 16]
accept = "pin >= 10[mm]"
unit = "mm"
marks = 1
[steps.hole]
label = "Hole"
formula = "2 * pin"
unit = "mm"
marks = 1
"""
PLATE = """
title = "Plate"
statement = "A << finish >> plate is << b >> by << t >>."
[givens]
b = { draw = "101..999 step 1", unit = "mm" }
t = { value = 3, unit = "mm" }
finish = { draw = ["rough", "smooth"] }
[steps.A]
label = "Area"
formula = "b * t"
unit = "mm**2"
marks = 3
[steps.shape]
label = "Shape"
kind = "choice"
options = ["wide", "square", "tall"]
formula = "'wide' if b > t else 'tall'"
marks = 1
"""


def moodle_export(folder, ids):
    """With an empty column called Test."""
    header = "First name,Last name,ID number,Test (Real),Last downloaded from this course\n"
    file = folder / "export.csv"
    file.write_text(header + "".join(f"Made-up,{each},{each},-,0\n" for each in ids), encoding="utf-8")
    return file


def say(*arguments, status=0):
    """All that a command prints."""
    result = CliRunner().invoke(main, list(map(str, arguments)))
    assert result.exit_code == status, result.output
    return result.output


class Class:
    def __init__(self, folder, ids, settings=""):
        self.home, self.folder = folder, folder / "exam"
        self.write_exam(settings)
        self.papers = classes.build(folder / "exam.toml", self.folder, ids)

    def write_exam(self, settings="", first="", winch=WINCH):
        """`first` holds more keys for Q1."""
        questions = f'[[question]]\nproblem = "winch.toml"\n{first}\n[[question]]\nproblem = "plate.toml"\n'
        exam = f'title = "Made-up test"\nseed = "made-up"\n{settings}\n{questions}'
        for name, text in {"exam.toml": exam, "winch.toml": winch, "plate.toml": PLATE}.items():
            (self.home / name).write_text(text, encoding="utf-8")

    def given(self, student, question, name):
        return self.papers[student][question].draw.givens[name]

    def first(self, student, times=1):
        """The answers to Q1 of a student whose torque is this many times the right one."""
        torque = times * self.given(student, "Q1", "P") / 200
        return {"Q1.T": torque, "Q1.F": 4 * torque, "Q1.pin": 10, "Q1.hole": 20}

    def second(self, student, times=1):
        return {"Q2.A": times * 3 * self.given(student, "Q2", "b"), "Q2.shape": "wide"}

    def right(self, student):
        return self.first(student) | self.second(student)

    def grade(self, sheets):
        say("grade", self.folder, classes.write_answers(self.home / "typed.csv", sheets))
