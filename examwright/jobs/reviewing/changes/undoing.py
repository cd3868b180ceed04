"""A marker takes back a change of their own."""

from examwright.faults import InputError
from examwright.jobs.grading.undo import undo_in
from examwright.jobs.reviewing.changes.stamps import require_last, require_latest
from examwright.jobs.reviewing.session import Changed, Edit
from examwright.jobs.reviewing.snapshot import load_snapshot, with_seats_marked
from examwright.jobs.reviewing.words import say
from examwright.record import log
from examwright.record.overtaking import overtaker


def undo_change(change: str, edit: Edit) -> Changed:
    """It is refused if anyone has changed the same thing since."""
    record, before = edit.record, edit.before
    command = log.command_of(record, change)
    if command is None or command in log.undone(record):
        raise InputError(None, "That was not saved, or is undone already", "There is nothing to undo.")
    require_last(overtaker(record, command), 0, say("it_again"))
    decided = [
        each for each in before.outcomes.values() if any(n.command == command for n in each.sitting.history)
    ]
    for outcome in decided:
        require_latest(outcome, command)
    if decided:  # nothing else rests on decisions, so the slow search for what does is left out
        log.add_undoing(record, log.Undoing(command, is_undone=True))
        return Changed(with_seats_marked(record, before, [each.id for each in decided]))
    undo_in(record, command)
    return Changed(load_snapshot(record))
