from contextlib import ExitStack

import pytest

from tests.support.web.app import EXAM, app_of
from tests.support.web.browser import Server


@pytest.fixture
def root(tmp_path):
    (tmp_path / "exams").mkdir()
    return tmp_path / "exams"


@pytest.fixture
def server(root):
    with ExitStack() as offices:

        def make_site():
            offices.close()  # of the app that was stopped
            return app_of(root, offices)

        server = Server(make_site)
        server.start()
        yield server
        server.stop()
        server.relay.close()


@pytest.fixture
def old_exam(root):
    (root / "old").mkdir()
    (root / "old" / "exam.toml").write_text(EXAM, encoding="utf-8")
    return root / "old"
