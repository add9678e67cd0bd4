"""Tables as comma-separated values."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence
from typing import TYPE_CHECKING, BinaryIO

from .lines import as_text, is_number, render
from .table import Table

if TYPE_CHECKING:
    from duckdb.sqltypes import DuckDBPyType


def write(table: Table, file: BinaryIO, level: str) -> int:
    """A header and the rows. NULL is an empty cell, and an empty text is `""`."""

    def parts(kinds: Sequence[DuckDBPyType]) -> list[str]:
        cells = [
            _cell(f"#{position}", kind, name in table.untrusted)
            for position, (name, kind) in enumerate(zip(table.columns, kinds, strict=True), 1)
        ]
        return [", ',', ".join(cells), "chr(10)"]

    line = io.StringIO()
    csv.writer(line).writerow(table.columns)
    header = line.getvalue().removesuffix("\r\n").encode() + b"\n"
    rows = 0
    for count, text in render(table, parts):
        file.write(header)  # only now, so that a query that fails writes nothing
        file.write(text)
        header = b""
        rows += count
    file.write(header)
    return rows


def _cell(column: str, kind: DuckDBPyType, untrusted: bool) -> str:
    text = as_text(column, kind)
    if is_number(kind) or kind.id == "boolean":
        return text
    if untrusted:
        text = rf"regexp_replace({text}, '^\s*[-=+@]|^[\t\r]', '''\0')"
    special = " OR ".join(f"contains({text}, chr({ord(c)}))" for c in ',"\n\r')
    quoted = f"""'"' || replace({text}, '"', '""') || '"'"""
    return f"CASE WHEN {special} OR {text} = '' THEN {quoted} ELSE {text} END"
