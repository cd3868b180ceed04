"""The tiny exam, served and joined to the LMS on loopback."""

import time
from contextlib import ExitStack, contextmanager

import requests
import tomlkit

from examwright.web.student.server import running
from tests.support.course import SECOND, THIRD, Course
from tests.support.web.lms import Lms, Visit, person


class Joined:
    def __init__(self, course, lms, serving):
        self.course, self.lms, self.troubles, self._serving = course, lms, [], serving

    def serve(self):
        """Starts the server, or starts it again."""
        self._serving.close()
        port = int(self.lms.tool.rpartition(":")[2] or 0)
        self.lms.tool = self._serving.enter_context(
            running(self.course.out, "127.0.0.1", port, None, lambda fault: self.troubles.append(str(fault)))
        )

    def set(self, **keys):
        path = self.course.out / "lti.toml"
        settings = tomlkit.parse(path.read_text(encoding="utf-8"))
        settings.update(keys)
        path.write_text(settings.as_string(), encoding="utf-8")

    def launch(self, visitor):
        return Visit(self.lms).launch(visitor)

    def link(self, visitor):
        answer = self.launch(visitor)
        assert answer.status_code == 303, self.troubles
        return answer.headers["Location"]

    def submit(self, number, answers):
        assert requests.post(self.link(person(number)), answers, timeout=30).ok

    def is_refused(self, answer, why):
        return (
            answer.status_code == 403
            and "/s/" not in f"{answer.headers}{answer.text}"
            and why in self.troubles[-1]
        )


@contextmanager
def joined_at(home, online='attempts = 3\nfeedback = "at-once"', with_sketch=False, building=()):
    course, lms = Course.at(home), Lms()
    course.edit("exam", SECOND, f"{SECOND}{THIRD * with_sketch}[online]\n{online}\n")
    course.build(*building)
    course.do("lti", "--url", "https://example.edu/quiz")
    with ExitStack() as serving:
        joined = Joined(course, lms, serving)
        joined.serve()
        joined.set(url=lms.tool, **lms.registration())
        try:
            yield joined
        finally:
            serving.close()
            lms.stop()


def soon(condition):
    end = time.monotonic() + 45
    while not condition() and time.monotonic() < end:
        time.sleep(0.03)
    return condition()
