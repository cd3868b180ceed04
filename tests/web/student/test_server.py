import socket
import subprocess
import sys
import time
import urllib.error
import urllib.parse
import urllib.request

import pytest
from waitress.channel import HTTPChannel

from examwright.jobs.online.control import close_now
from examwright.web.student.server import running
from tests.support.course import rows_of
from tests.support.web.online import homework, served

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def submit(course, student):
    link = next(row["link"] for row in rows_of(course.out / "links.csv") if row["student"] == student)
    with DIRECT.open(link, urllib.parse.urlencode(course.right(student)).encode()) as page:
        assert b"Your receipt is" in page.read()
    return link


def test_the_command_marks_as_submissions_come_and_loses_none_when_killed(tmp_path):
    course = homework(tmp_path)
    command = [sys.executable, "-m", "examwright", "serve", course.out, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as server:
        try:
            address = server.stdout.readline().strip()
            link = submit(course, "101")
            assert link.startswith(f"{address}/s/")
            deadline = time.monotonic() + 120
            while not (course.out / "results" / "grades.csv").is_file() and time.monotonic() < deadline:
                time.sleep(0.1)
            assert course.totals()["101"] == 10
            submit(course, "102")
        finally:
            server.kill()
        assert "/s/" not in server.stdout.read()
    course.do("grade")
    assert course.totals() == {"101": 10, "102": 10, "103": "absent"}


def test_a_submission_that_waits_its_turn_past_the_close_is_in_time(tmp_path, monkeypatch):
    course = homework(tmp_path)
    service = HTTPChannel.service

    def after_a_long_queue(channel):
        close_now(course.out)
        service(channel)

    monkeypatch.setattr(HTTPChannel, "service", after_a_long_queue)
    with running(course.out, "127.0.0.1", 0, None, print):
        submit(course, "101")
        with pytest.raises(urllib.error.HTTPError, match="403"):
            submit(course, "102")
    assert course.totals() == {"101": 10, "102": "absent", "103": "absent"}


def test_a_failure_logs_no_link(tmp_path, caplog):
    site = served(tmp_path)
    site.course.do("undo")
    assert site.get("101").status_code == 500
    assert "has no exam" in caplog.text
    assert site.links["101"] not in caplog.text


def test_stopping_marks_what_waits_and_frees_the_port(tmp_path):
    course, troubles = homework(tmp_path), []
    with running(course.out, "127.0.0.1", 0, None, troubles.append) as address:
        port = urllib.parse.urlsplit(address).port
        assert "is in use" in course.do("serve", "--port", port, status=1).stderr
        submit(course, "101")
    assert (course.totals()["101"], troubles) == (10, [])
    socket.create_server(("127.0.0.1", port)).close()
