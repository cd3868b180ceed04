"""Appeals against marks. They are in `online.db`, and the replies are in the record."""

from typing import NamedTuple

from examwright import limits
from examwright.faults import InputError
from examwright.record import online, rulings
from examwright.record.online import Online
from examwright.record.opening import Record

_REPLY = "reply"


class Appeal(NamedTuple):
    key: str
    seat: str
    box: str
    text: str
    at: str
    reply: str | None = None  # None until a person has looked at it


def appeals(record: Record) -> list[Appeal]:
    """Oldest first."""
    if not online.is_used(record.folder):
        return []
    with online.opened(record.folder) as stored:
        found = lodged(stored)
    replies = {key: each.value for key, each in rulings.standing(record, _REPLY).items()}
    return [each._replace(reply=replies.get(each.key)) for each in found]


def lodged(stored: Online) -> list[Appeal]:
    """Without their replies."""
    return [Appeal(*row) for row in stored.db.execute("SELECT * FROM appeals ORDER BY rowid")]


def lodge(stored: Online, appeal: Appeal) -> None:
    stored.db.execute("INSERT INTO appeals VALUES (?, ?, ?, ?, ?)", appeal[:-1])


def add_reply(record: Record, appeal: Appeal, text: str) -> None:
    if len(text) > limits.APPEAL_CHARACTERS:
        raise InputError(
            None, f"the reply is over {limits.APPEAL_CHARACTERS:,} characters long", "Shorten it."
        )
    says = f"{appeal.seat} {appeal.box}: answered the appeal" + (f', "{text}"' if text else "")
    rulings.add(record, _REPLY, appeal.key, text, says)
