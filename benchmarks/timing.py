"""Timing a whole command, and holding a figure against its target."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass
from statistics import median

import click
import psutil

from examwright.limits import MEGABYTE

against = click.option(
    "--against",
    type=click.Path(exists=True, dir_okay=False),
    help="The `examwright` program of another installation, to time in turn with this one.",
)


@dataclass(frozen=True)
class Run:
    seconds: float
    # These are of the command and all its child processes together.
    megabytes: float  # the peak
    processor_seconds: float  # 0 on Windows, which does not count them


def typical(runs: Sequence[Run]) -> Run:
    """The median times, and the greatest memory."""
    seconds, megabytes, processor = zip(*map(astuple, runs), strict=True)
    return Run(median(seconds), max(megabytes), median(processor))


def timed(*arguments: object, program: str | None = None) -> Run:
    """An examwright command, from starting Python to its exit. `program` is another installation's."""
    command = [*([program] if program else [sys.executable, "-m", "examwright"]), *map(str, arguments)]
    # An installed package has its bytecode, so a checkout is allowed to keep some.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start, worked, peak = time.perf_counter(), _children_seconds(), 0
    with (
        tempfile.TemporaryFile() as said,
        psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=said, env=environment) as process,
    ):
        while process.poll() is None:
            with suppress(psutil.Error):
                family = (process, *process.children(recursive=True))
                peak = max(peak, sum(each.memory_info().rss for each in family))
                process.wait(0.3)
        seconds = time.perf_counter() - start
        if process.returncode:
            said.seek(0)
            raise click.ClickException(said.read().decode(errors="replace"))
    return Run(seconds, peak / MEGABYTE, _children_seconds() - worked)


def _children_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def is_no_slower(students: int, own: Run, other: Run) -> bool:
    ratio = own.seconds / other.seconds
    figure = f"{students:,} students take {own.seconds:.1f} s against the other's {other.seconds:.1f} s"
    if other.processor_seconds:
        figure += f", with {own.processor_seconds / other.processor_seconds:.2f} of its processor time"
    return judge(f"{figure}: {ratio:.2f} times as long", "1", is_met=ratio <= 1)


def judge(figure: str, target: str, *, is_met: bool) -> bool:
    click.echo(f"{figure} (target: {target}): {'met' if is_met else 'MISSED'}")
    return is_met
