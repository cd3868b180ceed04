"""The addresses for printing an exam, collecting it, returning it, and for its markers' links."""

from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any
from urllib.parse import quote

from flask import Blueprint, Response, abort, request, send_file

from examwright import limits
from examwright.faults import InputError
from examwright.jobs.reviewing import links
from examwright.jobs.tables.results import REPORT
from examwright.jobs.tracking.history import history
from examwright.jobs.workspace import bundles, tables, uploads
from examwright.jobs.workspace.standing import downloads, standing
from examwright.web.instructor.app.office import exam, office
from examwright.web.instructor.app.work import WORK
from examwright.web.instructor.requests import body
from examwright.web.instructor.views.common import Json

_MOST_COMMANDS, _MOST_LINES = 200, 6
_REPORT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox"

running = Blueprint("running", __name__)


@dataclass(frozen=True)
class _Upload:
    name: str
    version: str


@dataclass(frozen=True)
class _Marker:
    name: str
    has_link: bool


@running.get("/title")
def _title() -> Json:
    doing = next((kind for kind, task in _tasks().items() if task["state"] == "running"), None)
    about = {"title": exam().title(), "doing": doing}
    return about if doing else about | {"is_built": exam().is_built, "has_questions": exam().has_questions()}


@running.get("/standing")
def _standing() -> Json:
    with suppress(InputError):  # then `status` says that they are out of date
        office().write_results(exam())
    found = standing(exam())
    matters = [
        {
            "kind": m.kind,
            "key": m.key,
            "subject": m.subject,
            "problem": office().shown(m.problem),
            "remedy": office().shown(m.remedy),
        }
        for m in found.matters
    ]
    return {"step": found.step, "students": found.students, "matters": matters, "files": downloads(exam())}


@running.get("/tasks")
def _tasks() -> Json:
    return office().last_tasks(exam().name)


@running.post("/tasks/<kind>")
def _start(kind: str) -> Json:
    shape, work = WORK.get(kind) or abort(404)
    own = exam()
    options: Any = body(shape)
    office().tasks(own.name).start(kind, asdict(options), lambda: work(own, options))
    return _tasks()


@running.post("/cancel")
def _cancel() -> Json:
    office().tasks(exam().name).stop()
    return {}


@running.get("/uploads/<purpose>")
def _uploads(purpose: str) -> Json:
    waiting = uploads.waiting(exam(), purpose) if purpose in uploads.MOST_BYTES else abort(404)
    return {"files": [_upload(each) for each in waiting]}


@running.put("/uploads/<purpose>")
def _receive(purpose: str) -> Json:
    name, version, offset = request.args["name"], request.args["version"], request.args.get("offset", 0, int)
    return _upload(uploads.receive(exam(), purpose, name, version, offset, request.get_data()))


@running.post("/uploads/<purpose>/clear")
def _clear(purpose: str) -> Json:
    uploads.discard_all(exam(), purpose if purpose in uploads.MOST_BYTES else abort(404))
    return {}


@running.post("/uploads/<purpose>/discard")
def _discard(purpose: str) -> Json:
    uploads.discard(exam(), purpose, **asdict(body(_Upload)))
    return _uploads(purpose)


def _upload(own: uploads.Upload) -> Json:
    about = {"name": own.path.name, "version": own.version}
    return about | {"size": own.size, "arrived": own.arrived, "is_whole": own.is_whole}


@running.get("/class")
def _class() -> Json:
    return vars(tables.class_of(exam()))


@running.get("/roster")
def _roster() -> Json:
    return _table(tables.roster_of(exam(), request.args.get("id_column")))


@running.get("/gradebook")
def _gradebook() -> Json:
    return _table(tables.gradebook_of(exam()))


def _table(read: tables.ReadTable | None) -> Json:
    return {} if read is None else asdict(read) | {"notes": [office().shown(each) for each in read.notes]}


@running.get("/download/<path:name>")
def _download(name: str) -> Response:
    own, stem = exam(), name.removesuffix(".zip")
    if name not in downloads(own):
        abort(404, "That has not been made yet.")
    if stem in (*bundles.FOLDERS, bundles.BACKUP):
        return send_file(
            bundles.bundle(own, stem), as_attachment=True, download_name=f"{own.path.name}-{name}"
        )
    response = send_file(own.inside(name), as_attachment=name != REPORT)
    if name == REPORT:
        response.headers["Content-Security-Policy"] = _REPORT_POLICY
    return response


@running.get("/history")
def _history() -> Json:
    logged = history(exam().path)[-_MOST_COMMANDS:]
    return {
        "commands": [
            each.command._asdict() | {"lines": each.lines[:_MOST_LINES]} for each in reversed(logged)
        ]
    }


@running.get("/markers")
def _markers() -> Json:
    own, site = exam(), office().url or request.host_url.rstrip("/")
    tokens = links.links_of(own.path).markers
    markers = [
        {"name": name, "link": f"{site}/exams/{quote(own.name)}/mark/?token={tokens[name]}"}
        for name in tokens
    ]
    return {"markers": markers, "is_reachable": bool(office().url)}


@running.post("/markers")
def _set_marker() -> Json:
    sent = body(_Marker)
    if not (name := " ".join(sent.name.split())[: limits.ID_CHARACTERS]):
        raise InputError(None, "The marker has no name", "Give one.")
    links.set_marker(exam().path, name, has_link=sent.has_link)
    return _markers()
