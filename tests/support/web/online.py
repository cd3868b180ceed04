"""The students' site for the tiny course, without a port."""

import html
import io
import re

from PIL import Image

from examwright.jobs.intake.submissions import enter
from examwright.jobs.online.homework import Homework
from examwright.web.student.site import site_of
from tests.support.course import SECOND, Course, rows_of

URL = "https://example.edu"
PAST, FUTURE = "2001-01-01T09:00:00+01:00", "2999-01-01T09:00:00+01:00"
AT_ONCE = 'attempts = 3\nfeedback = "at-once"\n'


class Served:
    def __init__(self, course):
        self.course = course
        self.client = site_of(Homework(course.out)).test_client()
        self.relink()

    def relink(self, *options):
        self.course.do("links", "--url", URL, *options)
        rows = rows_of(self.course.out / "links.csv")
        self.links = {row["student"]: row["link"].removeprefix(URL) for row in rows}

    def get(self, student, path=""):
        return self.client.get(self.links[student] + path)

    def page(self, student, path=""):
        found = self.get(student, path)
        assert found.status_code == 200, found.text
        return html.unescape(found.text)

    def post(self, student, answers, path="", **more):
        return self.client.post(self.links[student] + path, data=answers | more)

    def totals(self):
        enter(self.course.out)
        return self.course.totals()


def homework(home, online="attempts = 1", more="", edits=()):
    """`more` adds questions, and each edit is a file's stem, its old text and its new."""
    course = Course.at(home)
    course.edit("exam", SECOND, f"{SECOND}{more}[online]\n{online}\n")
    for edit in edits:
        course.edit(*edit)
    course.build()
    return course


def served(home, *given, **named):
    return Served(homework(home, *given, **named))


def verdicts(page):
    """Each as plain text."""
    found = re.findall(r'<p class="verdict \w+">(.*?)</p>', page)
    return [re.sub(r"<.*?>", "", each).strip() for each in found]


def photo(colour="white", size=(300, 200)):
    saved = io.BytesIO()
    Image.new("RGB", size, colour).save(saved, "JPEG")
    return io.BytesIO(saved.getvalue()), "photo.jpg"
