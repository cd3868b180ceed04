"""Who can reach what in the app, and what it does with files."""

import io
import os
import re
import shutil
import sqlite3
import zipfile
from contextlib import ExitStack, closing
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner

from examwright.cli import main
from examwright.web.instructor.app.messages import shown
from tests.support.classes import run
from tests.support.web.app import app_of
from tests.support.web.reviewing import TOKEN, typed_class

URL = "https://exams.example.org"
API = "/api/exams/exam"


@pytest.fixture(scope="module")
def graded_class(tmp_path_factory):
    return typed_class(tmp_path_factory.mktemp("typed"), {"1": ("200", "47", "100")})


@pytest.fixture
def app(exam):
    shutil.copytree(exam, exam.parent / "other")
    with ExitStack() as offices:
        yield app_of(exam.parent, offices, URL)


@pytest.fixture
def owner(app):
    client = app.test_client()
    client.get(f"/?token={TOKEN}").close()
    return client


def link_for(owner, name):
    (marker,) = owner.post(f"{API}/markers", json={"name": name, "has_link": True}).json["markers"]
    assert marker["link"].startswith(f"{URL}/exams/exam/mark/?token=")
    return urlsplit(marker["link"])


def test_a_markers_link_marks_under_their_name_and_is_refused_on_every_other_route(app, owner):
    link, client = link_for(owner, "Marker B"), app.test_client()
    client.get(f"{link.path}?{link.query}").close()
    seen = client.get(f"{link.path}api/student?seat=1").json["total"]["seen"]
    body = {"seat": "1", "acts": [{"target": "total", "seen": seen, "verb": "give", "text": "7"}]}
    assert (
        client.post(f"{link.path}api/decisions", json=body, headers={"X-Marker": "Not me"}).status_code == 200
    )
    assert owner.get(f"{API}/history").json["commands"][0]["who"] == "Marker B"

    tried = 0
    for rule in app.url_map.iter_rules():
        exam = "other" if rule.endpoint.startswith("marking.") else "exam"
        address = re.sub(r"<[^>]*>", "1", rule.rule.replace("<exam>", exam))
        for method in rule.methods if rule.endpoint != "static" else ():
            assert client.open(f"{address}?{link.query}", method=method, json={}).status_code == 403, address
            assert client.open(address, method=method, json={}).status_code == 403, address
            tried += 1
    assert tried > 100

    owner.post(f"{API}/markers", json={"name": "Marker B", "has_link": False})
    assert client.get(f"{link.path}api/class").status_code == 403


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "exams.example.org", "Origin": URL}, 200),
        ({"Host": "127.0.0.1:8000", "Origin": URL}, 200),
        ({"Host": "exams.example.org", "Origin": "http://exams.example.org"}, 403),
        ({"Host": "other.example.org"}, 403),
        ({"Host": "exams.example.org", "Sec-Fetch-Site": "same-site"}, 403),
    ],
)
def test_behind_a_proxy_only_its_address_is_answered(app, headers, status):
    answer = app.test_client().get(f"/api/exams?token={TOKEN}", headers=headers)
    assert answer.status_code == status
    assert ("Secure" in answer.headers.get("Set-Cookie", "")) == (status == 200)


@pytest.mark.parametrize("url", ["http://exams.example.org", "https://example.org/exams"])
def test_an_address_that_is_not_plain_https_is_refused(tmp_path, url):
    refusal = CliRunner().invoke(main, ["app", str(tmp_path), "--url", url])
    assert (refusal.exit_code, "https://" in refusal.output) == (1, True)


def test_nothing_outside_its_folder_is_read(owner, exam, tmp_path):
    secret = shutil.copy(exam.parent / "drum.toml", tmp_path / "secret.toml")
    (exam.parent / "link.toml").symlink_to(secret)
    shutil.copytree(exam, tmp_path / "outside")
    (exam.parent / "linked").symlink_to(tmp_path / "outside")
    assert "Winch" in owner.get(f"{API}/file?problem=drum.toml").json["text"]
    for problem in ("../secret.toml", "../secret", str(secret), "link.toml", "link"):
        for route in ("file", "preview"):
            assert "outside" in owner.get(f"{API}/{route}", query_string={"problem": problem}).json["error"]
    assert {each["name"] for each in owner.get("/api/exams").json["exams"]} == {"~", "exam", "other"}
    for name in ("exam.db", "../.examwright/link.json"):
        assert owner.get(f"{API}/download/{name}").status_code == 404
    assert "only problems" in owner.get(f"{API}/file?problem=.examwright/link.json").json["error"]
    file = owner.get(f"{API}/file").json
    owner.post(f"{API}/file", json={"seen": file["seen"], "text": file["text"].replace("drum", "../secret")})
    assert "outside" in owner.get(f"{API}/questions").json["faults"][0]["text"]


def test_an_upload_goes_on_where_it_stopped_stays_in_its_folder_and_has_a_limit(owner, exam):
    def put(offset, piece, name="../../a:b.csv", version="6-1"):
        query = {"name": name, "version": version, "offset": offset}
        return owner.put(f"{API}/uploads/roster", query_string=query, data=piece).json

    assert put(0, b"id\n")["arrived"] == put(0, b"id\n")["arrived"] == put(5, b"x")["arrived"] == 3
    assert owner.get(f"{API}/roster").json == {}
    assert put(3, b"77\n")["is_whole"]
    assert [path.read_bytes() for path in (exam / "uploads").glob("roster/*/*.csv")] == [b"id\n77\n"]
    assert owner.get(f"{API}/roster").json["students"] == [["77", "", ""]]
    assert "is over 50 MB" in put(0, b"x", version="50000001-1")["error"]
    assert "is empty" in put(0, b"", version="0-1")["error"]


def test_a_backup_opens_by_itself_and_holds_no_link(owner, tmp_path):
    token = link_for(owner, "Marker B").query.removeprefix("token=")
    with owner.get(f"{API}/download/backup.zip") as answer:
        zipfile.ZipFile(io.BytesIO(answer.data)).extractall(tmp_path / "restored")
    assert token.encode() not in (tmp_path / "restored" / "exam.db").read_bytes()
    run("status", tmp_path / "restored")
    with closing(sqlite3.connect(tmp_path / "restored" / "exam.db")) as db:
        assert ("47",) in db.execute("SELECT written FROM answers")


def test_the_students_site_is_refused_an_address_that_is_not_https(owner, exam):
    assert "https://" in owner.post(f"{API}/online/start", json={"url": "http://example.org"}).json["error"]
    assert not (exam / "links.csv").exists()


@pytest.mark.parametrize(
    ("message", "words"),
    [
        ("{root}quiz/uploads/answers/12-34/typed.csv, row 2: it is empty.", "typed.csv, row 2: it is empty."),
        ("step d has no formula. Add one.", "Step d has no formula. Add one."),
        ("d is not used.", "d is not used."),
        ("Scan it, or type it in: examwright review {root}quiz", "Scan it, or type it in under Mark."),
        ("Save it again. To let it stand: examwright settle {root}quiz file:a.pdf", "Save it again."),
    ],
)
def test_a_message_names_no_folder_and_no_command(tmp_path, message, words):
    assert shown(tmp_path, message.format(root=f"{tmp_path}{os.sep}")) == words
