"""How fast a class's papers and keys are built, beside the usual way of starting TeX for each document.

Run it on a quiet machine: python -m benchmarks.build. It exits with 1 if a target is missed.
"""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import click

from benchmarks.timing import Run, against, is_no_slower, judge, timed, typical
from examwright.generator.draws import draw_question
from examwright.generator.loading import load_exam
from examwright.jobs.printing.overleaf import standalone_source
from examwright.jobs.printing.papers import layout_for
from examwright.templates.paper.booklet import Booklets, Paper, Stationery
from examwright.templates.paper.worked_key import KeyWriter
from examwright.workers import cores

EXAM = "clutches-and-brakes"
BASELINE = Path(__file__).with_name("baseline.tex")
CLASS, LARGE_CLASS = 300, 3000
SERIAL_STUDENTS = 3  # in each round
LEAST_SPEED_UP, MOST_GROWTH, MOST_MEGABYTES = 25, 11, 1000


def pdflatex_seconds(source: str, folder: Path) -> float:
    (folder / "serial.tex").write_text(source, encoding="utf-8")
    start = time.perf_counter()
    subprocess.run(
        ["pdflatex", "-interaction=batchmode", "serial.tex"], cwd=folder, capture_output=True, check=True
    )
    return time.perf_counter() - start


def own_documents() -> list[str]:
    """A few students' papers and keys, each a LaTeX file by itself that draws its own figures."""
    exam = load_exam(EXAM)
    stationery, ids = Stationery(exam), [f"s{number}" for number in range(SERIAL_STUDENTS)]
    dealt = {question.label: dict(draw_question(exam, question, ids)) for question in exam.questions}
    sources = []
    for serial, student in enumerate(ids, 1):
        draws = {label: own[student] for label, own in dealt.items()}
        paper = Paper(student, serial, 1, draws, layout_for(exam, draws), student, "Made-up Student")
        for maker in (Booklets(stationery, "SERIAL"), KeyWriter(stationery)):
            sources.append(standalone_source(stationery, [maker.document(paper)]))
    return sources


def build(students: int, folder: Path, program: str | None = None, *, is_fresh: bool = True) -> Run:
    roster, out = folder / "roster.csv", folder / "out"
    rows = (f"s{number:05},Made-up Student {number}\n" for number in range(students))
    roster.write_text("id,name\n" + "".join(rows), encoding="utf-8")
    if is_fresh:
        shutil.rmtree(out, ignore_errors=True)
    run = timed("build", EXAM, "--roster", roster, "--out", out, program=program)
    if any(len(list((out / kind).glob("*.pdf"))) != students for kind in ("papers", "keys")):
        raise click.ClickException("The build did not make a paper and a key for each student.")
    return run


@click.command(help=__doc__)
@click.option("--rounds", default=3, help="Each figure is the median of this many, taken in turn.")
@click.option("--large/--no-large", default=True, help=f"Also build for {LARGE_CLASS:,} students.")
@against
def main(rounds: int, large: bool, against: str | None) -> None:
    sources, baseline_source = own_documents(), BASELINE.read_text(encoding="utf-8")
    baselines, serials, builds, others = [], [], [], []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for program in {None, against}:
            build(2, folder, program)  # warms the disk's cache
        for _ in range(rounds):
            baselines.append(
                sum(pdflatex_seconds(baseline_source, folder) for _ in sources) / SERIAL_STUDENTS
            )
            serials.append(sum(pdflatex_seconds(source, folder) for source in sources) / SERIAL_STUDENTS)
            others += [build(CLASS, folder, against)] if against else []
            builds.append(build(CLASS, folder))
        again = build(CLASS, folder, is_fresh=False)
        large_builds, large_others = [], []
        for _ in range(rounds if large else 0):
            large_others += [build(LARGE_CLASS, folder, against)] if against else []
            large_builds.append(build(LARGE_CLASS, folder))
    baseline, serial, whole = median(baselines), median(serials), typical(builds).seconds
    each = whole / CLASS
    click.echo(f"{EXAM} on {cores()} cores, for each student:")
    click.echo(f"  two pdflatex runs of baseline.tex     {1000 * baseline:6.0f} ms")
    click.echo(f"  pdflatex on their own paper and key   {1000 * serial:6.0f} ms")
    click.echo(f"  examwright build, {CLASS} students        {1000 * each:6.1f} ms ({whole:.1f} s in all)")
    click.echo(f"A second build with nothing changed takes {again.seconds:.1f} s.")
    click.echo(f"{serial / each:.1f} times as fast as pdflatex on each of our own documents")
    speed_up = baseline / each
    met = [
        judge(
            f"{speed_up:.1f} times as fast as the baseline",
            f"{LEAST_SPEED_UP}",
            is_met=speed_up >= LEAST_SPEED_UP,
        )
    ]
    if large_builds:
        larger = typical(large_builds)
        growth = larger.seconds / whole
        figure = f"{LARGE_CLASS:,} students take {larger.seconds:.0f} s, {growth:.1f} times as long"
        met.append(judge(figure, f"{MOST_GROWTH}", is_met=growth <= MOST_GROWTH))
        figure = f"Their peak memory is {larger.megabytes:.0f} MB"
        met.append(judge(figure, f"under {MOST_MEGABYTES} MB", is_met=larger.megabytes < MOST_MEGABYTES))
    if others:
        met.append(is_no_slower(CLASS, typical(builds), typical(others)))
    if large_others:
        met.append(is_no_slower(LARGE_CLASS, typical(large_builds), typical(large_others)))
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
