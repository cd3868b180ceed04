"""How well, how fast and in how much memory `grade` reads simulated scans.

docs/reference/measurements.md has the method.
python -m benchmarks.scans DATA_FOLDER
"""

import argparse
import csv
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np
import psutil
import pypdfium2

from benchmarks.scan_simulation import DPI, FIRMER_PENS, SCANNERS, Student
from examwright.exchange.tables.writing import csv_bytes
from examwright.generator.geometry import Layout
from examwright.generator.loading import load_exam
from examwright.jobs.setup.made_up_class import made_up_answers
from examwright.jobs.stored_exam import draws_of
from examwright.problem_bank import shipped
from examwright.record import issued
from examwright.record.opening import reading
from examwright.scans.simulation.made_up import printed_page, save_scans
from examwright.workers import spread
from training import digit_sets, glyphs
from training.writer import Pen

EXAM = shipped.PAPERS / "clutches-and-brakes.toml"
STYLES = ("open", "inline", "comb")
# Trials beside the scanners', in grey unless it says otherwise.
ACROSS = "across"  # everyone ignores the cells or ticks
SCRAWL = "scrawl"  # they do too, and write as badly as the worst that the reader was trained on
FIRMER = "firmer pens"  # by the copier, without the finest ballpoints and the palest pencils
SCANNED_DIGITS = ("Swiss digits", "NSYSU digits")
FURTHER_SLIPS = 0.04  # the share of answers with a wrong digit, on top of the demo class's mistakes

Answers = dict[tuple[str, str], str]  # by student and box
Marks = dict[tuple[str, str], dict[str, str]]  # the rows of marks.csv, by student and box


@dataclass(frozen=True)
class Script:
    """One student's answers, and how to turn them into a scan."""

    paper: Path
    layout: Layout
    question_pages: int
    answers: dict[str, str]
    data: Path
    trial: str


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float  # at the peak, of all its processes


def run(*arguments: object) -> Usage:
    command = [sys.executable, "-c", "from examwright.cli import main; main()", *map(str, arguments)]
    start, peak, cpu = time.perf_counter(), 0, {}
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
                cpu |= {each.pid: sum(each.cpu_times()[:2]) for each in family}
            time.sleep(0.05)
    if process.returncode:
        sys.exit(f"examwright {arguments[0]} failed")
    return Usage(time.perf_counter() - start, sum(cpu.values()), peak / 1e6)


def build(style: str, folder: Path, students: int) -> Path:
    """The comb is printed for an exam that has the wording of one."""
    source, built = folder / style / "exam.toml", folder / style / "built"
    source.parent.mkdir()
    keys = 'answers = "inline"\n' * (style == "inline")
    source.write_text(keys + EXAM.read_text(encoding="utf-8"), encoding="utf-8")
    if style == "comb":
        source.with_name("wording.toml").write_text('[sheet]\ntitle = "Answers"\n', encoding="utf-8")
    run("build", source, "--out", built, "--variants", students)
    return built


def scripts_of(built: Path, data: Path) -> dict[str, Script]:
    exam, scripts = load_exam(EXAM), {}
    with reading(built) as record:
        papers, layouts = issued.papers(record), issued.layouts(record)
    for paper in papers:
        chance, printing = random.Random(f"slips {paper.label}"), paper.printings[-1]
        layout, worked = layouts[printing.layout], made_up_answers(exam, draws_of(exam, paper), paper.label)
        numbers = [box.name for box in layout.boxes if box.shape == "cells" and box.name in worked]
        answers = {box: slipped(worked[box], chance) for box in numbers}
        file = built / "papers" / f"{paper.label}.pdf"
        scripts[paper.label] = Script(file, layout, printing.question_pages or 0, answers, data, "")
    return scripts


def slipped(text: str, chance: random.Random) -> str:
    """The hardest mistake to tell from a misreading is one wrong digit, so that is the one added."""
    if len(text) > 7:
        text = f"{float(text):.3e}".replace("e+0", "e").replace("e-0", "e-")
    if chance.random() > FURTHER_SLIPS:
        return text
    place = chance.choice([index for index, character in enumerate(text) if character.isdigit()][:2])
    return text[:place] + chance.choice("123456789".replace(text[place], "")) + text[place + 1 :]


@cache
def held_out(data: Path) -> tuple[list[glyphs.Glyphs], glyphs.Glyphs]:
    chance = np.random.default_rng(1)
    others = glyphs.drawn(chance, copies=3) | glyphs.from_squares(data, chance, held_out=True)
    return glyphs.from_tablet(data, held_out=True), others


@cache
def scanned_digits(data: Path, trial: str) -> list[digit_sets.Digits]:
    """By writer. NSYSU's are not known, so its digits are all mixed."""
    if trial == "Swiss digits":
        return digit_sets.swiss_digits(data, held_out=True)
    return [digit_sets.pictures(data, held_out=True)["nsysu"]]


def scan(script: Script) -> Path:
    """Only the pages with boxes. A student has the same hand, pen and habits in every trial."""
    number = int(script.paper.stem)
    writers, others = held_out(script.data)
    student = Student(writers[number % len(writers)], others, np.random.default_rng(number))
    if script.trial != SCRAWL:
        student.write_legibly()
    if script.trial in (ACROSS, SCRAWL):
        student.manner = "across"
    scanner, scans = SCANNERS.get(script.trial, SCANNERS["grey"]), []
    if script.trial == FIRMER:
        student.pen, scanner = Pen.any(student.chance, FIRMER_PENS), SCANNERS["copier"]
    for sheet, boxes in groupby(script.layout.boxes, lambda box: box.sheet):
        page = np.array(printed_page(script.paper, script.question_pages + sheet, DPI), np.float32)
        for box in (box for box in boxes if box.name in script.answers):
            if script.trial in SCANNED_DIGITS:
                hands = scanned_digits(script.data, script.trial)
                student.paste(page, box, script.answers[box.name], hands[number % len(hands)])
            else:
                student.fill(page, box, script.answers[box.name])
        scans.append(scanner(page.astype(np.uint8), np.random.default_rng([number, sheet])))
    file = script.paper.parents[2] / f"{script.trial} {number}.pdf"
    save_scans(scans, file)
    return file


@contextmanager
def copy_of(built: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(built / "exam.db", folder)
        yield Path(folder)


def marks_in(folder: Path) -> Marks:
    with (folder / "results" / "marks.csv").open(encoding="utf-8-sig", newline="") as table:
        return {(row["student"], row["box"]): row for row in csv.DictReader(table)}


def type_in(folder: Path, answers: Answers) -> Marks:
    students, boxes = (list(dict.fromkeys(each)) for each in zip(*answers, strict=True))
    rows = ([student, *(answers.get((student, box)) for box in boxes)] for student in students)
    table = folder / f"typed {len(list(folder.glob('typed*')))}.csv"
    table.write_bytes(csv_bytes(("student", *boxes), rows))
    run("grade", folder, table)
    return marks_in(folder)


def settle(folder: Path, answers: Answers, typed: Marks) -> Counter[str]:
    """A perfect marker types in each box that goes to review, until no other waits on one.

    The right mark is the one that the same answer gets when it is typed.
    """
    first = marks = marks_in(folder)
    reviewed: Answers = {}
    while fresh := {
        at: answers.get(at, "-")
        for at in typed
        if at not in reviewed and marks[at]["code"] == "review" != typed[at]["code"]
    }:
        reviewed |= fresh
        marks = type_in(folder, fresh)
    return Counter(
        boxes=len(answers),
        correct=sum(typed[at]["code"] == "correct" for at in answers),
        read_right=sum(is_same(text, first[at]["written"]) for at, text in answers.items()),
        review=len(reviewed.keys() & answers.keys()),
        empty_review=len(reviewed.keys() - answers.keys()),
        wrong=sum(marks[at]["marks"] != typed[at]["marks"] for at in answers),
        empty=len(first) - len(answers),
        imagined=sum(bool(row["written"]) for at, row in first.items() if at not in answers),
    )


def is_same(text: str, read: str) -> bool:
    try:
        return float(text) == float(read)
    except ValueError:
        return False


def report_accuracy(title: str, counts: Counter[str]) -> None:
    boxes = counts["boxes"]
    print(
        f"{title}: of {boxes:,} filled boxes ({counts['correct'] / boxes:.0%} correct), "
        f"{counts['read_right'] / boxes:.1%} read right, "
        f"{counts['review'] / boxes:.1%} to review, {counts['wrong']} wrongly marked without review; "
        f"{counts['imagined']} of {counts['empty']} empty boxes read as filled, "
        f"{counts['empty_review']} to review",
        flush=True,
    )


def report_cost(built: Path, files: list[Path], large: Usage) -> None:
    """The cost of a page is what more pages add, so that starting the command is left out."""
    few = len(files) // 4
    pages, start = 0, time.process_time()
    for file in files[few:]:
        with closing(pypdfium2.PdfDocument(file)) as document:
            for page in document:
                page.render(200 / 72).to_pil()
                pages += 1
    rendering = time.process_time() - start
    with copy_of(built) as folder:
        small = run("grade", folder, *files[:few])
    seconds, cpu = large.seconds - small.seconds, large.cpu_seconds - small.cpu_seconds
    print(
        f"a page: {1000 * rendering / pages:.0f} ms to render; {1000 * seconds / pages:.0f} ms to grade "
        f"({seconds / rendering:.1f} times) on {cpu / seconds:.1f} cores ({cpu / rendering:.1f} in CPU)\n"
        f"memory: {small.megabytes:.0f} MB for {few} students, {large.megabytes:.0f} MB for {len(files)}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that training/README.md describes")
    parser.add_argument("--students", type=int, default=28)
    parser.add_argument("--styles", nargs="+", choices=STYLES, default=STYLES)
    trials = [*SCANNERS, FIRMER, ACROSS, SCRAWL, *SCANNED_DIGITS]
    parser.add_argument("--trials", nargs="+", choices=trials, default=trials)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for style in options.styles:
            built = build(style, Path(scratch), options.students)
            scripts = scripts_of(built, options.data)
            answers = {(who, box): text for who, own in scripts.items() for box, text in own.answers.items()}
            with copy_of(built) as folder:
                blanks = {(who, box.name): "-" for who, own in scripts.items() for box in own.layout.boxes}
                typed = type_in(folder, blanks | answers)
            for trial in options.trials:
                files = list(spread(scan, (replace(script, trial=trial) for script in scripts.values())))
                with copy_of(built) as folder:
                    usage = run("grade", folder, *files)
                    report_accuracy(f"{style}, {trial}", settle(folder, answers, typed))
                if trial == "grey":
                    report_cost(built, files, usage)


if __name__ == "__main__":
    main()
