"""How fast the whole `grade` command marks a typed class that gets about 70% right.

Run it on a quiet machine: python -m benchmarks.grade. It exits with 1 if a target is missed.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.timing import Run, against, is_no_slower, judge, timed, typical
from examwright.workers import cores
from tests.support import classes, students

EXAM = "clutches-and-brakes"
CLASS, LARGE_CLASS = 300, 3000
LEAST_BOXES_A_SECOND, MOST_GROWTH, MOST_MEGABYTES = 10_000, 11, 1000


def prepare(size: int, folder: Path) -> None:
    """A built exam, and a table in which everyone has tried every question."""
    papers = classes.build(EXAM, folder / "built", [f"s{number:05}" for number in range(size)])
    sheets = {
        student: classes.whole_sheet(paper, lambda v, s=student: students.ordinary(v, s + v.question.label))
        for student, paper in papers.items()
    }
    classes.write_answers(folder / "typed.csv", sheets)


def grade(folder: Path, program: str | None = None) -> Run:
    """Another release grades a record of its own making, which has the same draws."""
    built = folder / ("other/built" if program else "built")
    if not built.exists():
        timed(
            "build",
            EXAM,
            "--roster",
            folder / "built/roster.csv",
            "--out",
            built,
            "--no-pdf",
            program=program,
        )
    shutil.rmtree(folder / "graded", ignore_errors=True)
    shutil.copytree(built, folder / "graded")
    return timed("grade", folder / "graded", folder / "typed.csv", program=program)


def measure(size: int, rounds: int, other: str | None) -> tuple[Run, int, bool]:
    """The typical run, the number of boxes marked, and whether it is no slower than any `other` program."""
    with tempfile.TemporaryDirectory() as name:
        folder, runs, others = Path(name), [], []
        prepare(size, folder)
        for _ in range(rounds):
            others += [grade(folder, other)] if other else []
            runs.append(grade(folder))
        marks = classes.read_table(folder / "graded/results/marks.csv")
    is_full = [row["marks"] == row["out_of"] for row in marks]
    run, boxes = typical(runs), len(is_full)
    click.echo(
        f"{size:,} students, {boxes:,} boxes ({sum(is_full) / boxes:.0%} with full marks): "
        f"{run.seconds:.1f} s, {boxes / run.seconds:,.0f} boxes a second"
    )
    return run, boxes, not others or is_no_slower(size, run, typical(others))


@click.command(help=__doc__)
@click.option("--rounds", default=3, help="Each time is the median of this many.")
@against
def main(rounds: int, against: str | None) -> None:
    click.echo(f"{EXAM} on {cores()} cores")
    small, _, keeps_up = measure(CLASS, rounds, against)
    large, boxes, large_keeps_up = measure(LARGE_CLASS, rounds, against)
    rate, growth = boxes / large.seconds, large.seconds / small.seconds
    met = [
        keeps_up,
        large_keeps_up,
        judge(
            f"{rate:,.0f} boxes a second", f"{LEAST_BOXES_A_SECOND:,}", is_met=rate >= LEAST_BOXES_A_SECOND
        ),
        judge(f"The larger takes {growth:.1f} times as long", f"{MOST_GROWTH}", is_met=growth <= MOST_GROWTH),
        judge(
            f"Its peak memory is {large.megabytes:.0f} MB",
            f"under {MOST_MEGABYTES} MB",
            is_met=large.megabytes < MOST_MEGABYTES,
        ),
    ]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
