"""The app on a folder, with a link that tests know; and an instructor's moves in it."""

from pathlib import Path
from unittest.mock import patch

from examwright.web.instructor.app import site
from examwright.web.instructor.app.office import Office
from tests.support.web.reviewing import TOKEN

LAPTOP, PHONE = {"width": 1280, "height": 800}, {"width": 390, "height": 800}
EXAM = 'title = "Old"  # kept\nseed = "made-up-seed"\n[[question]]\nproblem = "clutch.cone-capacity"\n'
WITH_FIGURE = EXAM.replace("clutch.cone-capacity", "statics.angle-centroid")


def app_of(root, offices, url=""):
    """`offices` is an ExitStack, which ends what the app starts."""
    with patch.object(site, "new_token", lambda: TOKEN):
        site.note_link(root, 0)
    office = offices.enter_context(Office(root, url))
    offices.callback(office.stop_tasks)
    assert office.hosting.resume() == []
    return site.make_app(office)


def click(tab, name, role="button"):
    tab.page.get_by_role(role, name=name, exact=True).first.click()


def fill_in(tab, group, **fields):
    for label, text in fields.items():
        tab.page.get_by_role("group", name=group, exact=True).get_by_label(label, exact=True).fill(text)


def check(tab):
    """It is accessible on a laptop, and fits a phone."""
    tab.page.set_viewport_size(PHONE)
    assert not tab.is_too_wide()
    tab.page.set_viewport_size(LAPTOP)
    assert tab.faults() == []


def downloaded(tab, name):
    with tab.page.expect_download() as download:
        click(tab, name, "link")
    return Path(download.value.path()).read_bytes()
