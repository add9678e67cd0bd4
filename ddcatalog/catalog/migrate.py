"""Creating a catalogue's file and upgrading an older one. Nothing else loads Alembic."""

import os
from contextlib import suppress
from pathlib import Path

import duckdb

from ddcatalog.core.errors import DDCatalogError

from . import connection
from .connection import (
    READING,
    WRITING,
    connect,
    has_table,
    log_of,
    require_sound,
    revision_of,
    translated,
)
from .drafts import new_draft


def migrate(db: str | os.PathLike[str] = "catalog.db") -> bool:
    """Upgrade a catalogue to this version's format, in one transaction. False if it has that."""
    path = Path(db)
    with connect(path, READING, read_only=True) as existing:
        with translated(path):
            subset = has_table(existing, "subset") and has_table(existing, "graph_rows")
        older = not subset and revision_of(existing, path) != connection.REVISIONS[-1]
    require_sound(path)
    if not older:
        return False
    connect(path, WRITING, read_only=False).close()  # it says so if another process has the file
    try:
        _upgrade(path)
    except duckdb.Error as error:
        cause = str(error).partition("\n")[0]
        raise DDCatalogError(f"cannot upgrade {path}, which keeps its format: {cause}") from error
    return True


def create(path: Path) -> None:
    """Make an empty catalogue. It appears whole or not at all, and never replaces a file."""
    path = path.resolve()
    if not path.parent.is_dir():
        raise DDCatalogError(f"cannot make {path}: there is no folder {path.parent}")
    if log_of(path).exists() and not path.exists():
        raise DDCatalogError(
            f"{path}.wal is left from a catalogue that is no longer at {path}; "
            "move it beside that catalogue, or delete it"
        )
    draft = new_draft(path)
    try:
        with translated(path):
            _upgrade(draft)
            with duckdb.connect(draft, config=WRITING) as made:
                made.execute("CHECKPOINT")  # closing tries one too, but keeps quiet if it fails
        try:
            os.link(draft, path)
        except OSError:  # another build came first, or the file system has no links
            if not path.exists():
                draft.rename(path)
    except DDCatalogError:
        if not path.exists():  # or that build has swept this draft away
            raise
    finally:
        for leftover in (draft, log_of(draft)):
            with suppress(OSError):
                leftover.unlink()


def _upgrade(file: Path) -> None:
    import sqlalchemy as sa
    from alembic import command
    from alembic.config import Config

    from ddcatalog import migrations

    config = Config()
    config.set_main_option("script_location", migrations.__path__[0].replace("%", "%%"))
    engine = sa.create_engine(
        sa.URL.create("duckdb", database=str(file.absolute())),
        connect_args={"config": dict(WRITING)},
        poolclass=sa.NullPool,
        pool_reset_on_return=None,  # after a failed write, its rollback would log a traceback
    )
    try:
        with engine.begin() as transaction:
            config.attributes["connection"] = transaction
            command.upgrade(config, connection.REVISIONS[-1])
    except sa.exc.DBAPIError as error:
        raise error.orig or error from None
