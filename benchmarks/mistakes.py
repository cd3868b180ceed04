"""How well a class's shared mistakes are found, and how fast. It exits with 1 if a target is missed.

Every shipped problem is asked with final answers only and its named slips hidden.
python -m benchmarks.mistakes
"""

import os
import random
import sys
import tempfile
from collections import Counter
from contextlib import suppress
from itertools import combinations
from pathlib import Path

import click

from benchmarks.timing import judge, timed
from examwright.problem_bank import shipped
from examwright.problem_bank.loading import load_problem
from examwright.workers import spread
from tests.support import classes, students
from tests.support.marking import mistakes

MAKERS, PAIR_MAKERS, MOST_PAIRS = 5, 2, 3
DRAWS = 300
TIMED_EXAM = "clutches-and-brakes"


def try_class(question, variants, size, plans, chance):
    """`plans` has the mistakes of each student who makes any. A quarter guess, and the rest are right.

    Gives the groups, the places of the students who followed the plans, and those of the guessers.
    """
    pool, own = chance.sample(variants, len(variants)), []
    for plan in plans:
        suits = (v for v in pool if all(_matters(v, step, plan) for step in plan))
        if (variant := next(suits, None)) is None:
            return None
        pool.append(pool.pop(pool.index(variant)))
        own.append(variant)
    own += [pool[n % len(pool)] for n in range(size - len(plans))]
    guessers, sheets = range(len(plans), len(plans) + size // 4), {}
    for n, variant in enumerate(own):
        with suppress(students.StuckError):
            plan = plans[n] if n < len(plans) else None
            sheets[n] = (
                mistakes.guessed(variant, chance) if n in guessers else mistakes.worked(variant, chance, plan)
            )
    return mistakes.groups_in(question, [variant.draw for variant in own], sheets), guessers


def _matters(variant, step, plan):
    others = {name: each for name, each in plan.items() if name != step}
    return mistakes.changes_a_number(variant, {step: plan[step]}, others)


def _holds(groups, makers):
    """Whether one group has them, or all but one."""
    return any(len(group.fits.keys() & makers) >= len(makers) - 1 for group in groups)


def try_problem(work):
    problem, size, empty_classes = work
    question, chance = mistakes.without_slips(problem), random.Random(f"{problem} {size}")
    variants, counts, missed, found = students.variants(question, DRAWS), Counter(), [], []
    if not mistakes.numbers(variants[0]):
        return counts, missed

    def tried(plans):
        if (result := try_class(question, variants, size, plans, chance)) is None:
            return None
        groups, guessers = result
        grouped = {student for group in groups for student in group.fits}
        counts.update(guessers=len(guessers), grouped=len(grouped.intersection(guessers)))
        return groups

    steps = [step for step in load_problem(problem).steps.values() if not step.rule.is_symbolic]
    for step, slip in ((each, slip) for each in steps for slip in each.slips):
        if (groups := tried([{step.name: slip.formula}] * MAKERS)) is not None:
            is_found = _holds(groups, range(MAKERS))
            counts.update(
                slips=1, found=is_found, whole=any(g.fits.keys() >= set(range(MAKERS)) for g in groups)
            )
            found += [{step.name: slip.formula}] * is_found
            missed += [f"{problem}, {step.name}: {slip.says}"] * (not is_found)
    pairs = [(a, b) for a, b in combinations(found, 2) if a.keys() != b.keys()]
    for a, b in chance.sample(pairs, min(len(pairs), MOST_PAIRS)):
        groups = tried([a] * MAKERS + [b] * MAKERS + [a | b] * PAIR_MAKERS)
        if groups and _holds(groups, range(MAKERS)) and _holds(groups, range(MAKERS, 2 * MAKERS)):
            for student in range(2 * MAKERS, 2 * MAKERS + PAIR_MAKERS):
                counts.update(pairs=1, pairs_found=sum(student in group.fits for group in groups) > 1)
    for _ in range(empty_classes):
        counts.update(empty=1, false=bool(tried([])))
    return counts, missed


def finding(size, empty_classes, every):
    counts, problems = Counter(), shipped.names(shipped.PROBLEMS)[::every]
    for own, missed in spread(try_problem, [(problem, size, empty_classes) for problem in problems]):
        counts.update(own)
        for line in missed:
            click.echo(f"Not found: {line}")
    click.echo(f"Classes of {size}, on {len(problems)} problems")

    def held(what, part, whole, least=0.0, most=1.0):
        share = counts[part] / counts[whole]
        target = f"at least {least:.0%}" if least else f"at most {most:.1%}"
        figure = f"{what}: {counts[part]:,} of {counts[whole]:,}, or {share:.2%}"
        return judge(figure, target, is_met=least <= share <= most)

    click.echo(f"Slips with all five of their students in one group: {counts['whole']}")
    return [
        held("Slips found", "found", "slips", least=0.85),
        held("Students with two mistakes who are in both groups", "pairs_found", "pairs", least=0.85),
        held("Guessers put in a group", "grouped", "guessers", most=0.002),
        held("Classes with no shared mistake that got a group", "false", "empty", most=0.01),
    ]


def _sheet(paper, student):
    """A quarter guess, and the rest get about 70% of the steps right."""
    chance = random.Random(student)
    if chance.random() < 0.25:
        return classes.whole_sheet(paper, lambda v: students.sheet(v, mistakes.guessed(v, chance)))
    return classes.whole_sheet(paper, lambda v: students.ordinary(v, student + v.question.label))


def _seconds(*command):
    """Processor time, with that of any workers."""
    before = os.times()
    timed(*command)
    return sum(os.times()[2:4]) - sum(before[2:4])


def speed(size, checkpoints):
    with tempfile.TemporaryDirectory() as name:
        exam, out = Path(name) / "exam.toml", Path(name) / "out"
        paper = (shipped.PAPERS / f"{TIMED_EXAM}.toml").read_text(encoding="utf-8")
        exam.write_text(f"checkpoints = {str(checkpoints).lower()}\n{paper}", encoding="utf-8")
        papers = classes.build(exam, out, [f"s{number:05}" for number in range(size)])
        typed = classes.write_answers(out / "typed.csv", {s: _sheet(own, s) for s, own in papers.items()})
        grading, finding = _seconds("grade", out, typed, "--blank-rest"), _seconds("mistakes", out)
    boxes = "checkpoints" if checkpoints else "final answers only"
    times = f"grade {grading:.1f} s, mistakes {finding:.1f} s, or {finding / grading:.1f} times"
    figure = f"{size:,} students, {boxes}: {times}"
    return judge(figure, "5 times", is_met=finding <= 5 * grading)


@click.command(help=__doc__)
@click.option("--size", "sizes", multiple=True, default=(30, 100), help="Students in a class; 0 for none.")
@click.option("--empty-classes", default=3, help="Classes with no shared mistake, for each problem.")
@click.option("--every", default=1, help="Take only every so many problems.")
@click.option("--timed", "timed_size", default=1000, help="Students in the class that is timed; 0 for none.")
def main(sizes, empty_classes, every, timed_size):
    met = [speed(timed_size, checkpoints) for checkpoints in (True, False) if timed_size]
    met += [each for size in sizes if size for each in finding(size, empty_classes, every)]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
