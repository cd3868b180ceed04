import shutil

import pytest

from examwright.jobs.reviewing.session import ReviewSession
from tests.support.web.browser import Server, Tab
from tests.support.web.reviewing import TOKEN, Marker, make_class, site_of


@pytest.fixture(scope="session")
def graded_class(tmp_path_factory):
    return make_class(tmp_path_factory.mktemp("class"))


@pytest.fixture
def exam(graded_class, tmp_path):
    return shutil.copytree(graded_class.parent, tmp_path / "course") / "exam"


@pytest.fixture
def session(exam):
    return ReviewSession(exam)


@pytest.fixture
def app(session):
    return site_of(session)


@pytest.fixture
def marker(app):
    return Marker(app, "First")


@pytest.fixture
def second(app):
    return Marker(app, "Second")


@pytest.fixture
def server(exam):
    server = Server(lambda: site_of(ReviewSession(exam)))
    server.start()
    yield server
    server.stop()
    server.relay.close()


@pytest.fixture
def open_tab(browser):
    """Each in a browser of its own. A script's error, a refused resource or a pop-up fails the test."""
    contexts, faults = [], []

    def answer(dialog):
        if dialog.type != "beforeunload":
            faults.append(dialog.message)
        dialog.accept()

    def open_address(address, script="", **options):
        contexts.append(browser.new_context(**options))
        contexts[-1].add_init_script(script)
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("dialog", answer)
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.goto(address)
        return Tab(page)

    yield open_address
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def visit(server, open_tab):
    """Follows the link as one more marker."""

    def follow(view="", name="Marker A", script="", **options):
        naming = f"localStorage.marker ??= '{name}';" if name else ""
        return open_tab(
            f"http://127.0.0.1:{server.relay.port}/?token={TOKEN}{view}", naming + script, **options
        )

    return follow
