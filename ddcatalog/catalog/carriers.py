"""The graphs that may carry a wanted symbol, from the catalogue or from the generator."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from ddcatalog.core.errors import DDCatalogError
from ddcatalog.core.graph import Graph
from ddcatalog.tilings.criteria import Criteria

from .answer import Answer
from .filters import Filters
from .reader import Catalog
from .stream import Stream


def carriers(
    criteria: Criteria, searches: Iterable[Filters], db: Path, jobs: int
) -> Iterator[Graph]:
    """What the sieve leaves of each search, by block list and then by code from either source."""
    for source in _sources(searches, db, jobs):
        for _, rows in groupby(_sieved(criteria, source), itemgetter(0)):
            yield from map(Graph.from_code, sorted(code for _, code in rows))


def _sources(searches: Iterable[Filters], db: Path, jobs: int) -> Iterator[Answer]:
    """Each search is of one order. A subset leaves graphs out, so it holds no order here."""
    with ExitStack() as stack:
        held: list[int] = []
        with suppress(DDCatalogError):
            catalog = stack.enter_context(Catalog(db))
            if catalog.holdings.subset is None:
                held = catalog.complete_orders
        for filters in searches:
            stored = filters.span("n").low in held
            yield catalog.select(filters) if stored else Stream(filters, jobs=jobs)


def _sieved(criteria: Criteria, source: Answer) -> Iterator[tuple[str, str]]:
    for batch in source.batches(["block_list", "code"]):
        kept = batch.filter(criteria.sieve(batch["code"]))
        yield from zip(kept["block_list"].to_pylist(), kept["code"].to_pylist(), strict=True)
