"""Graphs from the catalogue where it has them, and from the generator where it does not."""

import os
from contextlib import suppress

from ddcatalog.core.errors import DDCatalogError

from .answer import Answer
from .filters import Filters
from .reader import Catalog
from .stream import Stream


def graphs_from(filters: Filters, db: str | os.PathLike[str], jobs: int | None = None) -> Answer:
    """If the filters name no orders, they can only be those of the catalogue."""
    orders = filters.orders()
    if orders is None:
        return Catalog(db).select(filters)
    with suppress(DDCatalogError):
        catalog = Catalog(db)
        if {*orders} <= {*catalog.complete_orders}:
            return catalog.select(filters)
        catalog.close()
    return Stream(filters, jobs=jobs)
