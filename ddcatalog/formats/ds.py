"""Delaney-Dress symbols as the text of Gavrog and Tegula: `<label:size:s0,s1,s2:m01,m12>`."""

from typing import BinaryIO

from ddcatalog.core.involutions import Involutions, orbits

from .graph_rows import write_records
from .lines import write_column
from .table import Table


def write(table: Table, file: BinaryIO, level: str) -> int:
    """One labelled symbol a line and nothing else, which is all that Tegula reads."""
    if level == "symbols":
        return write_column(table, "ds", file)
    from ddcatalog.kernel.render import ds_lines

    return write_records(table, file, level, ds_lines, _bare_symbol)


def _bare_symbol(s: Involutions, label: int) -> bytes:
    images = ",".join(" ".join(str(w + 1) for v, w in enumerate(si) if v <= w) for si in s)
    zeros = ",".join(" ".join("0" * len(orbits(si, s[1]))) for si in (s[0], s[2]))
    return f"<{label}.1:{len(s[0])}:{images}:{zeros}>\n".encode()
