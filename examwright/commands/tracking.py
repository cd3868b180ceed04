"""Commands that keep track of an exam."""

import json
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

import click

from examwright.commands.common import (
    TEXT,
    counted,
    exam_folder,
    tell_changes,
    tell_ending,
    warn,
)
from examwright.faults import saying_if_stored

if TYPE_CHECKING:
    from examwright.jobs.tracking.history import Logged

_MOST_LINES = 6  # under one command of the history
_MOST_CHANGES = 30  # beyond which an undo lists only totals


@click.command()
@exam_folder
@click.option("--json", "as_json", is_flag=True, help="For other programs.")
def status(folder: Path, as_json: bool) -> None:
    """List all that stands between this exam and final marks, and what to do about each.

    \b
    Example:
      examwright status midterm
    """
    from examwright.jobs.tracking import status as job

    found = job.status(folder)
    if as_json:
        fields = ("kind", "key", "students", "boxes", "problem", "remedy")
        matters = [{name: getattr(each, name) for name in fields} for each in found.matters]
        click.echo(json.dumps({"final": not matters, "counts": found.students, "matters": matters}, indent=2))
        return
    counts = found.students
    click.echo(
        f"{found.exam.title}: {counts['complete']:,} complete, {counts['review']:,} in review, "
        f"{counts['absent']:,} absent."
    )
    for each in found.matters:
        click.echo(f"- {each.fault}")
    click.echo(f"{counted(len(found.matters), 'thing')} to do." if found.matters else "The marks are final.")


@click.command()
@exam_folder
@click.argument("number", metavar="[N]", type=int, required=False)
def history(folder: Path, number: int | None) -> None:
    """List the numbered commands and decisions, with their files.

    With N, list all that one command stored, and what became of each of its pages.

    \b
    Example:
      examwright history midterm
    """
    from examwright.jobs.tracking import history as job

    for each in job.history(folder, number):
        own = each.command
        when = own.when[:16].replace("T", " ")
        click.echo(f"{own.number}  {when}  {own.who}  {own.what}{'  (undone)' if own.is_undone else ''}")
        _tell_lines(each, is_whole=number is not None)


def _tell_lines(logged: "Logged", *, is_whole: bool) -> None:
    named = [fate for fate in logged.fates if is_whole or fate.fate not in ("read", "duplicate", "blank")]
    lines = [*logged.lines, *(f"{fate.where}: {fate.fate}{fate.why and ': '}{fate.why}" for fate in named)]
    if not is_whole:
        counts = Counter(fate.fate for fate in logged.fates if fate.fate in ("duplicate", "blank"))
        lines += (f"{fate}: {count:,}" for fate, count in counts.items())
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES - 1 :] = [
                f"and {len(lines) - _MOST_LINES + 1:,} more: give history this number"
            ]
    for line in lines:
        click.echo(f"     {line}")


@click.command()
@exam_folder
@click.argument("number", metavar="[N]", type=int, required=False)
@saying_if_stored()
def undo(folder: Path, number: int | None) -> None:
    """Take back the last command, or number N of the history.

    Nothing is deleted, and to undo an undo is to redo.

    \b
    Example:
      examwright undo midterm 7
    """
    from examwright.jobs.grading import undo as job

    done = job.undo(folder, number)
    warn(done.warnings)
    click.echo(
        f"{'Redid' if done.is_redo else 'Took back'} {done.target.command.number}: {done.target.command.what}"
    )
    _tell_lines(done.target, is_whole=False)
    tell_changes(each for each in done.changes if len(done.changes) <= _MOST_CHANGES or each.box == "total")
    click.echo(f"To reverse this: examwright undo {folder} {done.ending.stored}")
    tell_ending(done.ending)


@click.command()
@exam_folder
@click.argument("keys", metavar="KEY...", type=TEXT, nargs=-1, required=True)
@click.option("--reply", metavar="TEXT", type=TEXT, default="", help="For the student who appealed.")
@saying_if_stored()
def settle(folder: Path, keys: tuple[str, ...], reply: str) -> None:
    """Say that you have looked at something in `status`, and that it may stand.

    KEY is as `status` gives it (flag:20250142), or a whole kind (flag).

    \b
    Example:
      examwright settle midterm no-answers
    """
    from examwright.jobs.grading import settle as job

    done = job.settle(folder, keys, reply)
    for each in done.matters:
        click.echo(f"Settled: {each.problem}.")
    tell_changes(done.changes)
    tell_ending(done.ending)


COMMANDS = (status, settle, history, undo)
