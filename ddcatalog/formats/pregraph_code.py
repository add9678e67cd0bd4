"""The binary formats of ddgraphs and pregraphs: pregraph_code and pregraphcolor_code."""

import struct
from typing import BinaryIO, Literal

from ddcatalog.core.involutions import Involutions

from .graph_rows import write_records
from .table import Table

Colours = Literal["graph", "marking", "none"]

#: What the file calls the edges of s0, s1 and s2.
_PALETTES = {"graph": (1, 2, 3), "marking": (1, 2, 1)}


def write(table: Table, file: BinaryIO, level: str) -> int:
    file.write(b">>pregraph_code le<<")
    return _write(table, file, level, "none")


def write_coloured(table: Table, file: BinaryIO, level: str) -> int:
    file.write(b">>pregraphcolor_code le<<")
    return _write(table, file, level, "marking" if level == "marked" else "graph")


def _write(table: Table, file: BinaryIO, level: str, colours: Colours) -> int:
    from ddcatalog.kernel.render import pregraph_records

    return write_records(
        table,
        file,
        level,
        compiled=lambda codes, _: pregraph_records(codes, colours),
        plain=lambda s, _: _record(s, colours),
    )


def _record(s: Involutions, colours: Colours) -> bytes:
    n = len(s[0])
    entries = [n]
    for v in range(n):
        later = [i for i in range(3) if s[i][v] >= v]
        entries += [n + 1 if s[i][v] == v else s[i][v] + 1 for i in later] + [0]
        if colours != "none":
            entries += [_PALETTES[colours][i] for i in later] + [0]
    return bytes(entries) if n < 255 else struct.pack(f"<x{len(entries)}H", *entries)
