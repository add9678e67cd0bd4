"""Filling a catalogue with the orders that it lacks, from wherever it was left."""

import os
from collections.abc import Generator
from contextlib import closing
from functools import partial
from pathlib import Path
from time import monotonic

from ddcatalog.core.ranges import SpanLike, describe_orders, parse_orders
from ddcatalog.generate.counting import counts
from ddcatalog.generate.engines import engine_named
from ddcatalog.generate.lists import block_lists
from ddcatalog.generate.threads import Batch, Finished, job_count, run_units
from ddcatalog.generate.units import units
from ddcatalog.kernel import MAX_ORDER
from ddcatalog.kernel.detail import EVERYTHING

from .packing import Packed, pack
from .progress import in_bytes, progress_bar, say
from .reader import Catalog
from .space import bytes_for, check_space
from .writer import Writer, list_ids


def build(
    orders: SpanLike,
    db: str | os.PathLike[str] = "catalog.db",
    *,
    jobs: int | None = None,
    engine: str = "kernel",
    quiet: bool = True,
) -> list[int]:
    """Add some orders to a catalogue, which is made if need be. Gives those that were missing.

    A build that is interrupted goes on from its last commit. `jobs` and `engine` change only
    the speed. Unless `quiet`, it reports on standard error.
    """
    started, path, threads = monotonic(), Path(db), job_count(jobs)
    new_engine = partial(engine_named(engine), EVERYTHING)
    wanted = parse_orders(orders, MAX_ORDER, "generating")
    to_do = _graphs_to_do(wanted, path)
    if not to_do:
        say(f"{path} already holds {describe_orders(wanted)}.", quiet)
        return []
    say(check_space(to_do, bytes_for(to_do), path), quiet)
    with Writer(path, threads) as writer:
        writer.begin_orders(to_do)
        stored = {n: writer.stored_places(n) for n in to_do}
        work = (unit for n in to_do for unit in units(n, block_lists(n), done=stored[n]))
        store(writer, run_units(work, new_engine, threads, pack_batch), to_do, quiet)
    say(
        f"Built {describe_orders(to_do)} in {monotonic() - started:.1f} s; "
        f"{path} has {in_bytes(path.stat().st_size)}.",
        quiet,
    )
    return list(to_do)


def _graphs_to_do(orders: range, path: Path) -> dict[int, int]:
    """For each order that is not complete, the number of its graphs that are not yet stored."""
    to_do = counts(orders)
    if path.exists():
        with Catalog(path) as catalog:
            for n, complete, graphs, *_ in catalog.status().rows():
                if n in to_do and complete:
                    del to_do[n]
                elif n in to_do:
                    to_do[n] -= graphs
    return to_do


def pack_batch(batch: Batch) -> Packed:
    return pack(batch, list_ids(batch.unit.n).start)


def store(
    writer: Writer,
    results: Generator[Packed | Finished, None, None],
    to_do: dict[int, int],
    quiet: bool,
) -> None:
    """Write the results of all the units that some orders lack, and complete those orders."""
    lists_left = {n: len(list_ids(n)) - len(writer.stored_places(n)) for n in to_do}
    total = sum(counts(n)[n] for n in to_do)
    n = min(to_do)
    with closing(results), progress_bar(total, total - sum(to_do.values()), quiet) as advance:
        for n in [n for n in to_do if not lists_left[n]]:
            writer.complete(n)
        for result in results:
            if isinstance(result, Packed):
                writer.add(result)
                advance(n, result.graphs)
                continue
            n = result.unit.n
            writer.finish_lists(result)
            lists_left[n] -= len(result.counts)
            if not lists_left[n]:
                writer.complete(n)
