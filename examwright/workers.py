"""Spreading work over every core, with a progress bar."""

import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

from examwright.faults import InputError

Work = TypeVar("Work")
Result = TypeVar("Result")

_MOST_WORKERS = 61  # Windows allows no more


def cores() -> int:
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(found, _MOST_WORKERS)


def spread(
    function: Callable[[Work], Result], work: Iterable[Work], *, is_long: bool = False
) -> Iterator[Result]:
    """Map `function` over `work` in spawned processes, in order.

    Only a few items are under way at once, so memory does not grow with their number.
    A single item is done in this process, which saves starting another.
    For work that `is_long`, the processes start at once, while its first items are made ready.
    """
    items = iter(work)
    head = [] if is_long else list(islice(items, 2))
    if cores() == 1 or (len(head) < 2 and not is_long):
        yield from map(function, chain(head, items))
        return
    pool = ProcessPoolExecutor(cores(), multiprocessing.get_context("spawn"), _end_with_parent)
    under_way: deque[Future[Result]] = deque()
    try:
        for _ in range(cores() if is_long else 0):
            pool.submit(callable, function)  # Receiving the function imports its module.
        for item in chain(head, items):
            under_way.append(pool.submit(function, item))
            if len(under_way) > 2 * cores():
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
    except BrokenProcessPool as error:
        raise InputError(
            None, "a worker process was stopped", "Check that memory is free, then run the command again."
        ) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _end_with_parent() -> None:
    """A worker whose parent was killed would otherwise wait for work for ever."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def progress(title: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that advances a bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield lambda done: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(title, total=total)
        yield lambda done: bar.advance(task, done)
