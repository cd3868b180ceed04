import io
import re
import shutil

import pytest
from PIL import Image

from examwright import limits
from examwright.record import online
from examwright.record.opening import changing
from tests.support.course import BOXES, SECOND, THIRD, Course
from tests.support.web.online import FUTURE, PAST, Served, photo, served


def test_a_page_has_the_students_own_numbers_and_boxes_and_no_key(tmp_path):
    site = served(tmp_path)
    page, givens = site.page("101"), site.course.givens()["101"]
    assert "Student 101" in page
    assert "Student 102" not in page
    assert re.findall(r'type="text" id="[^"]*" name="([^"]*)"', page) == list(BOXES)
    assert all(f"<mn>{givens[name]:g}</mn>" in page for name in "abst")
    assert site.course.right("101")["Q1.V"] not in page
    assert site.get("101").headers["Referrer-Policy"] == "no-referrer"


def test_a_submission_gets_a_receipt_and_the_marks_of_a_table(tmp_path):
    site, answers = served(tmp_path), {"Q1.A": "500", "Q1.V": "3.5 cm^3", "Q2.v": ""}
    shutil.copytree(site.course.home, tmp_path.with_suffix(".twin"))
    assert [site.post("101", answers, attempt="1").status_code for _ in range(2)] == [303, 303]
    assert site.page("101").count("Your receipt is") == 1
    assert "Not right" not in site.page("101")
    assert site.post("101", site.course.right("101")).status_code == 403
    assert site.totals() == {"101": 3, "102": "absent", "103": "absent"}
    twin = Course(tmp_path.with_suffix(".twin"))
    twin.type_in({"101": answers})
    assert twin.files()["results/marks.csv"] == site.course.files()["results/marks.csv"]
    assert "101 submitted online attempt 1" in site.course.do("history").stdout


def test_one_students_link_submits_only_for_them(tmp_path):
    site = served(tmp_path, more=THIRD)
    site.post("102", {"Q3.drawing": photo(), "Q2.v": "4242"}, save="draft")
    site.post("101", {"Q2.v": "1", "student": "102", "seat": "102"})
    assert site.totals() == {"101": "review", "102": "absent", "103": "absent"}
    assert "4242" not in site.page("101")
    assert [site.get(each, "/photo/Q3.drawing").status_code for each in ("101", "102")] == [404, 200]


def test_a_draft_is_kept_and_read_back_but_not_marked_and_text_stays_text(tmp_path):
    site = served(tmp_path)
    typed = {"Q1.A": "4 cm^2", "Q1.V": "1,250", "Q2.v": '"><script>'}
    read = site.post("101", typed, "/draft").json
    assert read["Q1.A"] == "Read as 400 mm^2"
    assert read["Q1.V"].startswith("This cannot be read")
    assert "><script>" not in site.get("101").text
    assert 'value="1,250"' in site.page("101")
    site.post("101", typed, save="draft")
    assert site.course.open() == ["no-answers"]
    assert "101  has a draft" in site.course.do("online", "--close").stdout
    assert site.course.open() == ["draft", "no-answers"]


def test_a_unit_that_the_student_must_give_is_not_told(tmp_path):
    site = served(tmp_path, edits=[("exam", "layout", 'unit_marks = "20%"\nlayout')])
    read = site.post("101", {"Q1.A": "4 kg", "Q1.V": "1,250 cm^3", "Q2.v": "36 km/h"}, "/draft").json
    assert (read["Q1.A"], read["Q2.v"]) == ("Read as 4", "Read as 36")
    assert read["Q1.V"] == "This cannot be read as it is: write one number, and then its unit."


def test_odd_text_reaches_the_results_as_text(tmp_path):
    site = served(tmp_path)
    site.post("101", {"Q1.A": "=cmd|' /C calc'!A0", "Q1.V": "\x00\x1b[2J\ufffe", "Q2.v": "\U0001f600"})
    assert site.totals()["101"] == "review"
    assert not site.course.marks("101", "written")["Q1.A"].startswith("=")


def test_a_revoked_link_stops_at_once_and_a_late_students_starts(tmp_path):
    site = served(tmp_path, "practice = true")
    old = site.links
    site.course.enrol("101", "102", "103", "104")
    site.course.build()
    site.relink("--revoke", "101")
    assert site.links["102"] == old["102"]
    for method, path in (("GET", ""), ("POST", ""), ("POST", "/draft"), ("GET", "/practice/Q1")):
        answer = site.client.open(old["101"] + path, method=method, data={"Q2.v": "1"})
        assert (answer.status_code, "101" in answer.text) == (404, False)
    assert "attempt 1 of 1" in site.page("101")
    assert "Student 104" in site.page("104")
    assert {site.client.get(path).status_code for path in ("/", "/s/", "/api/queue", "/exam.db")} == {404}


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ({}, "it has no answers"),
        ({"Q2.v": "1", "version": "other"}, "your numbers have changed"),
        ({"Q2.v": "1", "attempt": "2"}, "since that page was opened"),
        ({"Q2.v": "1" * 501}, "too long"),
    ],
)
def test_a_refused_submission_says_why_and_uses_no_attempt(tmp_path, form, said):
    site = served(tmp_path)
    assert said in site.post("101", form).text
    assert "attempt 1 of 1" in site.page("101")


def test_sizes_and_rates_have_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "POST_BYTES", 2000)
    monkeypatch.setattr(limits, "REQUESTS_A_MINUTE", 3)
    site = served(tmp_path)
    assert site.post("101", {"Q2.v": "1", "more": "x" * 2000}).status_code == 413
    assert 429 in [site.get("101").status_code for _ in range(7)]  # a new minute may begin among them
    assert "attempt 1 of 1" in site.page("102")


def test_a_submission_does_not_wait_for_the_record_and_is_not_forgotten(tmp_path):
    site = served(tmp_path)
    with changing(site.course.out, "regrade") as record:
        record.db.executescript("BEGIN EXCLUSIVE")  # which first commits
        assert site.post("101", site.course.right("101")).status_code == 303
        assert "Your receipt is" in site.page("101")
    assert "submission" in site.course.open()
    restored = Course(tmp_path / "restored")
    restored.out.mkdir(parents=True)
    shutil.copy(site.course.out / "exam.db", restored.out)
    online.copy_to(site.course.out, restored.out / "online.db")
    for course in (site.course, restored):
        course.do("grade")
        assert (course.totals()["101"], course.open()) == (10, ["no-answers"])


def test_undo_takes_back_no_submission(tmp_path):
    site, course = (own := served(tmp_path)), own.course
    site.post("101", course.right("101"))
    course.type_in({"103": course.right("103")})
    site.post("102", course.right("102"))
    assert site.totals() == {"101": 10, "102": 10, "103": 10}
    course.do("undo")
    assert course.totals() == {"101": 10, "102": 10, "103": "absent"}
    assert "they have receipts" in course.do("undo", "2", status=1).stderr


def test_a_submission_is_entered_though_an_older_online_file_was_put_back(tmp_path):
    site, file = served(tmp_path), tmp_path / "out" / "online.db"
    older = file.read_bytes()
    site.post("101", site.course.right("101"))
    site.totals()
    file.write_bytes(older)
    site.post("102", site.course.right("102"))
    assert site.totals() == {"101": 10, "102": 10, "103": "absent"}


def test_new_numbers_send_old_answers_to_a_person_and_bring_a_new_attempt(tmp_path):
    site = served(tmp_path)
    site.post("101", site.course.right("101"))
    site.course.build("--only", "101", "--redraw")
    assert site.totals()["101"] == "review"
    assert "attempt 2 of 2" in site.page("101")
    site.post("101", site.course.right("101"))
    assert site.totals()["101"] == 10


def test_a_photo_is_filed_with_its_question(tmp_path):
    site = served(tmp_path, more=THIRD)
    right = site.course.right("101")
    assert "could not be read" in site.post("101", right | {"Q3.drawing": (io.BytesIO(b"no"), "a.jpg")}).text
    site.post("101", right | {"Q3.drawing": photo(size=(3000, 2000))})
    assert site.totals()["101"] == "review"
    assert site.course.ask("SELECT student, question FROM filings") == [("101", "Q3")]
    assert Image.open(io.BytesIO(site.course.ask("SELECT image FROM pictures")[0][0])).size == (1800, 1200)
    site.course.do("override", "101", "Q3.drawing", "--marks", "4")
    assert site.course.totals()["101"] == 14


def test_a_photo_alone_leaves_the_other_boxes_blank(tmp_path):
    site = served(tmp_path, more=THIRD)
    site.post("101", {"Q3.drawing": photo()})
    site.totals()
    site.course.do("override", "101", "Q3.drawing", "--marks", "4")
    assert site.course.totals()["101"] == 4


def test_a_student_cannot_type_the_marks_of_a_drawing(tmp_path):
    site = served(tmp_path, more=THIRD)
    site.post("101", site.course.right("101") | {"Q3.drawing": "4"})
    assert site.totals()["101"] == "review"


def test_a_numbered_variant_is_answered_once_though_it_is_assigned_meanwhile(tmp_path):
    course = Course.at(tmp_path)
    course.build("--variants", "2")
    site = Served(course)
    site.post("001", course.right("001"))
    assert site.totals() == {"001": 10, "002": "absent"}
    course.do("assign", "001", "s7")
    site.relink()
    assert site.post("s7", {"Q2.v": "1"}).status_code == 403
    assert site.totals()["s7"] == 10


@pytest.mark.parametrize(
    ("times", "said"),
    [
        ("closes = 2027-02-08T23:59:00", "no time zone"),
        (f"opens = {FUTURE}\ncloses = {PAST}", "before it opens"),
    ],
)
def test_times_are_checked(tmp_path, times, said):
    course = Course.at(tmp_path)
    course.edit("exam", SECOND, f"{SECOND}[online]\n{times}\n")
    assert said in course.build(status=1).stderr
