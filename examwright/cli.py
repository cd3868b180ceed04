"""The `examwright` command. Each subcommand parses its arguments, calls one job and prints."""

import atexit
import gc
import io
import os
import sys
from typing import Any

import click

from examwright.commands import (
    authoring,
    exporting,
    grading,
    issuing,
    lti,
    mistakes,
    online,
    returning,
    reviewing,
    setup,
    tracking,
)
from examwright.commands.progress_bar import ProgressBar
from examwright.context import Context
from examwright.faults import InputError, os_error


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)  # in the order of the work, not of the alphabet

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with Context(ProgressBar()).applied():
                return super().invoke(ctx)
        except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
            raise
        except Exception as error:
            if os.environ.get("EXAMWRIGHT_DEBUG"):
                raise
            raise click.ClickException(str(_explained(error))) from error


def _explained(error: Exception) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, OSError):
        return os_error(error)
    if isinstance(error, MemoryError):
        return InputError(None, "the memory ran out", "Close other programs, then run the command again.")
    return InputError(
        None,
        f"examwright failed ({error!r:.200})",
        "Nothing stored is lost. Please report it, with the output that EXAMWRIGHT_DEBUG=1 gives.",
    )


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="examwright")
def main() -> None:
    """Engineering exams with different numbers for each student, marked as a careful examiner would.

    \b
    Example:
      examwright demo
    """
    # Looking for cycles as often as Python does takes a twentieth of a job, as does its last look.
    gc.set_threshold(100_000, 100)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A file or pipe gets UTF-8, where Windows would use a code page that lacks most names' letters.
            # A console that lacks them must not stop a job.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


for _module in (
    setup,
    authoring,
    issuing,
    grading,
    reviewing,
    mistakes,
    tracking,
    online,
    lti,
    returning,
    exporting,
):
    for _command in _module.COMMANDS:
        main.add_command(_command)
