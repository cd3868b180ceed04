"""How every job that changes marks ends: it commits, writes `results/`, and says what is now open."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial

from examwright.exchange.tables.grids import first_few
from examwright.exchange.tables.writing import csv_bytes
from examwright.faults import Fault, InputError
from examwright.generator.exam import Exam
from examwright.jobs.marking.flagging import flags_of
from examwright.jobs.marking.marked_class import MarkedStudent
from examwright.jobs.tables.results import RESULTS, MarksTable, write_results
from examwright.jobs.tracking.matters import Matter
from examwright.jobs.tracking.status import matters
from examwright.record import marks
from examwright.record.opening import Record
from examwright.saving import remove, save

CHANGES = "regrade.csv"


@dataclass(frozen=True)
class Ending:
    stored: int | None = None  # the command's number, if it changed the record
    matters: Sequence[Matter] = ()
    faults: Sequence[Fault] = ()  # files that could not be written, though the rest was done

    @property
    def flagged(self) -> list[str]:
        return [each.subject for each in self.matters if each.kind == "flag"]

    @property
    def warnings(self) -> list[Fault]:
        """Decisions in doubt, and what is out of date."""
        doubts = [each for each in self.matters if each.kind == "decision"]
        found = [each.fault for each in doubts]
        if len(doubts) > 3:
            names = first_few([f"{each.students[0]} {each.boxes[0]}" for each in doubts])
            found = [
                Fault(None, f"decisions must be looked at again: {names}", "`examwright status` says why.")
            ]
        return found + [each.fault for each in self.matters if each.kind in ("rules", "grades", "stale")]


def is_graded(record: Record) -> bool:
    """Whether there are results to keep up to date."""
    return marks.any_stored(record) or (record.folder / RESULTS).is_dir()


def finish(
    record: Record,
    exam: Exam,
    outcomes: Sequence[MarkedStudent],
    *,
    writers: Iterable[Callable[[], object]] = (),
    always: bool = False,
    table: MarksTable | None = None,
) -> Ending:
    """`writers` make other files. `results/` is written once there are marks, or `always`.

    What cannot be written is returned, not raised: the command has still to say what it changed.
    """
    record.commit()
    flags, faults = cache(partial(flags_of, outcomes)), []
    if always or is_graded(record):
        writers = [
            *writers,
            partial(write_results, record.folder, exam, outcomes, flags, table),
            partial(_write_changes, record),
        ]
    for write in writers:
        try:
            write()
        except InputError as error:
            faults.append(error.fault)
    return Ending(record.stored, matters(record, exam, outcomes, flags()), faults)


def _write_changes(record: Record) -> None:
    path = record.folder / RESULTS / CHANGES
    if changes := marks.last_changes(record):
        save(path, csv_bytes(("student", "box", "before", "after", "why"), changes))
    else:
        remove(path)
