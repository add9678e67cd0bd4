"""Symbols as the rows of a table."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from .symbol import Symbol

#: Each column is the attribute of a symbol with that name.
SYMBOL_COLUMNS = {
    "code": "text",
    "n": "number",
    "ds": "text",
    "face_sizes": "numbers",
    "vertex_degrees": "numbers",
    "geometry": "text",
    "curvature": "text",
    "orbifold": "text",
    "plane_group": "text",
    "minimal": "flag",
}


def symbol_rows(symbols: Iterable[Symbol], columns: Sequence[str]) -> Iterator[dict[str, Any]]:
    """The label `g.s` in a row's .ds text says that it is symbol s on graph g of the table."""
    for g, (_, alike) in enumerate(groupby(symbols, lambda symbol: symbol.graph.involutions), 1):
        for s, symbol in enumerate(alike, 1):
            row = {name: getattr(symbol, name) for name in columns}
            if "ds" in row:
                row["ds"] = f"<{g}.{s}:{row['ds'].partition(':')[2]}"
            if "curvature" in row:
                row["curvature"] = str(row["curvature"])
            yield row
