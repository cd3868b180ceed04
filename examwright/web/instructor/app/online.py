"""The addresses for answering online: the students' site, their links, and who has submitted."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated

from flask import Blueprint
from pydantic import Field

from examwright.faults import InputError
from examwright.jobs.online import control
from examwright.jobs.online.links import write_links
from examwright.jobs.schedule import schedule_of
from examwright.jobs.tracking.status import not_taken_in
from examwright.record.opening import reading
from examwright.web.instructor.app.office import exam, office
from examwright.web.instructor.requests import body
from examwright.web.instructor.views.common import Json

online = Blueprint("online", __name__)


@dataclass(frozen=True)
class _Site:
    url: str = ""
    port: Annotated[int, Field(ge=0, le=65535)] = 0


@dataclass(frozen=True)
class _Student:
    student: str


@online.get("/online")
def _overview() -> Json:
    own = exam()
    seen, site = control.overview(own.path), office().hosting.of(own)
    with reading(own.path) as record:
        is_homework = schedule_of(record, seen.exam).is_homework
        is_edited = own.is_inside() and any(each.kind == "edit" for each in not_taken_in(record, seen.exam))
    return {
        "stage": seen.stage,
        "opens": _time(seen.opens),
        "closes": _time(seen.closes),
        "is_homework": is_homework,
        "is_released": seen.is_released,
        "is_edited": is_edited,
        "site": {"url": site.url, "port": site.port, "address": site.address},
        "trouble": office().shown(site.trouble),
        "students": [
            {
                "id": each.student.id,
                "name": each.student.name,
                "attempts": each.attempts,
                "last_at": _time(each.last_at),
                "has_draft": each.has_draft,
                "closes": _time(each.closes),
            }
            for each in seen.students
        ],
    }


@online.get("/online/cautions")
def _cautions() -> Json:
    return {"cautions": list(map(office().shown, control.cautions(exam().path)))}


@online.post("/online/start")
def _start() -> Json:
    sent = body(_Site)
    office().hosting.start(exam(), sent.url.strip(), sent.port)
    return {}


@online.post("/online/stop")
def _stop() -> Json:
    office().hosting.stop(exam())
    return {}


@online.post("/online/links")
def _links() -> Json:
    """For those who were added since the site started."""
    return {"links": write_links(exam().path, _url())}


@online.post("/online/revoke")
def _revoke() -> Json:
    return {"links": write_links(exam().path, _url(), [body(_Student).student])}


def _url() -> str:
    site = office().hosting.of(exam())
    if not site.address:
        raise InputError(None, "The students' site is not running", "Start it first.")
    return site.url or site.address


def _time(moment: datetime | None) -> str | None:
    return None if moment is None else moment.isoformat()
