"""Spreading work over worker processes."""

import atexit
import gc
import multiprocessing
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import TypeVar

from examwright.context import current
from examwright.faults import InputError

Work = TypeVar("Work")
Done = TypeVar("Done")

PDFIUM = threading.RLock()  # for whoever uses that library, which crashes if two threads do at once
_MOST_WORKERS = 61  # Windows allows no more
_QUEUED, _MOST_HELD = 3, 4  # items for each core: not yet done, and with those done before their turn
_BRIEF_TURN = 0.0002  # seconds that a busy thread may keep the pool's threads, and so the workers, waiting
_STANDING_BY: ContextVar[ProcessPoolExecutor | None] = ContextVar("standing by", default=None)
_FAULTS: list[InputError] = []  # in a worker, the fault that it has met
_STARTING = threading.Lock()


def cores() -> int:
    """How many workers the running job may use."""
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(current().workers or found, _MOST_WORKERS)


@contextmanager
def standing_by(function: Callable[[Work], Done], *, joins_in: bool = False) -> Iterator[None]:
    """Start the processes for this block's work now, so that they load while it is made ready."""
    if cores() == 1 or _STANDING_BY.get() is not None:
        yield
        return
    pool = _new_pool(function, cores() - joins_in)
    token = _STANDING_BY.set(pool)
    try:
        for _ in range(cores() - joins_in):
            pool.submit(callable, function)  # Receiving the function imports its module.
        yield
    finally:
        _STANDING_BY.reset(token)
        pool.shutdown(cancel_futures=True)


def spare_workers() -> int:
    """How many are standing by for cores that this process does not use."""
    return 0 if _STANDING_BY.get() is None else cores() - 1


class _Worker(SpawnProcess):
    def start(self) -> None:
        """Hide the user's script, which Python would otherwise run again in the new process."""
        with _STARTING:
            script, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
            try:
                super().start()
            finally:
                sys.modules["__main__"] = script


class _WithoutScript(SpawnContext):
    Process = _Worker


def _new_pool(function: Callable[[Work], Done], size: int) -> ProcessPoolExecutor:
    is_in_script = getattr(function, "func", function).__module__ == "__main__"
    return ProcessPoolExecutor(size, SpawnContext() if is_in_script else _WithoutScript(), _start_worker)


@contextmanager
def beside(work: Callable[[threading.Event], None]) -> Iterator[None]:
    """Runs `work` in a thread. When the block ends, the event that it was given is set, and it is awaited."""
    stop = threading.Event()
    thread = threading.Thread(target=work, args=(stop,), daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def lone_worker() -> ProcessPoolExecutor:
    """For long work beside a server, whose threads it would otherwise slow down."""
    return ProcessPoolExecutor(1, _WithoutScript(), _start_worker)


def spread(
    function: Callable[[Work], Done], work: Iterable[Work], *, joins_in: bool = False
) -> Iterator[Done]:
    """Map `function` over `work` in spawned processes, in order.

    Only a few items are under way at once, so memory does not grow with their number.
    A single item is done in this process, which saves starting another.
    With `joins_in`, this process stands in for one worker, whenever the next result is not ready.
    """
    items, pool = iter(work), _STANDING_BY.get()
    head = [] if pool else list(islice(items, 2))
    if pool is None and (cores() == 1 or len(head) < 2):
        yield from map(function, chain(head, items))
        return
    under_way: deque[Future[Done]] = deque()
    items, size = chain(head, items), cores() - joins_in
    with _using(pool or _new_pool(function, size)) as pool:
        while True:
            room = _MOST_HELD * cores() - len(under_way)
            wanted = _QUEUED * size - sum(not each.done() for each in under_way)
            sent = islice(items, max(min(room, wanted), 0))
            under_way += [pool.submit(until_a_fault, function, item) for item in sent]
            if not under_way:
                return
            if joins_in and room > wanted and not under_way[0].done() and (own := list(islice(items, 1))):
                under_way.append(_done_here(function, *own))
            else:
                yield under_way.popleft().result()


def _done_here(function: Callable[[Work], Done], item: Work) -> Future[Done]:
    """A fault waits for its turn, so that the first is told whoever meets it."""
    done, usual = Future[Done](), sys.getswitchinterval()
    sys.setswitchinterval(_BRIEF_TURN)
    try:
        done.set_result(function(item))
    except InputError as error:
        done.set_exception(error)
    finally:
        sys.setswitchinterval(usual)
    return done


def aside(work: Callable[[], Done]) -> Callable[[], Done]:
    """Gives the way to get the work's result. If workers are standing by, one does the work meanwhile."""
    if (pool := _STANDING_BY.get()) is None:
        return work
    with _using(pool):
        started = pool.submit(work)

    def result() -> Done:
        with _using(pool):
            return started.result()

    return result


@contextmanager
def _using(pool: ProcessPoolExecutor) -> Iterator[ProcessPoolExecutor]:
    """Workers that were standing by do so again, unless their work failed or was given up."""
    is_kept = False
    try:
        yield pool
        is_kept = pool is _STANDING_BY.get()
    except BrokenProcessPool as error:
        raise InputError(
            None, "a worker process was stopped", "Check that memory is free, then run the command again."
        ) from error
    finally:
        if not is_kept:
            pool.shutdown(cancel_futures=True)
            if pool is _STANDING_BY.get():
                _STANDING_BY.set(None)


def until_a_fault(function: Callable[[Work], Done], item: Work, met: list[InputError] = _FAULTS) -> Done:
    """After one fault, skip the remaining items: a pool starts the next before it can be cancelled."""
    if not met:
        try:
            return function(item)
        except InputError as error:
            met.append(error)
    raise met[0]


def _start_worker() -> None:
    gc.set_threshold(100_000)  # looking for cycles as often as Python does takes a tenth of the marking
    atexit.register(gc.freeze)  # and the command would wait while it looked for them on the way out
    _end_with_parent()


def _end_with_parent() -> None:
    """A worker whose parent was killed would otherwise wait for work for ever."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
