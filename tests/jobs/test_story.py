"""An exam from start to finish, with a wrong formula found only after the marks are out."""

import pytest

from tests.support.course import rows_of, write_rows
from tests.support.printing import text_of


@pytest.mark.usefixtures("one_core")
def test_build_grade_override_mend_regrade_report_and_fill_the_gradebook(course):
    course.enrol("101", "102", "103", "104")
    course.edit("trip", "s / t", "s / (3 * t)")
    course.build(pdf=True)
    paper, speed = (course.out / "papers" / "101.pdf").read_bytes(), course.right("101")["Q2.v"]
    assert speed not in text_of(course.out / "keys" / "101.pdf")

    unsure = course.right("103") | {"Q1.V": "12 or 13"}
    course.type_in({"101": course.right("101"), "102": course.right("102") | {"Q1.V": "1"}, "103": unsure})
    course.do("override", "102", "Q1.V", "--marks", "1.5", "--note", "Sound method")
    assert course.totals() == {"101": 5, "102": 3.5, "103": "review", "104": "absent"}

    course.edit("trip", "s / (3 * t)", "s / t")
    assert "Marks changed for 3 students" in course.do("regrade").stdout
    assert course.totals() == {"101": 10, "102": 8.5, "103": "review", "104": "absent"}
    assert speed in text_of(course.out / "keys" / "101.pdf")
    assert (course.out / "papers" / "101.pdf").read_bytes() == paper

    course.do("report")
    assert "Sound method" in text_of(course.out / "results" / "feedback" / "102.pdf")
    assert "Q2.v" in (course.out / "results" / "report.html").read_text(encoding="utf-8")

    export = [("First name", "Last name", "ID number", "Email address", "Quiz (Real)")]
    export += (("Student", id, id, f"{id}@example.org", "-") for id in ("101", "102", "103", "104"))
    filled = course.home / "filled.csv"
    course.do(
        "gradebook", write_rows(course.home / "moodle.csv", export), "--column", "Quiz", "--out", filled
    )
    scores = {row["ID number"]: row["Quiz (Real)"] for row in rows_of(filled)}
    assert {id: score for id, score in scores.items() if score not in ("", "-")} == {
        "101": "10",
        "102": "8.5",
    }
