"""Placing comments on a student's pages, and offering them again."""

from dataclasses import dataclass

from examwright import limits
from examwright.faults import InputError
from examwright.grader.collating.sittings import NOT_HANDED_IN
from examwright.jobs.reviewing.changes.deciding import checked_words
from examwright.jobs.reviewing.changes.stamps import require_last, stale
from examwright.jobs.reviewing.session import Changed, Edit
from examwright.jobs.reviewing.snapshot import ClassSnapshot, with_comments
from examwright.jobs.reviewing.words import say
from examwright.record import comments
from examwright.record.comments import Comment
from examwright.record.overtaking import last_ruling


@dataclass(frozen=True)
class Commenting:
    """A new comment, or a change to one. With no text, it is removed."""

    comment: str  # an id that the browser makes up
    seen: int  # its last ruling, or 0
    seat: str
    question: str
    page: int
    x: float
    y: float
    text: str


def put_comment(wanted: Commenting, edit: Edit) -> Changed:
    sitting = edit.before.outcome(wanted.seat).sitting
    if all(page.id != wanted.page for page in sitting.seat.pages):
        raise stale(say("page_moved"))
    is_on_page = 0 <= wanted.x <= 1 and 0 <= wanted.y <= 1
    if (
        not is_on_page
        or wanted.question not in sitting.variants
        or len(wanted.comment) > limits.ID_CHARACTERS
    ):
        raise InputError(None, "That comment cannot be placed", "Load the page again.")
    require_last(
        last_ruling(edit.record, comments.KIND, wanted.comment, edit.own), wanted.seen, say("that_comment")
    )
    text = " ".join(checked_words(wanted.text).split())
    comments.put(edit.record, Comment(wanted.comment, wanted.page, wanted.x, wanted.y, text, wanted.question))
    return Changed(with_comments(edit.record, edit.before))


def comment_bank(snapshot: ClassSnapshot, label: str) -> list[str]:
    """What has been said about a question, on pages or as a note alone, in the order of first use."""
    placed = sorted(
        (each.ruling, each.text)
        for own in snapshot.comments.values()
        for each in own
        if each.question == label
    )
    noted = sorted(
        (each.id, each.decision.note)
        for outcome in snapshot.sat
        for each in outcome.sitting.decisions.values()
        if each.decision.marks is None and each.decision.note and each.target.startswith(f"{label}.")
    )
    return [text for text in dict.fromkeys(text for _, text in (*placed, *noted)) if text != NOT_HANDED_IN]
