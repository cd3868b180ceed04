"""What the commands share. A command imports its job only when it runs, so that `--help` is quick."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from examwright.faults import Fault, stored_as
from examwright.saving import as_text

if TYPE_CHECKING:
    from examwright.jobs.marking.mark_changes import MarkChange
    from examwright.jobs.tracking.ending import Ending

# A path that is missing is a fault in the input (status 1), which the job words; not wrong usage (2).
PATH = click.Path(path_type=Path, readable=False)
TEXT = as_text  # for an argument that is stored, or looked for among what is

exam_folder = click.argument("folder", metavar="DIR", type=PATH)
id_column = click.option(
    "--id-column", metavar="TITLE", help="The column of student IDs, if it cannot be told."
)


def warn(warnings: Iterable[Fault]) -> None:
    for warning in dict.fromkeys(map(str, warnings)):
        click.echo(f"Warning: {warning}", err=True)


def fail_if_any(faults: Sequence[Fault]) -> None:
    """For those that did not stop the job, once it has told what it did."""
    if faults:
        raise click.ClickException("\n".join(map(str, faults)))


def tell_ending(ending: "Ending", faults: Sequence[Fault] = ()) -> None:
    """The last words of every command that changes marks. `faults` did not stop its job."""
    from examwright.exchange.tables.grids import first_few

    if flagged := ending.flagged:
        click.echo(
            f"Flagged, as their answers fit another paper: {first_few(flagged)}. See results/flags.csv."
        )
    warn(ending.warnings)
    if all_faults := dict.fromkeys((*faults, *ending.faults)):
        raise click.ClickException("\n".join([*map(str, all_faults), stored_as(ending.stored)]))


def tell_changes(changes: Iterable["MarkChange"]) -> None:
    for each in changes:
        click.echo(f"{each.student}  {each.box}  {each.before} -> {each.after}  {each.why}".rstrip())


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or f'{noun}s'}"
