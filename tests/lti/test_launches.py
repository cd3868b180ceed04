"""One server takes all of these launches, as none but the good ones may change anything."""

import hmac
import json
import time
from urllib.parse import urlencode

import jwt
import pytest
import requests
from axe_playwright_python.sync_playwright import Axe
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from jwt.utils import base64url_encode
from playwright.sync_api import expect

from examwright.lti import lms as lms_module
from tests.support.course import rows_of
from tests.support.web.joined import joined_at
from tests.support.web.lms import CLAIM, CLIENT, GRADEBOOK, ISSUER, Visit, key, person


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    with joined_at(tmp_path_factory.mktemp("lti")) as joined:
        yield joined


@pytest.fixture
def joined(served):
    yield served
    assert served.course.ask("SELECT count(*) FROM students") == [(3,)]


def test_a_launch_leads_to_the_students_own_link(joined):
    links = {row["student"]: row["link"] for row in rows_of(joined.course.out / "links.csv")}
    assert [joined.link(person(each)) for each in (101, 102, 101)] == [*map(links.get, ("101", "102", "101"))]


@pytest.mark.parametrize(
    "claims",
    [
        {"aud": [CLIENT], "azp": CLIENT},
        {"iat": 30},  # the LMS's clock is fast
        {f"{CLAIM}roles": ["Learner"]},
        {f"{CLAIM}lis": {"person_sourcedid": None}, "email": None, "name": None},  # known by now
    ],
    ids=str,
)
def test_what_the_specification_allows_is_taken(claims, joined):
    assert joined.link(person(101)) == joined.link(person(101) | from_now(claims))


def from_now(claims):
    return {k: int(time.time()) + v if k in ("iat", "exp") and v else v for k, v in claims.items()}


@pytest.mark.parametrize(
    ("claims", "why"),
    [
        ({"iss": "https://other.example.edu"}, "issuer"),
        ({"iss": ISSUER[:-4]}, "issuer"),
        ({"aud": "client-2"}, "Audience"),
        ({"aud": None}, '"aud"'),
        ({"aud": [CLIENT, "client-2"], "azp": CLIENT}, "another tool"),
        ({"azp": "client-2"}, "another tool"),
        ({"exp": -120}, "expired"),
        ({"exp": None}, '"exp"'),
        ({"iat": None}, '"iat"'),
        ({"iat": 600, "exp": 660}, "not yet valid"),
        ({"iat": -3600, "exp": 3600}, "too old"),
        ({"nonce": "of my own"}, "nonce"),
        ({"nonce": None}, "nonce"),
        ({"sub": None}, "sub"),
        ({f"{CLAIM}version": "1.1"}, "version"),
        ({f"{CLAIM}message_type": "LtiDeepLinkingRequest"}, "message_type"),
        ({f"{CLAIM}resource_link": {}}, "resource_link"),
        ({f"{CLAIM}roles": None}, "roles"),
        ({f"{CLAIM}roles": []}, "not a student"),
        (person(900, "membership#Mentor"), "not a student"),
        (person(900, "institution/person#Learner"), "not a student"),
        (person(900, "institution/person#Instructor"), "not a student"),
        ({f"{CLAIM}deployment_id": "deployment-2"}, "from the activity"),
        ({f"{CLAIM}resource_link": {"id": "last week's"}}, "from the activity"),
    ],
    ids=lambda each: str(each).replace(CLAIM, "")[-60:],
)
def test_a_signed_launch_with_a_wrong_claim_gets_nothing(claims, why, joined):
    answer = joined.launch(person(900) | from_now(claims))
    assert (answer.status_code, answer.headers.get("Location")) == (403, None)
    assert any(why in each for each in joined.troubles)  # each trouble is told only once


def test_a_replayed_launch_gets_nothing_even_with_its_cookie_and_after_a_restart(joined):
    visit = Visit(joined.lms)
    token = visit.token(person(101))
    assert visit.post(token).status_code == 303
    assert joined.is_refused(visit.post(token), "used before")
    joined.serve()
    assert joined.is_refused(visit.post(token), "used before")


def test_a_launch_is_good_only_in_the_browser_that_began_it(joined):
    theirs, mine = Visit(joined.lms), Visit(joined.lms)
    token = theirs.token(person(101))
    assert joined.is_refused(mine.post(token), "nonce")
    mine.state = theirs.state
    assert joined.is_refused(mine.post(token), "state")
    mine.cookie = f"{theirs.cookie.partition('=')[0]}={theirs.nonce}"
    assert mine.post(token).status_code == 403
    assert theirs.post(token).status_code == 303


def unsigned(header, claims):
    return b".".join(base64url_encode(json.dumps(each).encode()) for each in (header, claims))


def with_the_public_key_as_a_password(claims):
    pem = key("first").public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    text = unsigned({"alg": "HS256", "kid": "first"}, claims)
    return text + b"." + base64url_encode(hmac.digest(pem, text, "sha256"))


def with_anothers_signature(claims):
    header, _, signature = jwt.encode(claims | person(102), key("first"), "RS256", {"kid": "first"}).split(
        "."
    )
    return f"{header}.{base64url_encode(json.dumps(claims).encode()).decode()}.{signature}"


FORGERIES = {
    "another key": lambda claims: jwt.encode(claims, key("mine"), "RS256", {"kid": "first"}),
    "another key with no name": lambda claims: jwt.encode(claims, key("mine"), "RS256"),
    "an unknown key": lambda claims: jwt.encode(claims, key("mine"), "RS256", {"kid": "mine"}),
    "no signature": lambda claims: unsigned({"alg": "none", "kid": "first"}, claims) + b".",
    "a list for a name": lambda claims: unsigned({"alg": "RS256", "kid": []}, claims) + b".AAAA",
    "the public key": with_the_public_key_as_a_password,
    "edited": with_anothers_signature,
    "rubbish": lambda claims: "ü.ü.ü",
    "nothing": lambda claims: "",
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_forged_launch_gets_nothing(forgery, joined):
    visit = Visit(joined.lms)
    claims = joined.lms.claims(visit.nonce, person(101))
    answer = visit.post(FORGERIES[forgery](claims))
    assert (answer.status_code, answer.headers.get("Location")) == (403, None)
    assert visit.post(joined.lms.sign(claims)).status_code == 303  # so only the signature was wrong


def test_a_new_key_is_fetched_but_not_for_each_forgery(joined, monkeypatch):
    joined.link(person(101))
    monkeypatch.setattr(lms_module, "_SOONEST", 3600)
    fetches, joined.lms.key_name = joined.lms.key_fetches, "second"
    assert joined.launch(person(101)).status_code == 403
    assert joined.lms.key_fetches == fetches
    monkeypatch.setattr(lms_module, "_SOONEST", -1)
    for joined.lms.key_name in ("second", "first"):
        joined.link(person(101))


@pytest.mark.parametrize(
    "change", [{"iss": "https://other.example.edu"}, {"client_id": "2"}, {"login_hint": ""}]
)
def test_a_login_for_another_lms_or_tool_goes_nowhere(change, joined):
    form = joined.lms.login_form() | change
    answer = requests.get(f"{joined.lms.tool}/lti/login", form, allow_redirects=False, timeout=30)
    assert (answer.status_code, answer.headers.get("Set-Cookie")) == (403, None)


def test_a_teacher_gets_no_paper_but_is_told_how_things_stand(joined):
    teacher = person(900, "membership#Instructor")
    assert "is ready" in joined.launch(teacher).text
    assert "no gradebook column" in joined.launch(teacher | {GRADEBOOK: None}).text
    page = joined.launch(teacher | {f"{CLAIM}resource_link": {"id": "<b>"}}).text
    assert "activities = [&#34;activity-1&#34;, &#34;&lt;b&gt;&#34;]" in page


def test_only_the_public_half_of_the_key_is_served(joined):
    (published,) = requests.get(f"{joined.lms.tool}/lti/keys", timeout=30).json()["keys"]
    assert set(published) == {"kty", "n", "e", "kid", "alg", "use"}


def test_in_a_browser_a_launch_from_a_frame_opens_the_paper_in_a_window_of_its_own(browser, joined):
    joined.lms.visitor = person(103)
    page = browser.new_context(viewport={"width": 390, "height": 800}).new_page()
    page.goto(f"{joined.lms.url}/course")
    with page.context.expect_page() as opened:
        page.frame_locator("iframe").get_by_role("link", name="Open it").click()
    expect(opened.value.get_by_text("Student 103")).to_be_visible(timeout=30_000)
    assert page.context.cookies() == []
    joined.lms.visitor = person(900, "membership#Instructor") | {f"{CLAIM}deployment_id": "d" * 60}
    page.goto(f"{joined.lms.tool}/lti/login?{urlencode(joined.lms.login_form())}")
    expect(page.get_by_text("put these two lines")).to_be_visible(timeout=30_000)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert Axe().run(page).response["violations"] == []
