"""Two markers press keys at random on the same scripts, while the server restarts and the line lags or fails.

What each key meant is taken from the screen at the moment when it was pressed, and held against the record.
"""

import os
import random
import re
from collections import Counter

import pytest
from playwright.sync_api import expect

from examwright.record import returned
from examwright.record.opening import reading
from tests.support.web.reviewing import typed_class

SCRIPTS, STEPS = 4, 110
SEEDS = os.environ.get("WALK_SEEDS", "1").split()

# A key counts as taken if the ticks on the screen change with it.
WITNESS = """
const lines = () => [...document.querySelectorAll(".step .criterion")];
const ticks = () => lines().flatMap((line, index) => (line.ariaPressed === "true" ? [index] : []));
let before;
const note = () => (before = [document.querySelector(".bar h2")?.textContent, ticks()]);
addEventListener("keydown", note, { capture: true });
window.witness = () => addEventListener("keydown", ({ key }) => {
  if (!/^[123]$/.test(key) || String(ticks()) === String(before[1])) return;
  const taken = JSON.parse(sessionStorage.taken ?? "[]");
  sessionStorage.taken = JSON.stringify([...taken, [...before, Number(key) - 1]]);
});
"""


@pytest.fixture(scope="module")
def graded_class(tmp_path_factory):
    answers = {str(number): ("200", "800", "100") for number in range(1, SCRIPTS + 1)}
    return typed_class(tmp_path_factory.mktemp("walk"), answers)


def watched(tab):
    """The witness listens after the page's own handler."""
    tab.says(".bar h2", "Script")
    tab.page.evaluate("witness()")
    return tab


def step(chance, tab, server):
    relay = server.relay
    is_up = relay.server_port and not relay.is_cut
    match chance.choices(("tick", "move", "look", "wait", "reload", "fail"), (10, 2, 3, 2, 0.5, 2))[0]:
        case "tick":
            tab.keys(*chance.choices("123", k=chance.choice((1, 1, 2, 3))))
        case "move":
            tab.keys(chance.choice(("ArrowLeft", "ArrowRight")))
        case "look":
            tab.page.evaluate("document.querySelector('#changed button')?.click()")
        case "wait":
            tab.page.wait_for_timeout(400)
        case "reload" if is_up and not relay.is_losing_receipts:
            tab.page.reload()
            watched(tab)
        case "fail" if is_up and not relay.is_losing_receipts:
            chance.choice((relay.cut, server.stop, lambda: setattr(relay, "is_losing_receipts", True)))()
        case "fail" | "reload":
            recover(server)


def recover(server):
    server.relay.mend()
    if not server.relay.server_port:
        server.start()


@pytest.mark.parametrize("lag", [0, 0.4], ids=["quick", "slow"])
@pytest.mark.parametrize("seed", SEEDS)
def test_no_decision_is_lost_misplaced_doubled_or_made_unseen(visit, server, exam, seed, lag):
    chance = random.Random(seed)
    tabs = {name: watched(visit("#question", name, WITNESS)).look() for name in ("Marker A", "Marker B")}
    server.relay.lag = lag
    for _ in range(STEPS):
        step(chance, chance.choice(list(tabs.values())), server)
    recover(server)
    for tab in tabs.values():
        expect(tab["body.saving"]).to_have_count(0)

    stored, ticks = {name: [] for name in tabs}, {}
    with reading(exam) as record:
        for each in returned.returns(record).decisions:
            assert each.target == "Q1.ways"
            seat = each.owner.student
            stored[each.who].append((seat, ticks.get(seat, set()), set(each.decision.ticks)))
            ticks[seat] = set(each.decision.ticks)
    for name, tab in tabs.items():
        taken = tab.page.evaluate("JSON.parse(sessionStorage.taken)")
        meant = [(heading.split()[1], set(seen), set(seen) ^ {line}) for heading, seen, line in taken]
        remaining = iter(meant)
        assert all(each in remaining for each in stored[name]), "in order, on its script, over what was seen"
        refused = re.findall(r"Not saved: Q1.ways of script (\d+)", tab["#alerts"].text_content())
        assert Counter(seat for seat, *_ in meant) == Counter(
            [*refused, *(seat for seat, *_ in stored[name])]
        )
        print(f"{name}: {len(stored[name])} stored, {len(refused)} refused, {server.relay.lost} lost")
    assert sum(map(len, stored.values())) >= 5
