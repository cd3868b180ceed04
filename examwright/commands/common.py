"""What the commands share. A command imports its job only when it runs, so that `--help` is quick."""

from collections.abc import Iterable
from pathlib import Path

import click

from examwright.faults import Fault

# A path that is missing is a fault in the input (status 1), which the job words; not wrong usage (2).
PATH = click.Path(path_type=Path, readable=False)

exam_folder = click.argument("folder", metavar="DIR", type=PATH)
id_column = click.option(
    "--id-column", metavar="TITLE", help="The column of student IDs, if it cannot be told."
)


def warn(warnings: Iterable[Fault]) -> None:
    for warning in dict.fromkeys(map(str, warnings)):
        click.echo(f"Warning: {warning}", err=True)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or f'{noun}s'}"
