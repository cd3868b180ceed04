"""A small made-up class with something of every kind to review.

Its numbers are fixed, so the right answers can be worked by hand. In Q1, T = 20 kW / 100 rad/s = 200 N m and
F = T / 0.25 m = 800 N; every box is worth double its step, and `ways` is any two of three lines.
"""

import csv
import logging
import threading
from contextlib import contextmanager
from unittest.mock import patch

from PIL import Image, ImageDraw
from waitress.server import create_server
from waitress.wasyncore import close_all

from examwright.jobs.grading.grade import grade
from examwright.jobs.issuing.build import Options, build
from examwright.jobs.issuing.enrolment import Wanted
from examwright.jobs.reviewing import links
from examwright.jobs.reviewing.session import ReviewSession
from examwright.record import issued
from examwright.record.opening import reading
from examwright.scans.simulation.made_up import printed_page, save_scans, scan_filled
from examwright.web.instructor.review import make_review

TOKEN = "made-up-token"
MARKUP = "<img src=x onerror=alert(1)>"
NAMES = {"1001": "Student A", "1002": "Student B", "1003": MARKUP, "1004": "Student D", "2750": "Student E"}

DRUM = """
title = "Winch drum"
statement = "A drum of radius << r >> takes << P >> at << w >>."
[givens]
P = { value = 20, unit = "kW" }
w = { value = 100, unit = "rad/s" }
r = { value = 0.25, unit = "m" }
[steps.T]
label = "Torque"
formula = "P / w"
unit = "N*m"
marks = 1
[steps.F]
label = "Rope force"
formula = "T / r"
unit = "N"
marks = 1.5
slips = [{ formula = "T / (2 * r)", says = "Used the diameter." }]
[steps.ways]
label = "Two ways to lift more"
kind = "manual"
marks = 2
rubric = [
  { says = "More power.", marks = 1 },
  { says = "A lower speed.", marks = 1 },
  { says = "A smaller drum.", marks = 1 },
]
"""
ROPE = """
title = "Rope"
statement = "A rope of area << A >> carries << F >>."
[givens]
A = { value = 50, unit = "mm**2" }
F = { value = 5, unit = "kN" }
[symbols]
m = { range = "1..9", unit = "kg" }
v = { range = "1..9", unit = "m/s" }
[steps.stress]
label = "Stress"
formula = "F / A"
unit = "MPa"
marks = 2
[steps.energy]
label = "Kinetic energy of the load"
kind = "expression"
formula = "m * v**2 / 2"
unit = "J"
marks = 1
"""
EXAM = """
title = "Made-up test"
seed = "made-up"
[[question]]
problem = "drum.toml"
marks = 9
[[question]]
problem = "rope.toml"
"""


def build_exam(folder, wanted, settings="", *, more="", with_pdf=False):
    for name, text in {"drum.toml": DRUM, "rope.toml": ROPE, "exam.toml": settings + EXAM + more}.items():
        (folder / name).write_text(text, encoding="utf-8")
    build(folder / "exam.toml", folder / "exam", Options(wanted, with_pdf))
    return folder / "exam"


def write_table(file, *rows):
    with file.open("w", encoding="utf-8", newline="") as table:
        csv.writer(table).writerows(rows)
    return file


def sheet_of(exam, label, answers, replacements=None, *, page=1, seed=1):
    with reading(exam) as record:
        printing = next(paper for paper in issued.papers(record) if paper.label == label).printings[-1]
        layout = issued.layouts(record)[printing.layout]
    pdf = exam / "papers" / f"{label}.pdf"
    return scan_filled(pdf, printing.question_pages + 1, layout, answers, seed, replacements)[page - 1]


def without_code(exam, sheet):
    """As if its corner were torn off."""
    with reading(exam) as record:
        layout = next(iter(issued.layouts(record).values()))
    scale, (x, y, width, height) = sheet.width / layout.width, layout.code
    torn = sheet.copy()
    ImageDraw.Draw(torn).rectangle(
        [scale * mm for mm in (x - 5, y - 5, x + width + 5, y + height + 5)], "white"
    )
    return torn


def grade_pages(exam, name, *pages):
    save_scans(pages, exam.parent / name)
    grade(exam, [exam.parent / name])


def typed_class(folder, answers, settings=""):
    """`answers` has each student's T, F and stress. Nothing is printed, so it is quick."""
    roster = write_table(folder / "roster.csv", ("id", "name"), *((n, f"Student {n}") for n in answers))
    exam = build_exam(folder, Wanted(roster), settings)
    rows = ((student, *own, "") for student, own in answers.items())
    grade(
        exam,
        [write_table(folder / "typed.csv", ("student", "Q1.T", "Q1.F", "Q2.stress", "Q2.energy"), *rows)],
    )
    return exam


def loose_page():
    page = Image.new("L", (827, 1169), 250)
    for row in range(8):
        ImageDraw.Draw(page).line((80, 200 + 60 * row, 700 - 40 * row, 215 + 60 * row), 40, width=4)
    return page


def make_class(folder):
    """1001 has a crossed-out T and a formula, 1002 a wrong F, and 1003 typed answers that cannot be read.

    1004 signed in and has no sheet. 2750 sat the spare, and slipped in the last digit of their ID.
    """
    roster = write_table(folder / "roster.csv", ("id", "name"), *NAMES.items())
    exam = build_exam(folder, Wanted(roster, spares=1), with_pdf=True)
    right = {"Q1.T": "200", "Q1.F": "800", "Q2.stress": "100"}
    pages = [
        sheet_of(exam, "1001", right | {"Q1.T": "3x0", "Q1.F": "1200", "Q2.energy": "a formula"}),
        printed_page(exam / "papers" / "1002.pdf", 2),
        sheet_of(exam, "1002", right | {"Q1.F": "47"}),
        loose_page(),
        sheet_of(exam, "spare-01", right | {"student-id": "2751"}),
    ]
    save_scans(pages, folder / "scans.pdf")
    typed = write_table(
        folder / "typed.csv", ("student", *right, "Q2.energy"), ("1003", "200", "1,250", MARKUP, "")
    )
    present = write_table(folder / "present.csv", ("id",), ("1004",))
    grade(exam, [folder / "scans.pdf", typed], present)
    return exam


def results(exam, name):
    with (exam / "results" / name).open(encoding="utf-8-sig", newline="") as table:
        return list(csv.DictReader(table))


class Marker:
    """Someone who uses the page's addresses without a browser."""

    def __init__(self, app, name):
        self.client, self.headers = app.test_client(), {"X-Marker": name}
        self.client.get(f"/?token={TOKEN}").close()

    def get(self, path, **query):
        return self.client.get(f"/api/{path}", query_string=query, headers=self.headers).json

    def post(self, path, **body):
        return self.client.post(f"/api/{path}", json=body, headers=self.headers)

    def row(self, seat, target):
        """A box, a question or the total, as the student's own view has it."""
        student = self.get("student", seat=seat)
        rows = [student["total"], *(row for each in student["questions"] for row in (each, *each["boxes"]))]
        return next(row for row in rows if row["target"] == target)

    def history(self, seat):
        return [
            (each["target"], each["what"]) for each in reversed(self.get("student", seat=seat)["history"])
        ]

    def act(self, seat, target, verb, seen=None, **more):
        act = {"target": target, "seen": seen or self.row(seat, target)["seen"], "verb": verb, **more}
        return self.post("decisions", seat=seat, acts=[act])

    def mark(self, seat, target):
        row = self.row(seat, target)
        return row["code"], row["marks"]


def marker_of(exam, name="First"):
    return Marker(site_of(ReviewSession(exam)), name)


def site_of(session):
    with patch.object(links, "new_token", lambda: TOKEN):
        links.serve_on(session.folder, 0)
    return make_review(session)


@contextmanager
def serving(app):
    """Yields the port."""
    channels = {}
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(app, channels, host="127.0.0.1", port=0)
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield int(server.effective_port)
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(lambda: close_all(channels))
        thread.join()
