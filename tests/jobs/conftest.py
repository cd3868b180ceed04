import pytest

from tests.support.course import Course


@pytest.fixture
def course(tmp_path):
    return Course.at(tmp_path / "Génie mécanique 2")


@pytest.fixture
def built(course):
    course.build()
    return course


@pytest.fixture
def one_core(monkeypatch):
    """Starting workers would take longer than typesetting a tiny class."""
    monkeypatch.setattr("examwright.workers.cores", lambda: 1)
