import pytest

from tests.support.course import write_rows
from tests.support.web.online import FUTURE, PAST, served


def test_nothing_is_shown_or_taken_before_it_opens(tmp_path):
    site = served(tmp_path, f"opens = {FUTURE}\npractice = true")
    assert "opens at 2999-01-01 09:00:00 (UTC+01:00)" in site.page("101")
    assert "trolley" not in site.page("101")
    assert "trolley" not in site.post("101", {"Q2.v": "1"}).text
    assert site.post("101", {"Q2.v": "1"}, "/draft").status_code == 409
    assert site.get("101", "/practice/Q2").status_code == 404
    assert "not open online" in site.course.do("online", "--close", status=1).stderr
    site.course.do("online", "--open")
    assert "trolley" in site.page("101")


def test_a_late_post_is_refused_and_the_solution_comes_after_the_close(tmp_path):
    site = served(tmp_path, f"closes = {FUTURE}")
    site.post("101", {"Q2.v": site.course.right("101")["Q2.v"]})
    site.totals()
    assert not any(each in site.page("101") for each in ("Worked solution", "5/10", "Right"))
    site.course.edit("exam", FUTURE, PAST)
    site.course.build()
    assert all(each in site.page("101") for each in ("Worked solution", "5/10"))
    late = site.post("102", site.course.right("102"))
    assert (late.status_code, "receipt" in late.text) == (403, False)
    assert site.totals()["102"] == "absent"


def test_the_roster_extends_one_students_deadline(tmp_path):
    site = served(tmp_path, f"closes = {PAST}")

    def enrol(closes, status=0):
        rows = [("id", "name", "closes"), ("101", "A", ""), ("0102", "Student 102", closes)]
        write_rows(tmp_path / "roster.csv", rows)
        return site.course.build(status=status)

    assert "row 3" in enrol("10/02/2999", status=1).stderr
    assert "out of range" in enrol("9999-12-31", status=1).stderr
    assert "extends nothing" in enrol("1999-02-10").stderr
    enrol("2999-02-10")
    assert "closes at 2999-02-10 23:59:59 (UTC+01:00)" in site.page("102")
    assert [site.post(each, {"Q2.v": "1"}).status_code for each in ("101", "102")] == [403, 303]
    enrol("")
    site.totals()
    assert "Worked solution" in site.page("102")


def test_a_submission_after_the_solution_was_shown_is_held_back(tmp_path):
    site, course = (own := served(tmp_path)), own.course
    course.do("online", "--close")
    assert "Worked solution" in site.page("101")
    extended = course.do("online", "--extend", "101", "2999-01-01 12:00", "--extend", "102", "2999-01-01")
    assert "has been shown to 101." in extended.stderr
    for student in ("101", "102"):
        site.post(student, course.right(student))
    assert site.totals() == {"101": 10, "102": 10, "103": "absent"}
    assert course.open() == ["solution:101", "no-answers"]
    assert "after the solution" in course.gradebook().output
    course.do("settle", "solution:101")
    assert course.open()[0] == "no-answers"
    assert "2 of 3 students submitted" in course.do("online").stdout


def test_a_solution_waits_for_one_who_has_the_same_numbers_and_more_time(tmp_path):
    fixed = [
        ("trip", 'draw = "100..900 step 1"', "value = 777"),
        ("trip", 'draw = "11..39 step 1"', "value = 16"),
    ]
    site = served(tmp_path, f"closes = {PAST}", edits=fixed)
    site.course.do("online", "--extend", "102", FUTURE)
    assert (site.page("101").count("Worked solution"), "48.56" in site.page("101")) == (1, False)
    site.course.do("undo")
    assert (site.page("101").count("Worked solution"), "48.56" in site.page("101")) == (2, True)


@pytest.mark.parametrize("way_back", [("undo",), ("online", "--open")])
def test_closing_by_hand_can_be_taken_back(tmp_path, way_back):
    site = served(tmp_path)
    site.course.do("online", "--close")
    assert site.post("101", {"Q2.v": "1"}, "/draft").status_code == 409
    site.course.do(*way_back)
    assert site.post("101", {"Q2.v": "1"}).status_code == 303
