"""A stream of rows, which is what every writer takes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import duckdb
    import pyarrow as pa

BATCH_ROWS = 1 << 16


@dataclass(frozen=True)
class Table:
    """Rows that arrive in pieces, either as Arrow batches or as DuckDB relations.

    A writer asks for whichever form suits it, so that a small answer from DuckDB never loads
    Arrow, and codes from the kernel never pass through DuckDB. There is always at least one piece,
    perhaps empty, to carry the types. A table can be read once.
    """

    columns: Sequence[str]
    pieces: Iterable[Any]
    arrow: bool
    #: The columns that hold a user's own text, which a spreadsheet must not take for a formula.
    untrusted: Sequence[str] = ()

    @classmethod
    def from_rows(
        cls,
        types: Mapping[str, str],
        rows: Iterable[Mapping[str, Any]],
        untrusted: Sequence[str] = (),
    ) -> Table:
        """From Python values. Each type is `text`, `number`, `flag`, `numbers` or `texts`."""

        def batches() -> Iterator[pa.RecordBatch]:
            import pyarrow as pa

            schema = pa.schema({name: arrow_type(kind) for name, kind in types.items()})
            remaining = iter(rows)
            yield pa.RecordBatch.from_pylist(list(islice(remaining, 1024)), schema)
            while chunk := list(islice(remaining, 1024)):
                yield pa.RecordBatch.from_pylist(chunk, schema)

        return cls(list(types), batches(), arrow=True, untrusted=untrusted)

    def batches(self) -> Iterator[pa.RecordBatch]:
        """At least one batch."""
        if self.arrow:
            yield from self.pieces
            return
        import pyarrow as pa

        for index, relation in enumerate(self.pieces):
            reader = relation.to_arrow_reader(BATCH_ROWS)
            if index == 0:
                yield pa.RecordBatch.from_pylist([], reader.schema)
            yield from reader

    def relations(self) -> Iterator[duckdb.DuckDBPyRelation]:
        """At least one relation. Each must be read before the next is asked for."""
        if not self.arrow:
            yield from self.pieces
            return
        import duckdb

        with duckdb.connect() as connection:
            for batch in self.pieces:
                yield connection.from_arrow(batch)

    def rows(self) -> Iterator[tuple[Any, ...]]:
        if self.arrow:
            for batch in self.pieces:
                for start in range(0, len(batch), 2048):
                    columns = batch.slice(start, 2048).columns
                    yield from zip(*(column.to_pylist() for column in columns), strict=True)
        else:
            for relation in self.pieces:
                while chunk := relation.fetchmany(2048):
                    yield from chunk

    def values(self, column: str) -> Iterator[Any]:
        """One column, as Python values."""
        position = self.columns.index(column)
        return (row[position] for row in self.rows())

    def transform(
        self, columns: Sequence[str], change: Callable[[pa.RecordBatch], pa.RecordBatch]
    ) -> Table:
        return Table(columns, map(change, self.batches()), arrow=True, untrusted=self.untrusted)


def arrow_type(kind: str) -> pa.DataType:
    import pyarrow as pa

    plain = {"text": pa.string(), "number": pa.int64(), "flag": pa.bool_()}
    return plain[kind] if kind in plain else pa.list_(plain[kind.removesuffix("s")])
