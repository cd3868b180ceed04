"""How soon the app's preview follows an edit.

python -m benchmarks.app [PROBLEMS]. It exits with 1 if the target is missed. Each problem is copied and its
title edited, and the server's processor time to save it and preview it is taken. The slowest and the median
problem are then edited in Chromium, and timed from the key to the changed preview. The target is held
against the processor time of the server and the page, with the page's wait before it saves. On an idle
machine that is close to the clock's time, which is given too.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import click
from flask.testing import FlaskClient
from playwright.sync_api import Page, sync_playwright

from benchmarks.timing import judge
from examwright.problem_bank import shipped
from tests.support.web.app import app_of
from tests.support.web.reviewing import TOKEN, serving

MOST_MILLISECONDS, EDITS = 500, 3
WAIT_TO_SAVE = 80  # milliseconds: QUIET_MS of file.js
# Some edits come while the check that followed the last one is still running.
PAUSES = (300, 1400, 300, 1600, 300, 2000, 300)
TIME_NEXT_KEY = """() => {
  window.followed = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => {
    const done = () => requestAnimationFrame(() => resolve(performance.now() - timeStamp));
    new MutationObserver(done).observe(document.querySelector(".preview"), { childList: true });
  }, { once: true }));
}"""


def served(client: FlaskClient, exam: str, problem: str) -> float:
    """The median of some edits, in milliseconds."""
    asked = {"query_string": {"problem": problem}}
    file, times = client.get(f"{exam}/file", **asked).json, []
    for number in range(EDITS):
        start, change = time.process_time(), {"verb": "set", "path": ["title"], "value": f"Edit {number}"}
        file = client.post(f"{exam}/file", json={"seen": file["seen"], "changes": [change]}, **asked).json
        shown = client.get(f"{exam}/preview", **asked).json
        times.append(1000 * (time.process_time() - start))
        if shown.get("title") != change["value"]:
            raise click.ClickException(f"{problem}: {shown}")
    return median(times)


def typed(page: Page, address: str) -> Iterator[tuple[float, float]]:
    """For each key, in milliseconds: the work that it takes with the page's wait, and the clock's time."""
    page.goto(address)
    page.get_by_text("Worked key").wait_for()
    page.get_by_label("Title", exact=True).click()
    browser = page.context.new_cdp_session(page)
    browser.send("Performance.enable", {"timeDomain": "threadTicks"})

    def worked() -> float:
        metrics = {each["name"]: each["value"] for each in browser.send("Performance.getMetrics")["metrics"]}
        return 1000 * (time.process_time() + metrics["TaskDuration"])

    for pause in PAUSES:
        page.wait_for_timeout(pause)
        page.evaluate(TIME_NEXT_KEY)
        before = worked()
        page.keyboard.press("x")
        by_clock = page.evaluate("followed")
        yield worked() - before + WAIT_TO_SAVE, by_clock


@click.command(help=__doc__)
@click.argument("problems", nargs=-1)
def main(problems: tuple[str, ...]) -> None:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        app = app_of(Path(folder), stack)
        client, copies, times = app.test_client(), {}, {}
        client.get(f"/?token={TOKEN}").close()
        for name in problems or shipped.names(shipped.PROBLEMS):
            exam = client.post("/api/exams", json={"title": name}).json["name"]
            copy = client.post(f"/api/exams/{exam}/problems", json={"title": name, "copy_of": name}).json
            copies[name] = f"exam={exam}&problem={copy['problem']}"
            times[name] = served(client, f"/api/exams/{exam}", copy["problem"])
        ranked = sorted(times, key=times.get)
        click.echo(f"{len(times)} problems. The server takes {median(times.values()):.0f} ms for the median.")
        for name in ranked[-5:]:
            click.echo(f"  {name}: {times[name]:.0f} ms")
        port, playwright = stack.enter_context(serving(app)), stack.enter_context(sync_playwright())
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        page, slowest = playwright.chromium.launch(executable_path=chromium).new_page(), 0.0
        for name in (ranked[(len(ranked) - 1) // 2], ranked[-1]):
            address = f"http://127.0.0.1:{port}/?token={TOKEN}#problem?{copies[name]}"
            work, by_clock = map(median, zip(*typed(page, address), strict=True))
            click.echo(f"In Chromium, {name}: {work:.0f} ms, and {by_clock:.0f} ms by the clock")
            slowest = max(slowest, work)
    figure = f"The slowest preview follows in {slowest:.0f} ms"
    sys.exit(0 if judge(figure, f"{MOST_MILLISECONDS}", is_met=slowest <= MOST_MILLISECONDS) else 1)


if __name__ == "__main__":
    main()
