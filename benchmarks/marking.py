"""Tries the marking on every shipped problem and paper, with simulated students.

Run it as python -m benchmarks.marking. It exits with 1 if a target is missed.
"""

import json
import math
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from pathlib import Path

import click

from benchmarks import grade
from benchmarks.timing import judge
from examwright.generator.variants import Variant
from examwright.problem_bank import shipped
from examwright.workers import spread
from tests.support import students
from tests.support.marking import blind, trials

PROBLEMS = shipped.names(shipped.PROBLEMS)
PAPERS = sorted(path.stem for path in shipped.PAPERS.glob("*.toml"))
_LIST = "from examwright.problem_bank import shipped; print(*shipped.names(shipped.PROBLEMS))"
FEWER = 5  # the slower trials take one draw in this many


def try_problem(work):
    """Counts for one problem, and each loss of marks that should not have been."""
    problem, draws = work
    counts, losses = Counter(), []
    for number, variant in enumerate(students.variants(trials.question_of(problem), draws)):
        chance = random.Random(number)
        bare = Variant(trials.question_of(problem, checkpoints=False), variant.draw)
        for kind, own, sheets in (
            ("right", variant, trials.right_sheets(variant, chance)),
            ("right", bare, trials.right_sheets(bare, chance)),
            ("planted", variant, trials.planted_sheets(variant, chance)),
        ):
            for trial in sheets:
                lost = trials.losses(own, trial)
                counts.update({kind: 1, f"{kind} lost": bool(lost)})
                losses += lost[:1]
        for box, sheet in trials.near_misses(variant, chance):
            passed = any(m.box == box and m.marks == m.out_of for m in trials.marks_of(variant, sheet))
            counts.update({"near": 1, "near passed": passed})
        counts.update(_unearned(variant, chance))
        for trial in trials.other_conventions(variant):
            counts.update({"convention": 1, "convention lost": bool(trials.losses(variant, trial))})
        for story, values in () if number % FEWER else trials.habits(variant):
            counts["habit"] += 1
            if trials.costs_more_than_a_box(variant, values):
                is_repeated = trials.wrong_boxes(variant, values) != 1
                counts["habit lost" if is_repeated else "unproven"] += 1
                losses += [f"{story}, from {variant.draw.givens}"] * is_repeated
    return counts, [f"{problem}, {loss}" for loss in losses]


def _unearned(variant, chance):
    """The marks for sheets that rest on invented numbers, and the marks on offer."""
    boxes = {box.name: box.marks for box in variant.task.boxes.values() if box.shape != "rubric"}
    earned = {"marks": sum(boxes.values())}
    for name, every_number in (("all invented", True), ("first invented", False)):
        with suppress(students.StuckError):  # such a sheet earns nothing
            sheet = students.sheet(variant, students.invented(variant, chance, every_number=every_number))
            earned[name] = sum(
                mark.marks or 0 for mark in trials.marks_of(variant, sheet) if mark.box in boxes
            )
    return earned


def fairness(draws):
    counts = Counter()
    for own, losses in spread(try_problem, [(problem, draws) for problem in PROBLEMS]):
        counts.update(own)
        for loss in losses:
            click.echo(loss)

    def share(part, whole="marks"):
        return f"{float(counts[part] / counts[whole]):.2%}"

    click.echo(f"Answers 3% off: {share('near passed', 'near')} of {counts['near']:,} passed")
    click.echo(f"Every number invented, and right sizes and choices from them: {share('all invented')}")
    click.echo(f"The first numbers invented, and every later step right: {share('first invented')}")
    click.echo(
        f"Checkpoints from another datum: {counts['convention lost']} of {counts['convention']:,} lost"
    )
    click.echo(f"Habits that show in one absurd box, and so halve several: {counts['unproven']}")
    for kind, story in (
        ("right", "Right work that lost a mark"),
        ("planted", "One mistake, carried on, that cost a second box"),
        ("habit", "One habit throughout, that was charged twice"),
    ):
        lost = counts[f"{kind} lost"]
        yield judge(f"{story}: {lost:,} of {counts[kind]:,}", "none", is_met=not lost)


def try_paper(work):
    paper, draws = work
    return {
        (name, paper): share
        for name, share in blind.shares(paper, blind.PLAIN | blind.CUNNING, draws).items()
    }


def bluffing(draws):
    shares = {}
    for own in spread(try_paper, [(paper, draws) for paper in PAPERS]):
        shares |= own
    for names, most in ((blind.PLAIN, 0.05), (blind.CUNNING, 0.07)):
        share, (name, paper) = max((share, where) for where, share in shares.items() if where[0] in names)
        figure = f"The best of {len(names)} blind strategies: {name}, {share:.1%} of {paper}"
        yield judge(figure, f"{most:.0%}", is_met=share <= most)


def try_guesses(work):
    return blind.guesses(*work)


def guessing(draws):
    right = sum(spread(try_guesses, [(problem, draws) for problem in PROBLEMS]), Counter())
    boxes = right["boxes"]
    most = 0.2 + 3 * math.sqrt(0.2 * 0.8 / boxes)
    for way in blind.GUESSES:
        figure = f"Picking {way}, of five options: right in {right[way] / boxes:.1%} of {boxes:,}"
        yield judge(figure, "20%, within three standard errors", is_met=right[way] / boxes <= most)


def two_slips(python, draws):
    """The same sheets, marked by this release and by another."""
    sheets = {
        problem: [
            (variant.draw.givens, sheet)
            for number, variant in enumerate(students.variants(trials.question_of(problem), draws))
            if (sheet := trials.two_slips(variant, random.Random(number)))
        ]
        for problem in _run(python, "-c", _LIST).split()
    }
    script = Path(__file__).with_name("mark_sheets.py")
    new, old = (float(_run(each, script, given=json.dumps(sheets))) for each in (sys.executable, python))
    figure = (
        f"Two unrelated slips, on {sum(map(len, sheets.values())):,} sheets: {new:.1%}, against {old:.1%}"
    )
    yield judge(figure, "5 points less at most", is_met=old - new <= 0.05)


def speed(python, size):
    """The processor time of the whole `grade` command, for one class, under this release and another."""
    with tempfile.TemporaryDirectory() as name:
        folder, seconds = Path(name), []
        grade.prepare(size, folder)
        for number, each in enumerate((sys.executable, python)):
            # Each is alone in its folder, or `grade` would also check the answers against the other's keys.
            out, roster = folder / str(number) / "out", folder / "built/roster.csv"
            _run(each, "-m", "examwright", "build", grade.EXAM, "--roster", roster, "--out", out, "--no-pdf")
            before, typed = os.times(), shutil.copy(folder / "typed.csv", out.parent)
            _run(each, "-m", "examwright", "grade", out, typed)
            seconds.append(sum(os.times()[2:4]) - sum(before[2:4]))
    new, old = seconds
    figure = f"Grading {size:,} students takes {new:.1f} s, which is {new / old:.2f} times as long"
    yield judge(figure, "1.5", is_met=new <= 1.5 * old)


def _run(*command, given=""):
    """Away from this checkout, so that another Python imports its own examwright."""
    away = {"cwd": tempfile.gettempdir(), "env": {**os.environ, "PYTHONPATH": ""}}
    return subprocess.run(command, input=given, text=True, capture_output=True, check=True, **away).stdout


@click.command(help=__doc__)
@click.option("--draws", default=200, help="Of each problem.")
@click.option("--against", "python", help="The Python of an installation of 1.0.0, to compare with.")
@click.option("--only", type=click.Choice(["fairness", "bluffing", "guessing", "slips", "speed"]))
def main(draws, python, only):
    click.echo(f"{len(PROBLEMS)} problems and {len(PAPERS)} papers, up to {draws} draws of each")
    few = max(draws // FEWER, 1)
    trial = {"fairness": fairness(draws), "bluffing": bluffing(few), "guessing": guessing(few)}
    trial |= {"slips": two_slips(python, few), "speed": speed(python, 5 * draws)} if python else {}
    met = [each for name, own in trial.items() if only in (None, name) for each in own]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
