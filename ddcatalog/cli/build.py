"""`ddcatalog build`."""

from typing import Annotated

import typer

from .options import DEFAULT_DB, Db, Engine, Jobs, Quiet


def build(
    orders: Annotated[str, typer.Argument(metavar="ORDERS", help="16, or 1:16.")],
    db: Db = DEFAULT_DB,
    jobs: Jobs = None,
    engine: Engine = "kernel",
    quiet: Quiet = False,
) -> None:
    """Fill the catalogue with some orders, or go on filling it.

    Orders that it holds are left alone. After an interruption, run the same command again.

    Example: ddcatalog build 1:16
    """
    from ddcatalog.catalog.build import build

    build(orders, db, jobs=jobs, engine=engine, quiet=quiet)
