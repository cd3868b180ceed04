import json

import pytest

from examwright.record.comments import Comment, put
from examwright.record.opening import changing
from tests.support.course import Course
from tests.support.web.online import Served, verdicts


@pytest.fixture
def site(tmp_path):
    """After a paper exam, which 103 missed."""
    course = Course.at(tmp_path)
    course.build()
    course.hand_in("101", {"Q1.A": "500", "Q1.V": "3500", "Q2.v": course.right("101")["Q2.v"]})
    course.hand_in("102", course.right("102"))
    return Served(course)


def appeal(site, text, box="Q1.A"):
    return site.post("101", {"box": box, "text": text}, "?appeal")


def test_links_to_an_exam_that_may_be_for_paper_come_with_a_warning(tmp_path):
    course = Course.at(tmp_path)
    course.build()
    assert "no [online] table" in course.do("links", "--url", "https://example.edu").stderr
    assert "no marks to release" in course.do("release", status=1).stderr


def test_a_paper_exam_shows_and_takes_nothing_until_it_is_released(site):
    for student in ("101", "103"):
        assert "trolley" not in site.page(student)
        assert site.post(student, site.course.right(student)).status_code == 403
    assert [site.get("101", "/page/1").status_code, appeal(site, "Why?").status_code] == [404, 404]
    site.course.do("release")
    page = site.page("101")
    assert [each.split()[0] for each in verdicts(page)] == ["0/2", "3/3", "5/5"]
    assert all(each in page for each in ("8/10", "Worked solution", "/page/1"))
    assert "trolley" not in site.page("103")  # who may have still to sit it
    site.course.do("undo")
    assert "8/10" not in site.page("101")


def test_marks_can_be_released_without_the_solutions(site):
    site.course.do("release", "--no-solutions")
    page = site.page("101")
    assert "8/10" in page
    assert not any(each in page for each in ("Worked solution", "too small", "<mfrac>"))


def test_a_student_sees_their_own_script_and_comments_only(site, monkeypatch):
    monkeypatch.setattr("examwright.record.returned.picture", lambda record, page: b"page %d" % page)
    with changing(site.course.out, "review") as record:
        put(record, Comment("a", 1, 0.5, 0.5, "Check <b>this</b>", "Q1"))
    site.course.do("release")
    assert "Check &lt;b&gt;this" in site.get("101").text
    assert "Check" not in site.page("102")
    assert site.get("101", "/page/1").data == b"page 1"
    assert site.get("101", "/page/2").status_code == 404


def test_a_sheet_that_may_be_anothers_is_not_shown(site):
    site.course.hand_in("101", {"Q1.A": "4242"})
    site.course.do("release")
    assert "not ready yet" in site.page("101")
    assert "4242" not in site.page("101")
    assert site.get("101", "/page/3").status_code == 503


def test_an_appeal_is_listed_and_its_answer_goes_back(site):
    course = site.course
    course.do("release")
    assert [appeal(site, "My 5 is <i>a 3</i>.").status_code for _ in range(2)] == [303, 303]
    assert "already appealed" in appeal(site, "And another thing").text
    assert "not been answered" in site.page("101")
    assert "<i>" not in site.get("101").text
    assert "My 5" not in site.page("102")
    (matter,) = (
        each for each in json.loads(course.do("status", "--json").stdout)["matters"] if each["boxes"]
    )
    assert (matter["key"], "My 5 is" in matter["problem"]) == ("appeal:101:Q1.A", True)
    course.do("override", "101", "Q1.A", "--marks", "1")
    course.do("settle", "appeal:101:Q1.A", "--reply", "One mark for the method.")
    assert all(each in site.page("101") for each in ("One mark for the method.", "9/10"))
    assert course.open() == ["no-answers"]
    course.do("undo")
    assert "appeal:101:Q1.A" in course.open()


@pytest.mark.parametrize(("text", "box"), [(" ", "Q1.A"), ("Why?", "Q9.x"), ("x" * 2001, "Q1.A")])
def test_a_bad_appeal_is_refused(site, text, box):
    site.course.do("release")
    assert "was <strong>not</strong> sent" in appeal(site, text, box).text
    assert site.course.open() == ["no-answers"]


def test_a_box_takes_only_so_many_appeals(site):
    site.course.do("release")
    for number in range(3):
        assert appeal(site, f"Reason {number}").status_code == 303
        site.course.do("settle", "appeal")
    assert appeal(site, "One more").status_code == 409
