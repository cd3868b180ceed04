import pytest

from tests.support.web.reviewing import TOKEN

EVERY_KIND_OF_ADDRESS = ("/", "/static/js/main.js", "/api/class", "/api/picture/1", "/no-such-thing")


@pytest.mark.parametrize("query", ["", "?token=", "?token=made-up-toke", "?token=é"])
def test_nothing_is_served_without_the_token(app, query):
    for address in EVERY_KIND_OF_ADDRESS:
        refusal = app.test_client().get(address + query)
        assert refusal.status_code == 403
        assert "Set-Cookie" not in refusal.headers
        assert "Student A" not in refusal.text


def test_the_link_sets_a_cookie_that_scripts_and_other_sites_cannot_use(app):
    client = app.test_client()
    with client.get(f"/?token={TOKEN}") as page:
        assert "HttpOnly" in page.headers["Set-Cookie"]
        assert "SameSite=Strict" in page.headers["Set-Cookie"]
        assert "default-src 'none'" in page.headers["Content-Security-Policy"]
        assert "unsafe" not in page.headers["Content-Security-Policy"]
    assert client.get("/api/class").status_code == 200


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:8000"}, 200),
        ({"Host": "localhost:9999", "Origin": "http://localhost:9999"}, 200),  # a tunnel's own port
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "example.org"}, 403),
        ({"Host": "localhost.example.org"}, 403),
        ({"Host": "127.0.0.1.example.org:8000"}, 403),
        ({"Origin": "http://example.org"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:8000", "Origin": "http://localhost:3000"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_only_loopback_hosts_and_the_pages_own_origin_are_answered(app, headers, status):
    assert app.test_client().get(f"/api/class?token={TOKEN}", headers=headers).status_code == status


def test_the_link_may_be_followed_from_an_email(app):
    with app.test_client().get(f"/?token={TOKEN}", headers={"Sec-Fetch-Site": "cross-site"}) as page:
        assert page.status_code == 200


def test_a_decision_from_another_origin_or_from_nobody_is_not_stored(marker):
    for headers, status in (({"X-Marker": "First", "Origin": "http://example.org"}, 403), ({}, 400)):
        seen = marker.row("1002", "Q1.F")["seen"]
        body = {"seat": "1002", "acts": [{"target": "Q1.F", "seen": seen, "verb": "give", "text": "3"}]}
        assert marker.client.post("/api/decisions", json=body, headers=headers).status_code == status
    assert marker.mark("1002", "Q1.F") == ("wrong", "0")


def test_a_bad_request_gets_a_plain_refusal(marker):
    def send(data, kind="application/json"):
        return marker.client.post("/api/decisions", data=data, content_type=kind, headers=marker.headers)

    assert send("{").status_code == 400
    assert send('{"seat": "1002", "acts": 3}').status_code == 400
    assert send('{"seat": "1002", "acts": []}').status_code == 400
    assert send("seat=1002", "text/plain").status_code == 415
    assert send(" " * 2_000_000).status_code == 413
    assert marker.post("assignments", paper=10**30, seen=0, student="1001").status_code == 400
    assert "no scanned page" in marker.get(f"picture/{10**30}")["error"]
    assert "cannot be found" in marker.get("picture/4", box="Q1.T")["error"]
    assert "no student" in marker.get("student", seat="nobody")["error"]
    assert "no question" in marker.get("scripts", question="Q9")["error"]
