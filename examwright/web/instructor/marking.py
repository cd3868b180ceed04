"""The review page's addresses. Each reads its request, calls one job and answers in JSON."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from functools import partial
from typing import Annotated
from urllib.parse import unquote

from flask import Blueprint, Response, abort, current_app, g, request
from pydantic import Field

from examwright import limits
from examwright.jobs.mistakes.finding import Mistake
from examwright.jobs.reviewing import pictures
from examwright.jobs.reviewing.changes import commenting, deciding, placing, rubrics, undoing
from examwright.jobs.reviewing.mistakes import MistakeSearch, Verdict, rule_on
from examwright.jobs.reviewing.session import Changed, Edit, ReviewSession, Sender
from examwright.jobs.reviewing.snapshot import ClassSnapshot
from examwright.jobs.reviewing.words import speak_for
from examwright.record.opening import login_name
from examwright.templates.wording import wording_of
from examwright.web.instructor.markers import Markers
from examwright.web.instructor.requests import body
from examwright.web.instructor.views import mistakes, overview, papers, question, queue, student
from examwright.web.instructor.views.common import Json

_MOST_FOLLOWED = 100
_WAIT_FOR_SEARCH = 0.1  # seconds; then what was found before is shown, and the browser asks again

marking = Blueprint("marking", __name__)


@dataclass(frozen=True)
class Room:
    """One exam under review. Whoever serves these addresses puts it in `g.room`."""

    session: ReviewSession
    markers: Markers = field(default_factory=Markers)
    search: MistakeSearch = field(default_factory=MistakeSearch)

    def __post_init__(self) -> None:
        queue.whole_queue(self.session.now())  # its items are kept, so that no marker waits for them


@dataclass(frozen=True)
class _Acts:
    acts: Annotated[tuple[deciding.Act, ...], Field(min_length=1)]
    seat: str = ""  # of each act that names none


@dataclass(frozen=True)
class _Taking:
    question: str


@dataclass(frozen=True)
class _Undoing:
    change: str


def _room() -> Room:
    room: Room = g.room
    return room


def _now() -> ClassSnapshot:
    return _room().session.now()


def _marker() -> str:
    """A marker who has a link of their own has that link's name."""
    return " ".join((g.visitor or unquote(request.headers.get("X-Marker", ""))).split())[
        : limits.ID_CHARACTERS
    ]


def _who() -> str:
    return _marker() or abort(400, "Give your name first, so that the record can say who decided.")


def _followed() -> list[str]:
    return request.headers.get("X-After", "").split()[-_MOST_FOLLOWED:]


def _change(work: Callable[[Edit], Changed]) -> tuple[ClassSnapshot, ClassSnapshot, Json]:
    """The class before and after, and what every receipt says."""
    change = request.headers.get("X-Change", "")[: limits.ID_CHARACTERS] or None
    before, changed = _room().session.change(Sender(_who(), change, _followed()), work)
    after = changed.snapshot
    return before, after, {"revision": after.revision, "warnings": list(map(str, changed.warnings))}


@marking.before_request
def _require_this_exam() -> None:
    """A page that was left open must not send its decisions to another exam that now has its port."""
    if request.headers.get("X-Exam") not in (None, _room().session.code):
        abort(403, "Another exam is open at this address now. Start this one again.")
    speak_for(_room().session.exam)


@marking.get("/")
def _index() -> Response:
    return current_app.send_static_file("review.html")


@marking.get("/api/page")
def _page() -> Json:
    wording = wording_of(_now().exam.files)
    return {
        "exam": _room().session.code,
        "language": wording.language,
        "words": wording.unfilled("review"),
        "is_named": bool(g.visitor),
        "in_app": "" if g.visitor else g.get("exam_name", ""),
    }


@marking.get("/api/status")
def _status() -> Json:
    """The first to come is taken for the person who ran the command. Others are asked their names."""
    room = _room()
    name = _marker() or ("" if room.markers.has_anyone_come() else login_name())
    if name:
        room.markers.greet(name)
    snapshot = _now()
    found = room.search.found or room.search.latest(snapshot)  # later searches wait until the view is opened
    return overview.status(snapshot, room.markers.present()) | {
        "you": name,
        "trouble": room.session.trouble,
        "mistakes": sum(map(_needs_a_person, found.mistakes)) if found else 0,
        "searched": found and found.snapshot.revision,
    }


def _needs_a_person(mistake: Mistake) -> bool:
    return mistake.state == "open" and (mistake.marks > 0 or mistake.doubts_key)


@marking.post("/api/take")
def _take() -> Json:
    _room().markers.take(_who(), body(_Taking).question)
    return _status()


@marking.get("/api/queue")
def _queue() -> Json:
    return queue.whole_queue(_now())


@marking.get("/api/preview")
def _preview() -> Json:
    return queue.preview(_now(), request.args["seat"], request.args["box"], request.args.get("text", ""))


@marking.post("/api/decisions")
def _decide() -> Json:
    sent = body(_Acts)
    acts = [replace(each, seat=each.seat or sent.seat) for each in sent.acts]
    before, after, receipt = _change(partial(deciding.act, acts))
    return receipt | (queue.receipt(before, after, acts) if after is not before else {})


@marking.post("/api/undo")
def _undo() -> Json:
    return _change(partial(undoing.undo_change, body(_Undoing).change))[-1]


@marking.get("/api/scripts")
def _scripts() -> Json:
    return question.scripts(_now(), request.args["question"])


@marking.get("/api/script")
def _script() -> Json:
    snapshot, seen = _now(), request.args.get("seen", "")
    own = _room().session.commands_of(_followed()) if seen else ()
    return question.script(snapshot, request.args["question"], request.args["seat"], seen, own)


@marking.post("/api/comments")
def _comment() -> Json:
    return _change(partial(commenting.put_comment, body(commenting.Commenting)))[-1]


@marking.get("/api/rubric")
def _rubric() -> Json:
    return question.rubric(_now(), request.args["seat"], request.args["box"])


@marking.post("/api/rubrics")
def _change_rubric() -> Json:
    return _change(partial(rubrics.change_rubric, body(rubrics.Rubric)))[-1]


@marking.get("/api/mistakes")
def _mistakes() -> Json:
    snapshot = _now()
    found = _room().search.latest(snapshot, _WAIT_FOR_SEARCH)
    return mistakes.mistakes(snapshot, found, request.args.get("group", ""))


@marking.post("/api/mistakes")
def _rule() -> Json:
    return _change(partial(rule_on, _room().search.found, body(Verdict)))[-1]


@marking.get("/api/class")
def _class() -> Json:
    return overview.class_table(_now())


@marking.get("/api/student")
def _student() -> Json:
    snapshot = _now()
    return student.student(snapshot, snapshot.outcome(request.args["seat"]))


@marking.get("/api/papers")
def _papers() -> Json:
    return papers.papers(_now(), request.args.get("index", 0, type=int), request.args.get("item", ""))


@marking.post("/api/filings")
def _file() -> Json:
    sent = body(placing.Placing)
    before, after, receipt = _change(partial(placing.place_page, sent))
    return receipt | (
        {"undo": asdict(placing.placing_back(before, after, sent.page))} if after is not before else {}
    )


@marking.post("/api/assignments")
def _assign() -> Json:
    return _change(partial(placing.give_paper, body(placing.Giving)))[-1]


@marking.get("/api/picture/<int:page>")
def _picture(page: int) -> Response:
    box, turns = request.args.get("box"), request.args.get("turns", 0, type=int)
    image = pictures.picture(_room().session, page, box, turns=turns, is_covered="covered" in request.args)
    return Response(image, mimetype="image/jpeg")
