"""Creating a catalogue's file and upgrading an older one. Only these load SQLAlchemy and Alembic."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

from ddcatalog.core.errors import DDCatalogError

from . import connection
from .connection import READING, WRITING, connect, has_table, revision_of, translated


def migrate(db: str | os.PathLike[str] = "catalog.db") -> bool:
    """Upgrade a catalogue to this version's format, in one transaction. False if it has that."""
    path = Path(db)
    with connect(path, READING, read_only=True) as existing:
        if has_table(existing, "subset") or revision_of(existing, path) == connection.REVISIONS[-1]:
            return False
    _upgrade(path, path)
    return True


def create(path: Path) -> None:
    """Make an empty catalogue. It appears whole or not at all, and never replaces a file."""
    path = path.resolve()
    if not path.parent.is_dir():
        raise DDCatalogError(f"cannot make {path}: there is no folder {path.parent}")
    if path.with_name(path.name + ".wal").exists():
        raise DDCatalogError(
            f"{path}.wal is left from a catalogue that is no longer at {path}; "
            "move it beside that catalogue, or delete it"
        )
    draft = path.with_name(f".{secrets.token_hex(6)}.unfinished")
    try:
        _upgrade(draft, path)
        try:
            os.link(draft, path)
        except OSError:  # another build came first, or the file system has no links
            if not path.exists():
                draft.rename(path)
    finally:
        for leftover in (draft, draft.with_name(draft.name + ".wal")):
            with suppress(OSError):
                leftover.unlink()


def _upgrade(file: Path, known_as: Path) -> None:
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
    )
    with translated(known_as):
        try:
            with engine.begin() as transaction:
                config.attributes["connection"] = transaction
                command.upgrade(config, connection.REVISIONS[-1])
            with engine.connect() as session:
                session.exec_driver_sql("CHECKPOINT")
        except sa.exc.DBAPIError as error:
            raise error.orig or error from None
