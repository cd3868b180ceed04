"""Timing a whole command, and holding a figure against its target."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass

import click
import psutil

from examwright.limits import MEGABYTE


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float  # the peak, of the command and all its child processes together


def timed(*arguments: object) -> Run:
    """An examwright command, from starting Python to its exit."""
    command = [sys.executable, "-m", "examwright", *map(str, arguments)]
    # An installed package has its bytecode, so a checkout is allowed to keep some.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start, peak = time.perf_counter(), 0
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
    return Run(seconds, peak / MEGABYTE)


def judge(figure: str, target: str, *, is_met: bool) -> bool:
    click.echo(f"{figure} (target: {target}): {'met' if is_met else 'MISSED'}")
    return is_met
