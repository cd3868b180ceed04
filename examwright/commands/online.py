"""Commands that let students answer online, and get their marked papers back."""

import signal
import sys
import time
from contextlib import suppress
from pathlib import Path

import click

from examwright.commands.common import TEXT, counted, exam_folder, warn
from examwright.faults import saying_if_stored


@click.command()
@exam_folder
@click.option("--url", metavar="URL", required=True, help="Where students reach `serve`.")
@click.option("--revoke", metavar="ID", type=TEXT, multiple=True, help="Replace this student's link.")
def links(folder: Path, url: str, revoke: tuple[str, ...]) -> None:
    """Write each student's own link to DIR/links.csv.

    \b
    Example:
      examwright links homework --url https://example.edu/homework
    """
    from examwright.jobs.online.control import cautions
    from examwright.jobs.online.links import LINKS, write_links

    count = write_links(folder, url, revoke)
    warn(cautions(folder))
    click.echo(f"{counted(count, 'link')} in {folder / LINKS}. Send each student their own.")


@click.command()
@exam_folder
@click.option(
    "--port", metavar="N", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 for any."
)
@click.option("--host", metavar="H", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--url", metavar="URL", help="Write the links for this address first.")
def serve(folder: Path, port: int, host: str, url: str | None) -> None:
    """Serve each student's paper as a web page, and mark what they submit.

    \b
    Example:
      examwright serve homework --url https://example.edu/homework
    """
    from examwright.jobs.online.control import cautions
    from examwright.web.student.server import running

    warn(cautions(folder))
    sys.setswitchinterval(0.001)  # Python's own 5 ms, at each use of the disk, would hold up a submission
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        running(folder, host, port, url, lambda fault: warn([fault])) as address,
        suppress(KeyboardInterrupt),
    ):
        click.echo(address)
        click.echo(f"The students' links are in {folder / 'links.csv'}. Press Ctrl+C to stop.", err=True)
        while True:
            time.sleep(1)
    click.echo("Stopped. Every submission is stored.", err=True)


@click.command()
@exam_folder
@click.option("--open/--close", "is_open", default=None, help="Now, whatever the exam's times say.")
@click.option(
    "--extend", metavar="ID TIME", type=(TEXT, TEXT), multiple=True, help="Give one student until then."
)
@saying_if_stored()
def online(folder: Path, is_open: bool | None, extend: tuple[tuple[str, str], ...]) -> None:
    """List who has submitted online. Open it, close it, or extend a student's deadline.

    \b
    Example:
      examwright online homework --extend 20250142 "2027-02-10 23:59"
    """
    from examwright.jobs.online import control
    from examwright.jobs.schedule import in_words

    for student, until in extend:
        warn(control.extend(folder, student, until))
    if is_open is not None:
        warn(control.open_now(folder) if is_open else control.close_now(folder))
    seen = control.overview(folder)
    for each in seen.students:
        facts = (
            each.last_at
            and f"{counted(each.attempts, 'attempt')}, last at {in_words(each.last_at, seen.exam)}",
            each.has_draft and "has a draft",
            each.closes and each.closes != seen.closes and f"has until {in_words(each.closes, seen.exam)}",
        )
        if any(facts):
            click.echo(f"{each.student.id}  {'; '.join(fact for fact in facts if fact)}")
    times = (("Opens", seen.opens), ("Closes", seen.closes))
    click.echo("".join(f"{verb}: {in_words(at, seen.exam)}\n" for verb, at in times if at), nl=False)
    stage = "released" if seen.is_released else "not open yet" if seen.stage == "early" else seen.stage
    submitted = sum(each.attempts > 0 for each in seen.students)
    click.echo(f"It is {stage}. {submitted:,} of {counted(len(seen.students), 'student')} submitted online.")


@click.command()
@exam_folder
@click.option("--no-solutions", is_flag=True, help="Show the marks and their reasons only.")
@saying_if_stored()
def release(folder: Path, no_solutions: bool) -> None:
    """Show each student their marked paper at their link, and take appeals.

    \b
    Example:
      examwright release midterm
    """
    from examwright.jobs.online import control

    warn(control.release(folder, with_solutions=not no_solutions))
    click.echo(f"Released. Students see their marks while `examwright serve {folder}` runs.")


COMMANDS = (links, serve, online, release)
