"""From an engine's rows to those of the stored tables.

DuckDB spends as long on one text value as the kernel does on generating a graph, and much on each
further column. So a common graph is stored as four numbers, and only the others as they are.
"""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ddcatalog.generate.threads import Batch
from ddcatalog.kernel.pack import pack_codes

from .facts import OF_GRAPH, PACKED, USUAL

Numbers = NDArray[np.integer]


class Packed(NamedTuple):
    """Rows for the stored tables of these names."""

    common_graphs: pa.RecordBatch
    other_graphs: pa.RecordBatch
    stored_pregraphs: pa.RecordBatch

    @property
    def graphs(self) -> int:
        return len(self.common_graphs) + len(self.other_graphs)


def pack(batch: Batch, first_id: int) -> Packed:
    """`first_id` is the list_id of the first list of the batch's order."""
    graphs, pregraphs = batch.graphs, batch.pregraphs
    places = np.array(batch.unit.places, np.int32)
    list_id = (places + np.int32(first_id))[pregraphs["list"].to_numpy()]
    names = np.frombuffer(pack_codes(pregraphs["name"]), np.uint64)
    codes = np.frombuffer(pack_codes(graphs["code"]), np.uint64)
    owner = graphs["pregraph"].to_numpy()

    shared, shared_fit = _pack_fields(pregraphs)
    own, fit = _pack_fields(graphs)
    fit &= (shared_fit & (names != 0)).take(owner) & (codes != 0)
    for name, value in USUAL.items():
        fit &= graphs[name].to_numpy() == value

    owners = owner[fit].astype(np.intp)
    common = {
        "list_id": list_id.take(owners),
        "code": codes[fit],
        "pregraph": names.take(owners),
        "invariants": own[fit] | shared.take(owners),
    }
    rest = graphs.take(np.flatnonzero(~fit))
    theirs = pregraphs.take(rest["pregraph"])
    other = {
        "list_id": list_id.take(owner[~fit]),
        "pregraph": theirs["name"],
        "petrie_orbits": theirs["petrie_orbits"],
        "bipartite": theirs["bipartite"],
        **{name: rest[name] for name in OF_GRAPH},
    }
    stored = {
        "list_id": list_id,
        "short_name": names,
        "long_name": pregraphs["name"].take(pa.array(np.arange(len(names)), mask=names != 0)),
        "aut_size": pregraphs["aut_size"],
        "colourings": pregraphs["colourings"],
    }
    finished = pa.record_batch(stored).slice(0, len(pregraphs) - batch.split)
    return Packed(pa.record_batch(common), pa.record_batch(other), finished)


def _pack_fields(rows: pa.RecordBatch) -> tuple[Numbers, NDArray[np.bool_]]:
    """Those fields of `invariants` that the rows have, and whether they fit."""
    packed = np.zeros(len(rows), np.int32)
    fit = np.ones(len(rows), bool)
    for name in PACKED.keys() & rows.schema.names:
        shift, width, least = PACKED[name]
        values = rows[name].to_numpy() - least
        fit &= values < 1 << width
        packed |= np.left_shift(values, shift, dtype=np.int32)
    return packed, fit
