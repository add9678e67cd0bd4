"""Graphs from the catalogue where it has them, and from the generator where it does not."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ddcatalog.core.errors import DDCatalogError

from .answer import Answer
from .filters import Filters
from .reader import Catalog
from .stream import Stream


@contextmanager
def graphs_from(filters: Filters, db: Path) -> Iterator[Answer]:
    """If the filters name no orders, they can only be those of the catalogue."""
    catalog = None
    try:
        catalog = Catalog(db)
        answer: Answer = catalog.select(filters)
    except DDCatalogError:
        if filters.orders() is None:
            raise
        answer = Stream(filters)
    try:
        yield answer
    finally:
        if catalog:
            catalog.close()
