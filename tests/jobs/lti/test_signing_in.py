import os
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from examwright.lti import settings
from tests.support.course import Course, write_rows
from tests.support.web.joined import joined_at, soon
from tests.support.web.lms import CLAIM, Visit, person


@pytest.fixture
def joined(tmp_path):
    with joined_at(tmp_path) as joined:
        yield joined


def students(joined):
    return [id for (id,) in joined.course.ask("SELECT id FROM students ORDER BY id")]


def test_a_newcomer_is_issued_one_paper_however_often_they_click(joined):
    visits = [Visit(joined.lms) for _ in range(3)]
    tokens = [visit.token(person(900, name="Zoë <b>")) for visit in visits]
    with ThreadPoolExecutor() as pool:
        (link,) = {answer.headers["Location"] for answer in pool.map(Visit.post, visits, tokens)}
    page = requests.get(link, timeout=30).text
    assert "Zoë &lt;b&gt;" in page
    assert students(joined) == ["101", "102", "103", "900"]
    joined.course.build()
    assert f"{joined.course.givens()['900']['s']:g}" in page
    joined.submit(900, joined.course.right("900"))
    assert soon(lambda: joined.lms.score(900) == 10)


def test_whoever_is_in_doubt_gets_no_paper_and_the_instructor_is_told(joined):
    lis = f"{CLAIM}lis"
    rows = [("id", "name", "email"), *((id, f"Student {id}", f"{id}@example.edu") for id in (101, 102, 103))]
    write_rows(joined.course.home / "roster.csv", rows)
    joined.course.build()
    joined.link(person(101))
    doubts = {
        "whose paper another account has opened": person(101, sub="a second account"),
        "fits the students 102, 103": person(102, email="103@example.edu"),
        "may be 102, but the id differs": person(900, email="102@EXAMPLE.edu"),
        "may be 103, but the id differs": person(900, name="103, student"),
        "came with no id": person(900) | {lis: None},
    }
    for why, visitor in doubts.items():
        assert joined.is_refused(joined.launch(visitor), why), joined.troubles
    joined.set(identify_by="email", enrol=False)
    assert joined.is_refused(joined.launch(person(900)), "is not on the roster")
    assert joined.is_refused(joined.launch(person(900) | {lis: {"person_sourcedid": "102"}}), "email differs")
    assert students(joined) == ["101", "102", "103"]


def test_an_account_keeps_its_paper_when_its_id_is_edited_in_the_lms(joined):
    assert joined.link(person("0101")) == joined.link(person(102, sub="user-0101"))


def test_a_paper_that_the_wrong_account_opened_can_be_taken_back(joined):
    wrong = joined.link(person(101, sub="an impostor"))
    joined.course.do("lti", "--forget", "101")
    assert requests.get(wrong, timeout=30).status_code == 404
    assert "Student 101" in requests.get(joined.link(person(101)), timeout=30).text


def test_a_newcomer_whose_enrolment_was_undone_is_enrolled_again(joined):
    joined.link(person(900))
    joined.course.do("undo")
    assert "Student 900" in requests.get(joined.link(person(900)), timeout=30).text


def test_an_lms_whose_keys_cannot_be_had_lets_nobody_in(joined):
    joined.set(keys_url=f"{joined.lms.url}/course")
    assert joined.launch(person(101)).status_code == 503
    assert "keys_url" in joined.troubles[-1]


@pytest.fixture
def course(tmp_path):
    course = Course.at(tmp_path)
    course.build()
    return course


def test_setting_up_again_keeps_the_key_and_what_was_filled_in(course):
    said = course.do("lti", "--url", "https://example.edu/quiz/").stdout
    assert "https://example.edu/quiz/lti/login" in said
    assert "issuer, client_id, login_url, keys_url, token_url" in said
    file, key = course.out / "lti.toml", (course.out / "lti-key.pem").read_bytes()
    assert os.name == "nt" or (course.out / "lti-key.pem").stat().st_mode & 0o077 == 0
    file.write_bytes(file.read_bytes().replace(b'client_id = ""', b'client_id = " 12 "  # mine'))
    course.do("lti", "--url", "https://example.edu/other")
    now = settings.read_settings(course.out)
    assert (now.url, now.client_id, now.identify_by) == ("https://example.edu/other", "12", "id")
    assert b"# mine" in file.read_bytes()
    assert (course.out / "lti-key.pem").read_bytes() == key


def test_what_is_wrong_with_the_set_up_is_named(course, monkeypatch):
    assert "--url URL" in course.do("lti", status=1).stderr
    assert "secure" in course.do("lti", "--url", "http://example.edu", status=1).stderr
    course.do("lti", "--url", "https://example.edu")
    file = course.out / "lti.toml"
    file.write_bytes(file.read_bytes().replace(b'keys_url = ""', b'keys_url = "http://example.edu/keys"'))
    assert "lti.toml:7: keys_url is not a secure address" in course.do("lti", status=1).stderr
    monkeypatch.setattr(settings, "find_spec", lambda name: None)
    assert "needs the lti extra" in course.do("lti", status=1).stderr
    assert "needs the lti extra" in course.do("serve", "--port", "0", status=1).stderr


def test_with_no_roster_each_visitor_gets_a_paper_even_if_the_lms_shares_no_names(tmp_path):
    with joined_at(tmp_path, building=("--variants", 1)) as joined:
        nameless = dict.fromkeys(("name", "email", f"{CLAIM}lis"))
        links = {joined.link(person(number) | nameless) for number in (1, 2, 1)}
        assert [requests.get(link, timeout=30).status_code for link in links] == [200, 200]
        assert len(students(joined)) == 2
