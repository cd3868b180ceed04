"""`serve`: the students' site on a port, with the marking and the drawing that go on beside it."""

import logging
import select
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from flask import Flask
from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server
from waitress.task import WSGITask
from werkzeug.middleware.dispatcher import DispatcherMiddleware

from examwright import limits
from examwright.faults import Fault, InputError
from examwright.jobs.intake.submissions import entering
from examwright.jobs.online import pictures
from examwright.jobs.online.homework import Homework
from examwright.jobs.online.links import LINKS, write_links
from examwright.lti.settings import SETTINGS, need_extra
from examwright.templates.tex.runner import missing_tex
from examwright.web.student.pages import pictures_of
from examwright.web.student.questions import questions_of
from examwright.web.student.site import ARRIVED, site_of
from examwright.workers import beside

_THREADS = 24
_HAS_POLL = hasattr(select, "poll")
_CONNECTIONS = 800 if _HAS_POLL else 450  # within the usual limit on open files, or that of Windows
_IDLE = 20  # seconds, after which a browser's open connection makes way for another's

OnTrouble = Callable[[Fault], None]


class _Request(HTTPRequestParser):
    def received(self, data: bytes) -> int:
        self.arrived = datetime.now(UTC)
        return super().received(data)


class _Task(WSGITask):
    def get_environment(self) -> Any:
        request: Any = self.request
        return {**super().get_environment(), ARRIVED: request.arrived}


class _Channel(HTTPChannel):
    """A request is timed as it arrives, so that nobody is late for having waited in the server's queue."""

    parser_class, task_class = _Request, _Task


@contextmanager
def running(folder: Path, host: str, port: int, url: str | None, on_trouble: OnTrouble) -> Iterator[str]:
    """Gives its address. Links are written for `url`, or for that address if there are none yet."""
    homework = Homework(folder)
    _check_printable(homework)
    with _listener(host, port) as listener:
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        if url or not (folder / LINKS).is_file():
            write_links(folder, url or address)
        site = site_of(homework)
        with (
            entering(folder, homework.submitted, on_trouble),
            _drawing(homework, on_trouble),
            _with_lms(site, homework, on_trouble),
            _serving(site, listener),
        ):
            yield address


def _with_lms(site: Flask, homework: Homework, on_trouble: OnTrouble) -> AbstractContextManager[None]:
    """Adds the routes for an LMS, if the exam has been set up for one, and sends it the marks."""
    if not (homework.folder / SETTINGS).exists():
        return nullcontext()
    need_extra()
    from examwright.jobs.lti.sending import sending
    from examwright.web.student.lti import lti_site

    mounted = DispatcherMiddleware(site.wsgi_app, {"/lti": lti_site(homework, on_trouble)})
    site.wsgi_app = mounted  # type: ignore[method-assign]
    return sending(homework.folder, on_trouble)


def _check_printable(homework: Homework) -> None:
    exam = homework.exam
    questions_of(exam)
    if (
        any(task.charts or (task.problem.figure or "").endswith(".tex") for task in exam.tasks)
        and missing_tex()
    ):
        raise InputError(None, "the figures need TeX", "`examwright doctor` says how to install it.")


def _listener(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        problem = f"port {port} of {host} is in use, or is not allowed"
        raise InputError(None, problem, "Choose another with --port or --host.") from error


@contextmanager
def _serving(site: Flask, listener: socket.socket) -> Iterator[None]:
    # Some of its messages hold the address that was asked for, and so a link.
    logging.getLogger("waitress").addFilter(lambda record: "/s/" not in record.getMessage())
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever requests wait
    channels: dict[int, Any] = {}
    server: Any = create_server(
        site,
        channels,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        channel_timeout=_IDLE,
        cleanup_interval=_IDLE // 4,
        max_request_body_size=2 * limits.POST_BYTES,  # so that our own message is the one seen
    )
    server.channel_class = _Channel

    def loop(stop: threading.Event) -> None:
        while not stop.is_set():
            wasyncore.loop(0.2, _HAS_POLL, channels, count=1)
        wasyncore.close_all(channels)

    with beside(loop):
        try:
            yield
        finally:
            server.task_dispatcher.shutdown()  # while the loop can still send what is being answered


def _drawing(homework: Homework, on_trouble: OnTrouble) -> AbstractContextManager[None]:
    """Everyone's figures, so that few students have to wait for theirs."""
    room = homework.room()

    def draw(stop: threading.Event) -> None:
        variants = (each for seat in room.seats.values() for each in room.variants(seat))
        try:
            pictures.draw(
                homework.folder, (own for each in variants for own in pictures_of(room.exam, each)), stop
            )
        except InputError as error:
            on_trouble(error.fault)

    return beside(draw)
