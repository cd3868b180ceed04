"""Tries the flags on simulated classes. docs/reference/after-the-exam.md has the figures.

python -m benchmarks.flags [CLASSES] [EXAM]
"""

import sys
import time
from collections import Counter

from benchmarks.timing import judge
from examwright.generator.loading import load_exam
from examwright.grader.analysis.copying import find_flags
from examwright.grader.marking.marks import earned
from examwright.workers import spread
from tests.support.marking.copying import Hall, deal, marked

CLASS, COPIERS, LARGE_CLASS = 200, 5, 3_000
ROUNDS = 4  # of copying, in each class


def try_class(work):
    name, seed = work
    hall = Hall(deal(load_exam(name), CLASS, f"trial-{seed}-"), seed)
    counts = Counter(honest=len({flag.student for flag in find_flags(list(hall.sheets.values()))}))
    for kind in ("sheet", *["question"] * ROUNDS):
        sheets, copies = hall.with_copiers(COPIERS, whole_sheet=kind == "sheet")
        pairs = {(flag.student, flag.other) for flag in find_flags(sheets)}
        counts[kind] += len(copies)
        counts[kind, "found"] += sum((copier, source) in pairs for copier, (source, _) in copies.items())
        counts["sources"] += sum((source, copier) in pairs for copier, (source, _) in copies.items())
        for sheet in (sheet for sheet in sheets if kind == "sheet" and sheet.student in copies):
            counts["earned"] += earned(sheet.boxes.values())
            counts["out of"] += sum(mark.out_of for mark in sheet.boxes.values())
    return counts


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def is_quick(name):
    hall = Hall(deal(load_exam(name), LARGE_CLASS), 0)
    sheets = list(hall.sheets.values())
    marking = seconds(lambda: [marked(each, hall.papers[each], hall.texts[each]) for each in hall.papers])
    whole, tenth = seconds(lambda: find_flags(sheets)), seconds(lambda: find_flags(sheets[::10]))
    print(f"{LARGE_CLASS:,} students: {whole:.2f} s, which is {whole / marking:.0%} of the time to mark them")
    return judge(
        f"{whole / tenth:.0f} times as long as for a tenth of them", "20", is_met=whole <= 20 * tenth
    )


def main(classes="60", name="clutches-and-brakes"):
    count = int(classes)
    totals = sum(spread(try_class, ((name, seed) for seed in range(count))), Counter())
    for kind in ("sheet", "question"):
        print(f"Copiers of a whole {kind}: {totals[kind, 'found']:,} of {totals[kind]:,} flagged")
    print(f"A copied sheet earns {float(totals['earned'] / totals['out of']):.0%} of the marks")
    print(f"Students who were copied, and flagged too: {totals['sources']}")
    figure = f"Honest students flagged in {count} classes of {CLASS}: {totals['honest']}"
    return all([judge(figure, "1 in 20 classes", is_met=20 * totals["honest"] <= count), is_quick(name)])


if __name__ == "__main__":
    sys.exit(0 if main(*sys.argv[1:]) else 1)
