"""What is left when a tab is closed, or the real command is killed, in the middle of something."""

import subprocess
import sys
import threading

import pytest
from playwright.sync_api import expect

from examwright.context import waiting
from examwright.web.instructor.app import work
from tests.support.classes import run
from tests.support.web.app import click


class Command:
    """`examwright app`, in a process of its own."""

    def __init__(self, root):
        self.arguments = [sys.executable, "-m", "examwright", "app", str(root), "--no-browser"]

    def start(self):
        self.process = subprocess.Popen(self.arguments, stdout=subprocess.PIPE, text=True)
        return self.process.stdout.readline().strip()

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


@pytest.fixture
def command(root):
    own = Command(root)
    own.link = own.start()
    yield own
    own.kill()


def test_a_build_outlasts_its_tab_and_can_be_cancelled(visit, old_exam, monkeypatch):
    may_end = threading.Event()

    def slow_build(exam, options):
        while not may_end.wait(0.05):
            waiting("Typesetting")
        return {"papers": options.variants, "added": 0, "staples": {}}

    monkeypatch.setitem(work.WORK, "build", (work.Build, slow_build))
    tab = visit("#print?exam=old")
    tab.page.get_by_label("numbered papers").fill("3")
    click(tab, "Make the papers")
    tab.says(".running", "Typesetting")
    tab.page.close()
    tab = visit("#print?exam=old")
    click(tab, "Cancel")
    click(tab, "Run it again")
    tab.says(".running", "Typesetting")
    tab.page.reload()
    tab.says(".card", "It goes on if you close this page")
    may_end.set()
    tab.says(".task .good", "3 papers made")


def test_a_killed_build_says_so_and_gives_the_same_papers_when_run_again(
    command, open_tab, old_exam, tmp_path
):
    tab = open_tab(f"{command.link}#print?exam=old")
    tab.page.get_by_label("numbered papers").fill("40")
    click(tab, "Make the papers")
    tasks = command.link.replace("/?", "/api/exams/old/tasks?")
    while not (task := tab.page.request.get(tasks).json().get("build", {"state": "running"})).get("total"):
        assert task["state"] == "running"
        tab.page.wait_for_timeout(20)
    command.kill()
    tab.says("#trouble", "examwright")
    assert command.start() == command.link
    tab.page.reload()
    tab.says(".task:not(:empty)", "examwright was stopped before this had finished")
    click(tab, "Run it again")
    expect(tab[".task .good"]).to_have_text("40 papers made.", timeout=300_000)
    run("build", old_exam / "exam.toml", "--variants", 40, "--out", tmp_path / "unharmed", "--no-pdf")
    assert (old_exam / "keys.csv").read_bytes() == (tmp_path / "unharmed" / "keys.csv").read_bytes()


def test_an_upload_outlasts_its_tab_and_a_killed_server(command, open_tab, old_exam, tmp_path):
    run("build", old_exam, "--variants", 1, "--out", old_exam, "--no-pdf")
    scan = tmp_path / "scan.pdf"
    scan.write_bytes(b"not a PDF " * 200_000)
    tab = open_tab(f"{command.link}#collect?exam=old")
    tab.page.route("**/uploads/answers?*offset=900000", lambda route: route.abort())
    with tab.page.expect_request("**/uploads/answers?*offset=900000"):
        tab["input[type=file]"].first.set_input_files(scan)
    command.kill()
    tab.page.close()
    again = open_tab(f"{command.start()}#collect?exam=old")
    again.says("main", "scan.pdf stopped at 45%")
    again["input[type=file]"].first.set_input_files(scan)
    again.says(".checklist", "scan.pdf was not taken in")
    assert [path.read_bytes() for path in old_exam.glob("uploads/used/*/*")] == [scan.read_bytes()]

    second = subprocess.run(command.arguments, capture_output=True, text=True, timeout=60, check=True)
    assert (second.stdout.strip(), second.stderr.strip()) == (command.link, "It is running already.")
