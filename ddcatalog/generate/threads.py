"""Running units on several threads, with the results in order and the memory bounded."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from functools import partial
from queue import Full, Queue
from threading import Lock, Thread
from time import monotonic
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from ddcatalog.core.errors import UsageError

from .engines import Engine
from .units import Unit

if TYPE_CHECKING:
    import pyarrow as pa

T = TypeVar("T")

_NO_MORE_UNITS = object()
_MOST_JOBS = 1024


class Batch(NamedTuple):
    """What an engine emits, with the unit whose lists it points to."""

    unit: Unit
    graphs: pa.RecordBatch
    pregraphs: pa.RecordBatch
    split: bool


class Finished(NamedTuple):
    """Follows the last batch of a unit, with the numbers of pregraphs and graphs of each list."""

    unit: Unit
    counts: list[tuple[int, int]]


def job_count(jobs: int | None) -> int:
    """The number of threads: by default, of the cores that this process may use."""
    if jobs is None:
        return (
            len(os.sched_getaffinity(0))
            if hasattr(os, "sched_getaffinity")
            else os.cpu_count() or 1
        )
    if not 1 <= jobs <= _MOST_JOBS:
        raise UsageError(f"jobs: give a number from 1 to {_MOST_JOBS}, not {jobs}")
    return jobs


def run_units(
    units: Iterable[Unit],
    new_engine: Callable[[], Engine],
    jobs: int | None,
    prepare: Callable[[Batch], T] | None = None,
) -> Generator[T | Finished, None, None]:
    """For each unit in turn, its batches as `prepare` makes them on the threads, then `Finished`.

    The calling thread only waits, so Ctrl-C reaches it at once. Closing the generator stops all.
    """
    crew = _Crew(units, [new_engine() for _ in range(job_count(jobs))], prepare)
    try:
        crew.start()
        results = crew.in_hand.get()
        while (result := results.get()) is not _NO_MORE_UNITS:
            if isinstance(result, Exception):
                raise result
            yield result
            if isinstance(result, Finished):
                results = crew.in_hand.get()
    finally:
        crew.stop()


class _Crew(Generic[T]):
    """Threads that each take the next unit, and queue its results in a queue of its own."""

    def __init__(
        self, units: Iterable[Unit], engines: list[Engine], prepare: Callable[[Batch], T] | None
    ) -> None:
        self.units, self.engines, self.prepare = iter(units), engines, prepare
        # Counts take no room, so a thread can go far ahead of one that is on a long unit.
        self.in_hand: Queue[Queue[Any]] = Queue(len(engines) + (6 if prepare else 1024))
        self.taking = Lock()
        self.stopping = False
        self.threads = [Thread(target=self.work, args=[e], daemon=True) for e in engines]

    def start(self) -> None:
        for thread in self.threads:
            thread.start()

    def stop(self) -> None:
        self.stopping = True
        for engine in self.engines:
            engine.stop()
        deadline = monotonic() + 1
        for thread in self.threads:
            if thread.is_alive():
                thread.join(max(0, deadline - monotonic()))

    def work(self, engine: Engine) -> None:
        with suppress(InterruptedError):
            while self.do_next_unit(engine):
                pass

    def do_next_unit(self, engine: Engine) -> bool:
        results: Queue[Any] = Queue(4)
        try:
            with self.taking:
                self.put(self.in_hand, results)
                unit = next(self.units, None)
            if unit is None:
                self.put(results, _NO_MORE_UNITS)
                return False
            self.put(
                results, Finished(unit, engine.run(unit.lists, partial(self.emit, unit, results)))
            )
        except Exception as error:
            self.put(results, error)
            return False
        return True

    def emit(self, unit: Unit, results: Queue[Any], *rows: Any) -> None:
        if self.prepare:
            self.put(results, self.prepare(Batch(unit, *rows)))

    def put(self, queue: Queue[Any], item: object) -> None:
        while not self.stopping:
            with suppress(Full):
                return queue.put(item, timeout=0.05)
        raise InterruptedError
