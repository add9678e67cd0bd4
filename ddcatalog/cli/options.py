"""The options that mean the same in every command."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

DEFAULT_DB = Path("catalog.db")

Db = Annotated[
    Path, typer.Option("--db", envvar="DDCATALOG_DB", metavar="FILE", help="The catalogue.")
]
Format = Annotated[
    str | None,
    typer.Option("--format", "-f", metavar="NAME", help="Format; otherwise by the file's ending."),
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write to this file.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, max=4096, metavar="N", help="Threads; by default all cores."),
]
Engine = Annotated[
    Literal["kernel", "reference"],
    typer.Option("--engine", help="The compiled generator, or the paper's in plain Python."),
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="No progress and no notices.")]
Columns = Annotated[
    str | None,
    typer.Option("--columns", "-c", metavar="A,B", help="The columns to give, in this order."),
]
Limit = Annotated[
    int | None, typer.Option("--limit", min=0, max=2**62, metavar="N", help="At most N rows.")
]
Count = Annotated[bool, typer.Option("--count", help="Print only how many there are.")]
Level = Annotated[
    Literal["lists", "marked", "markable", "graphs"],
    typer.Option("--level", help="Block lists, marked or markable pregraphs, or graphs."),
]
Part = Annotated[
    str | None,
    typer.Option("--part", metavar="R/M", help="Only part R of M, counted from 0, by block list."),
]


def notice(text: str, quiet: bool = False) -> None:
    """Say something on standard error, after the results so far."""
    if not quiet:
        sys.stdout.flush()
        print(text, file=sys.stderr, flush=True)


def split_names(text: str | None) -> list[str] | None:
    """The names in `a,b` or `a, b`."""
    return None if text is None else text.replace(",", " ").split()
