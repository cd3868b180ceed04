"""The marker's page in the exam's language, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.support.web.reviewing import typed_class


@pytest.fixture(scope="module")
def graded_class(tmp_path_factory):
    answers = {"1": ("200", "1 or 2", "100")}
    return typed_class(tmp_path_factory.mktemp("german"), answers, 'language = "de"\n')


def test_its_views_its_marks_and_its_refusals_are_in_german(visit, marker, second):
    seen = marker.row("1", "Q2.stress")["seen"]
    tab = visit("#queue?seat=1&target=Q1.F", viewport={"width": 390, "height": 800})
    tab.says(".outcome .chip", "richtig")
    assert (tab["html"].get_attribute("lang"), tab.faults()) == ("de", [])
    tab.press("Alt+m")
    tab.enter("viele")
    tab.says(".problem", "Das ist keine Punktzahl")
    second.act("1", "Q2.stress", "give", text="1")
    refusal = marker.act("1", "Q2.stress", "give", seen, text="2").json["error"]
    assert refusal.endswith("von Second geändert: Q2.stress: 1 Punkt. Sehen Sie es sich noch einmal an.")
    for view in ("question", "papers", "class", "student?seat=1", "mistakes"):
        tab.page.goto(f"{tab.page.url.partition('#')[0]}#{view}")
        expect(tab["main > section, main > .finished:has(.tick)"]).to_be_visible()
        assert not tab.is_too_wide()
