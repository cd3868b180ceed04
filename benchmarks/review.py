"""How soon the review page's server answers each view, and each decision, for a large class.

python -m benchmarks.review. It exits with 1 if the target is missed. Each view is timed the first time
that it is asked for, and again after a decision. Times are the whole process's processor time, so they take
in the search for mistakes, which runs beside them.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import click
from PIL import Image

from benchmarks.timing import judge
from examwright.grader.collating.returns import Decision, Owner, Page
from examwright.record import issued, returned
from examwright.record.opening import changing
from examwright.scans.crops import to_jpeg
from tests.support import classes, students
from tests.support.web.reviewing import Marker, marker_of

EXAM = "clutches-and-brakes"
PAGES_EACH, LOOSE_PAGES, ROUNDS = 6, 20, 5
MOST_MILLISECONDS = 200


def prepare(size: int, folder: Path) -> None:
    """A typed class with booklets scanned. Half have an answer in the queue, and each has five decisions."""
    papers = classes.build(EXAM, folder / "exam", [f"s{number:05}" for number in range(size)])
    sheets = {
        student: classes.whole_sheet(paper, lambda v, s=student: students.ordinary(v, s + v.question.label))
        for student, paper in papers.items()
    }
    for sheet in list(sheets.values())[::2]:
        sheet[next(iter(sheet))] = "1 or 2"
    classes.write_answers(folder / "typed.csv", sheets)
    image = to_jpeg(Image.new("L", (1260, 1782), "white"))
    with changing(folder / "exam", "grade") as record:
        places = [(each.serial, page) for each in issued.papers(record) for page in range(1, PAGES_EACH + 1)]
        for number, (paper, page) in enumerate([*places, *[(None, None)] * LOOSE_PAGES], 1):
            own = Page(0, "scans.pdf", number, paper, paper and 1, page, False, False, "", False)
            returned.add_page(record, own, str(number), image, ())
    classes.run("grade", folder / "exam", folder / "typed.csv")
    with changing(folder / "exam", "review") as record:
        for student, sheet in sheets.items():
            for box in list(sheet)[1:6]:
                returned.add_decision(record, Owner(student), box, Decision(written=sheet[box]), None)
    classes.run("regrade", folder / "exam")


def milliseconds(ask: Callable[[], object]) -> float:
    start = time.process_time()
    answer = ask()
    spent = 1000 * (time.process_time() - start)
    said = answer if isinstance(answer, dict) else answer.json or {}
    if "error" in said:
        raise click.ClickException(said["error"])
    return spent


def views(marker: Marker, seat: str, box: str) -> dict[str, Callable[[], object]]:
    question = box.partition(".")[0]
    return {
        "status": partial(marker.get, "status"),
        "queue": partial(marker.get, "queue"),
        "preview": partial(marker.get, "preview", seat=seat, box=box, text="12"),
        "scripts": partial(marker.get, "scripts", question=question),
        "script": partial(marker.get, "script", question=question, seat=seat),
        "picture": partial(marker.client.get, "/api/picture/2?covered=1&turns=1"),
        "papers": partial(marker.get, "papers"),
        "mistakes": partial(marker.get, "mistakes"),
        "class": partial(marker.get, "class"),
        "student": partial(marker.get, "student", seat=seat),
    }


@click.command(help=__doc__)
@click.option("--students", "size", default=1000)
@click.option(
    "--keep", type=click.Path(path_type=Path), help="Make the class in this folder, or use it again."
)
def main(size: int, keep: Path | None) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = keep or Path(name)
        if not (folder / "exam").exists():
            prepare(size, folder)
        start = time.thread_time()
        marker = marker_of(folder / "exam")
        click.echo(f"{EXAM}, {size:,} students. Starting takes {time.thread_time() - start:.1f} s.")
        marker.get("status")  # which starts the search for mistakes
        box = marker.get("student", seat="s00001")["questions"][0]["boxes"][0]["target"]
        asked = views(marker, "s00002", box)
        first = {view: milliseconds(ask) for view, ask in asked.items()}
        later = {view: [] for view in (*asked, "decision", "undo")}
        for number in range(ROUNDS):
            seat, change = f"s{2 * number + 1:05}", f"{time.time()}"
            act = {"target": box, "seen": marker.row(seat, box)["seen"], "verb": "give", "text": "50%"}
            marker.headers["X-Change"] = change
            later["decision"].append(milliseconds(partial(marker.post, "decisions", seat=seat, acts=[act])))
            for view, ask in asked.items():
                later[view].append(milliseconds(ask))
            del marker.headers["X-Change"]
            later["undo"].append(milliseconds(partial(marker.post, "undo", change=change)))
    for view, times in later.items():
        click.echo(f"{view:10} first {first.get(view, times[0]):5.0f} ms, then {median(times):5.0f} ms")
    slowest = max(*first.values(), *(median(later[view]) for view in asked))
    is_met = judge(
        f"The slowest view takes {slowest:.0f} ms",
        f"{MOST_MILLISECONDS}",
        is_met=slowest <= MOST_MILLISECONDS,
    )
    sys.exit(0 if is_met else 1)


if __name__ == "__main__":
    main()
