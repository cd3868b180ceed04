import json
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import psutil
from click.testing import CliRunner

from examwright.cli import main
from tests.support.web.reviewing import results


@contextmanager
def reviewing(exam, *options):
    """Yields the process and its link."""
    command = [sys.executable, "-m", "examwright", "review", str(exam), "--no-browser", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.terminate()
        assert "Every decision is saved" in process.stderr.read()
    assert process.returncode == 0


def test_its_link_outlasts_a_restart_until_revoked_and_the_results_are_written_when_it_stops(exam, marker):
    act = {"target": "total", "seen": marker.row("1002", "total")["seen"], "verb": "give", "text": "7"}
    with reviewing(exam, "--new-link") as (process, link):
        site = re.fullmatch(r"(http://127\.0\.0\.1:\d+)/\?token=[\w-]{32}", link)[1]
        assert {each.laddr.ip for each in psutil.Process(process.pid).net_connections()} == {"127.0.0.1"}
    assert "revoked" in marker.get("class")["error"]
    with reviewing(exam) as (_, again):
        assert again == link
        browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        browser.open(link).close()
        body = json.dumps({"seat": "1002", "acts": [act]}).encode()
        headers = {"Content-Type": "application/json", "X-Marker": "First"}
        browser.open(Request(f"{site}/api/decisions", body, headers)).close()
    assert [row["total"] for row in results(exam, "grades.csv") if row["student"] == "1002"] == ["7"]


def test_a_port_in_use_and_a_wrong_folder_are_plain_errors(exam, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        refusal = CliRunner().invoke(main, ["review", str(exam), "--port", port])
    assert (refusal.exit_code, f"port {port} is in use" in refusal.output) == (1, True)
    refusal = CliRunner().invoke(main, ["review", str(tmp_path)])
    assert (refusal.exit_code, "has no exam.db" in refusal.output) == (1, True)
