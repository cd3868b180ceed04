import multiprocessing
import operator
import os
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import psutil
import pytest

from examwright import workers
from examwright.faults import InputError
from examwright.problem_bank.folders import read_file

BUSY_PARENT = """
import time
from examwright import workers
workers.cores = lambda: 2
for _ in workers.spread(time.sleep, [0, 60, 60]):
    print("under way", flush=True)
"""


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(workers, "cores", lambda: 2)


def test_results_come_in_order_and_work_is_taken_only_as_it_is_needed():
    work = iter(range(-50, 0))
    results = workers.spread(abs, work)
    assert next(results) == 50
    taken_so_far = next(work) + 50
    assert taken_so_far < 10
    assert list(results) == [number for number in range(49, 0, -1) if number != 50 - taken_so_far]


def test_a_fault_in_a_worker_keeps_its_words():
    with pytest.raises(InputError, match=r"there is no file lost\.toml"):
        list(workers.spread(read_file, [Path("lost.toml")] * 2))


def test_a_worker_does_no_more_after_a_fault(tmp_path, monkeypatch):
    work = [partial(read_file, Path("lost.toml")), (tmp_path / "done").touch]
    monkeypatch.setattr(
        workers, "_new_pool", lambda *_: ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    )
    with pytest.raises(InputError, match=r"lost\.toml"):
        list(workers.spread(operator.call, work))
    assert list(tmp_path.iterdir()) == []


def test_a_process_that_joins_in_keeps_the_order_and_needs_one_worker_fewer():
    work = [partial(time.sleep, 0.2), *[os.getpid] * 20, *(partial(abs, -n) for n in range(30))]
    _, *done = workers.spread(operator.call, work, joins_in=True)
    assert len(set(done[:20])) == 2
    assert os.getpid() in done[:20]
    assert done[20:] == list(range(30))


def test_the_first_fault_is_told_though_this_process_meets_a_later_one_sooner():
    work = [Path(f"lost{number}.toml") for number in range(8)]
    with pytest.raises(InputError, match=r"lost0\.toml"):
        list(workers.spread(read_file, work, joins_in=True))


def test_workers_end_when_their_parent_is_killed():
    with subprocess.Popen([sys.executable, "-c", BUSY_PARENT], stdout=subprocess.PIPE) as parent:
        parent.stdout.readline()
        assert len(psutil.Process(parent.pid).children(recursive=True)) >= 2  # on Windows, under a launcher
        parent.kill()
        # They share its standard output, which ends only when the last of them does.
        assert parent.communicate(timeout=30)[0] == b""


def test_workers_that_stand_by_do_all_the_work_of_their_block():
    with workers.standing_by(abs):
        waiting = {child.pid for child in multiprocessing.active_children()}
        (first,) = workers.spread(operator.call, [os.getpid])
        (later,) = workers.spread(operator.call, [os.getpid])
        aside = workers.aside(os.getpid)()
    assert {first, later, aside} <= waiting
    assert multiprocessing.active_children() == []
    assert workers.aside(os.getpid)() == os.getpid()


def test_workers_that_met_a_fault_get_no_more_work():
    with workers.standing_by(abs):
        with pytest.raises(InputError, match="there is no file"):
            list(workers.spread(read_file, [Path("lost.toml")]))
        assert list(workers.spread(abs, [-1])) == [1]


def test_a_worker_that_dies_in_work_set_aside_is_reported():
    with workers.standing_by(abs), pytest.raises(InputError, match="a worker process was stopped"):
        workers.aside(partial(os._exit, 1))()


def test_an_error_before_any_work_ends_the_workers_that_stand_by():
    with pytest.raises(InputError, match="there is no file"), workers.standing_by(abs):
        read_file(Path("lost.toml"))
    assert multiprocessing.active_children() == []
    assert list(workers.spread(operator.call, [os.getpid])) == [os.getpid()]
