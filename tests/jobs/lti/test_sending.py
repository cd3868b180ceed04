import json
from datetime import datetime

import pytest

from examwright.jobs.lti import sending
from examwright.jobs.online import control
from tests.support.web.joined import joined_at, soon
from tests.support.web.lms import CLAIM, GRADEBOOK, SCOPE, person


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    monkeypatch.setattr(sending, "PAUSE", 0.05)


@pytest.fixture
def joined(tmp_path):
    with joined_at(tmp_path) as joined:
        yield joined


def problems(joined):
    matters = json.loads(joined.course.do("status", "--json").stdout)["matters"]
    return " ".join(each["problem"] for each in matters if each["key"].startswith("stale:lms"))


def test_the_gradebook_follows_each_attempt_a_regrade_and_an_undo(joined):
    course, lms, right = joined.course, joined.lms, joined.course.right("101")
    joined.link(person(102))  # who only looks
    joined.submit(101, {"Q2.v": right["Q2.v"]})
    assert soon(lambda: lms.score(101) == 5)
    joined.submit(101, right)
    assert soon(lambda: lms.score(101) == 10)
    course.edit("trip", "s / t", "3 * s / t")
    course.do("regrade")
    assert soon(lambda: lms.score(101) == 5)
    course.do("undo")
    assert soon(lambda: lms.score(101) == 10)
    assert [post.get("scoreGiven") for post in lms.posts] == [5, 10, 5, 10]
    last = lms.posts[-1]
    assert (last["scoreMaximum"], last["gradingProgress"]) == (10, "FullyGraded")
    assert datetime.fromisoformat(last["submission"]["submittedAt"]) < datetime.fromisoformat(
        last["timestamp"]
    )
    assert soon(lambda: problems(joined) == "")
    assert joined.troubles == []


def test_no_total_goes_before_the_close_or_while_a_person_has_yet_to_mark(tmp_path):
    with joined_at(tmp_path, "attempts = 1", with_sketch=True) as joined:
        course, lms = joined.course, joined.lms
        joined.submit(101, course.right("101"))
        assert soon(lambda: lms.score(101) == "PendingManual")
        course.do("override", "101", "Q3.drawing", "--marks", "3")
        assert course.totals()["101"] == 13
        assert "took 0 scores" in course.do("lti", "--send").stdout
        control.close_now(course.out)
        assert soon(lambda: lms.score(101) == 13)
        course.type_in({"101": course.right("101") | {"Q2.v": "see my sheet"}})
        assert course.totals()["101"] == "review"
        assert soon(lambda: lms.score(101) == "PendingManual")


def test_marks_wait_out_a_failing_lms_a_lost_token_and_a_restart(joined):
    lms = joined.lms
    lms.refusal = lambda score: 503
    joined.submit(101, joined.course.right("101"))
    assert soon(lambda: len(lms.posts) >= 3)
    assert "out of date for 101: localhost answered 503" in problems(joined)
    assert len(joined.troubles) == 1
    joined.serve()
    lms.access_tokens.clear()
    lms.refusal = lambda score: None
    assert soon(lambda: lms.score(101) == 10)
    assert soon(lambda: problems(joined) == "")


def test_one_student_whom_the_lms_refuses_holds_up_nobody_else(joined):
    joined.lms.refusal = lambda score: 422 if score["userId"] == "user-101" else None
    for each in (101, 102):
        joined.submit(each, joined.course.right(str(each)))
    assert soon(lambda: joined.lms.score(102) == 10)
    assert soon(lambda: any("the mark of 101" in each for each in joined.troubles))


@pytest.fixture
def idle(tmp_path, monkeypatch):
    """The server sends nothing, so that only the command does."""
    monkeypatch.setattr(sending, "PAUSE", 3600)
    with joined_at(tmp_path) as joined:
        joined.link(person(101))
        joined.course.type_in({"101": joined.course.right("101")})
        yield joined


def test_a_post_that_failed_but_was_taken_is_put_right(idle):
    course, lms = idle.course, idle.lms
    assert "took 1 score" in course.do("lti", "--send").stdout
    lms.refusal = lambda score: lms.gradebook.update({("7", "user-101"): score}) or 504
    course.do("override", "101", "Q2", "--marks", "1")
    assert "504" in course.do("lti", "--send", status=1).stderr
    assert lms.score(101) == 6
    lms.refusal = lambda score: None
    course.do("undo")
    course.do("lti", "--send")
    assert lms.score(101) == 10


def test_a_mark_is_taken_back_with_the_answers(idle):
    idle.course.do("lti", "--send")
    idle.course.do("undo")
    idle.course.do("lti", "--send")
    assert [post["gradingProgress"] for post in idle.lms.posts] == ["FullyGraded", "NotReady"]


def test_an_lms_with_an_audience_of_its_own_and_a_second_activity(idle):
    course, lms = idle.course, idle.lms
    lms.audience = "https://api.example.edu/auth"
    assert "invalid_client" in course.do("lti", "--send", status=1).stderr
    idle.set(token_audience=lms.audience, activities=["activity-1", "activity-2"])
    column = {"scope": [SCOPE], "lineitem": f"{lms.url}/columns/8/lineitem?type_id=3"}
    idle.link(person(101) | {f"{CLAIM}resource_link": {"id": "activity-2"}, GRADEBOOK: column})
    course.do("lti", "--send")
    assert (lms.score(101), lms.score(101, "8")) == (10, 10)
    idle.set(activities=["activity-2"])
    course.do("override", "101", "Q2", "--marks", "1")
    course.do("lti", "--send")
    assert (lms.score(101), lms.score(101, "8"), problems(idle)) == (10, 6, "")


def test_status_names_those_whose_marks_have_nowhere_to_go(idle):
    course = idle.course
    idle.link(person(102) | {GRADEBOOK: None})
    course.type_in({each: course.right(each) for each in ("102", "103")}, "more.csv")
    assert "the mark of 102" in course.do("lti", "--send", status=1).stderr
    assert "out of date for 102: the LMS gave no secure address" in problems(idle)
    assert "no mark for 103, who never came in" in problems(idle)
