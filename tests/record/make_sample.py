"""Stores a made-up exam's record in today's format: `python -m tests.record.make_sample`.

A sample that has been released is never made again.
"""

import os
import shutil
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw

from examwright.grader.collating.returns import Filing
from examwright.record import issued, returned, schema
from examwright.record.opening import changing, reading
from examwright.scans.simulation.made_up import save_scans, scan_filled
from tests.support.course import SECOND, THIRD, Course, write_rows
from tests.support.web.online import FUTURE, Served, photo

SAMPLES = Path(__file__).with_name("samples")


def scan(course, paper, answers):
    """The paper's answer sheet in made-up handwriting, and an extra sheet that has no code."""
    with reading(course.out) as record:
        printing = next(each for each in issued.papers(record) if each.label == paper).printings[-1]
        layout = issued.layouts(record)[printing.layout]
    pages = scan_filled(
        course.out / "papers" / f"{paper}.pdf", printing.question_pages + 1, layout, answers, 1
    )
    extra = Image.new("L", pages[0].size, 255)
    ImageDraw.Draw(extra).rectangle((300, 300, 1200, 700), outline=0, width=6)
    save_scans([*pages, extra], course.home / "scans.pdf")
    return course.home / "scans.pdf"


def sit(course):
    """101 is scanned, 102 sat a spare, 103 is corrected by hand, 104 only signed in, and 105 is absent."""
    course.edit("exam", SECOND, f"{SECOND}{THIRD}[online]\nattempts = 2\n")
    course.edit("trip", "s / t", "s / (3 * t)")
    course.build("--spares", "1", pdf=True)
    course.do("assign", "spare-01", "102")
    typed = {
        "101": {"Q3.drawing": "4"},
        "102": course.right("spare-01") | {"Q3.drawing": "1"},
        "103": {"Q1.A": "500", "Q1.V": "3500", "Q2.v": "1", "Q3.drawing": "0"},
    }
    present = write_rows(course.home / "present.csv", [["id"], ["101"], ["102"], ["103"], ["104"]])
    course.do("grade", course.table(typed), scan(course, "101", course.right("101")), "--present", present)
    with changing(course.out, "review") as record:
        returned.add_filing(record, 2, Filing("101", "Q3"))
    course.do("override", "101", "Q1.V", "--written", course.right("101")["Q1.V"])
    course.do("override", "103", "Q2.v", "--written", course.right("103")["Q2.v"])
    course.do("override", "103", "Q1.A", "--marks", "0.5", "--note", "Right method")
    course.edit("trip", "s / (3 * t)", "s / t")
    course.do("regrade")
    course.do("grade", course.table(typed | {"105": {"Q2.v": "1"}}))
    course.do("undo")


def answer_online(course):
    """107 makes two attempts, of which the first is the better, and appeals twice. 108's is not taken in."""
    site = Served(course)
    site.post("107", course.right("107") | {"Q1.A": "", "Q3.drawing": photo()})
    site.post("107", {"Q2.v": "1"})
    site.totals()
    course.do("override", "107", "Q3.drawing", "--marks", "3")
    course.do("online", "--extend", "108", FUTURE)
    course.do("release")
    site.page("107")
    for box in ("Q3.drawing", "Q2.v"):
        site.post("107", {"box": box, "text": "A made-up appeal."}, "?appeal")
    course.do("settle", "appeal:107:Q3.drawing", "--reply", "A made-up reply.")
    course.do("report")
    site.post("108", course.right("108"))


if __name__ == "__main__":
    os.environ["LOGNAME"] = "instructor"
    name = f"format-{schema.latest_version()}"
    with tempfile.TemporaryDirectory() as home:
        sample = Course.at(Path(home), ["101", "102", "103", "104", "105", "107", "108"])
        sit(sample)
        answer_online(sample)
        shutil.copyfile(sample.out / "online.db", SAMPLES / f"{name}-online.db")
        shutil.copyfile(sample.out / "exam.db", SAMPLES / f"{name}.db")
        shutil.copyfile(sample.out / "results" / "marks.csv", SAMPLES / f"{name}-marks.csv")
