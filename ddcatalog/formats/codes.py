"""Bare codes, one to a line."""

from typing import BinaryIO

from . import block_lists
from .graph_rows import code_column
from .lines import write_column
from .table import Table


def write(table: Table, file: BinaryIO, level: str) -> int:
    """The code of a block list is its line in a list file, as with `ddgraphs -o c`."""
    if level == "lists":
        return block_lists.write_numbers(table, file, level)
    return write_column(table, code_column(level), file)
