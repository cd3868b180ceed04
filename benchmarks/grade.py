"""How fast the whole `grade` command marks a typed class that gets about 70% right.

Run it on a quiet machine: python -m benchmarks.grade. It exits with 1 if a target is missed.
"""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import median

import click

from benchmarks.timing import Run, judge, timed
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


def grade(folder: Path) -> Run:
    shutil.rmtree(folder / "graded", ignore_errors=True)
    shutil.copytree(folder / "built", folder / "graded")
    return timed("grade", folder / "graded", folder / "typed.csv")


def measure(size: int, rounds: int) -> tuple[Run, int]:
    """The median time and the greatest memory, and the number of boxes marked."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prepare(size, folder)
        runs = [grade(folder) for _ in range(rounds)]
        marks = classes.read_table(folder / "graded/results/marks.csv")
    is_full = [row["marks"] == row["out_of"] for row in marks]
    run = Run(median(each.seconds for each in runs), max(each.megabytes for each in runs))
    boxes = len(is_full)
    click.echo(
        f"{size:,} students, {boxes:,} boxes ({sum(is_full) / boxes:.0%} with full marks): "
        f"{run.seconds:.1f} s, {boxes / run.seconds:,.0f} boxes a second"
    )
    return run, boxes


@click.command(help=__doc__)
@click.option("--rounds", default=3, help="Each time is the median of this many.")
def main(rounds: int) -> None:
    click.echo(f"{EXAM} on {cores()} cores")
    (small, _), (large, boxes) = measure(CLASS, rounds), measure(LARGE_CLASS, rounds)
    rate, growth = boxes / large.seconds, large.seconds / small.seconds
    met = [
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
