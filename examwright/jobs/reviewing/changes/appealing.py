"""Students' appeals, and a marker's answer to them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from examwright.jobs.reviewing.changes.stamps import stale
from examwright.jobs.reviewing.words import say
from examwright.record.online.appeals import Appeal, add_reply, appeals
from examwright.record.opening import Record

OpenAppeals = Mapping[tuple[str, str], Sequence[Appeal]]  # by seat and box


def open_appeals(record: Record) -> OpenAppeals:
    found = defaultdict(list)
    for each in appeals(record):
        if each.reply is None:
            found[each.seat, each.box].append(each)
    return dict(found)


def reply_to(record: Record, waiting: Sequence[Appeal], seen: Sequence[str], text: str) -> None:
    """One reply answers all the appeals on a box, provided that they are those whose keys were `seen`."""
    if not waiting or [each.key for each in waiting] != list(seen):
        raise stale(say("appeal_changed"))
    for each in waiting:
        add_reply(record, each, text.strip())
