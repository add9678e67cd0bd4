"""Opening a catalogue's file, and saying plainly what DuckDB's errors mean."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from shlex import quote
from typing import Any

import duckdb

from ddcatalog.core.errors import DDCatalogError, UsageError
from ddcatalog.formats.files import is_duckdb

#: The formats of the file, from the oldest to that of this version. Each is a migration.
REVISIONS = ("0001",)

#: A file written with these settings opens in every DuckDB from 1.4 on.
WRITING: dict[str, Any] = {"storage_compatibility_version": "v1.4.0"}

#: A user's SQL can reach no other file, and nothing is ever downloaded.
READING: dict[str, Any] = {
    "enable_external_access": False,
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "python_enable_replacements": False,
}

#: The bytes of a DuckDB file before its first block.
_HEADERS = 3 * 4096
_RESTORE = "restore a copy, or build it again"

_USERS_FAULT = (
    duckdb.ParserException,
    duckdb.BinderException,
    duckdb.CatalogException,
    duckdb.DataError,
    duckdb.InvalidInputException,
    duckdb.PermissionException,
    duckdb.NotImplementedException,
    duckdb.SyntaxException,
)


def build_command(orders: str, path: Path) -> str:
    db = "" if path == Path("catalog.db") else f" --db {quote(str(path))}"
    return f"`ddcatalog build {orders}{db}`"


def require_duckdb(path: Path) -> None:
    if not path.exists():
        raise DDCatalogError(
            f"there is no catalogue at {path}; make one with {build_command('1:16', path)}, "
            "or name another with --db"
        )
    if path.is_dir():
        raise DDCatalogError(f"{path} is a folder, and not a catalogue; name a file with --db")
    if not path.is_file() or not is_duckdb(path):
        raise DDCatalogError(
            f"{path} is not a catalogue, nor any DuckDB file; name another with --db"
        )


def connect(path: Path, config: dict[str, Any], read_only: bool) -> duckdb.DuckDBPyConnection:
    """Open any DuckDB file that exists."""
    require_duckdb(path)
    with translated(path):
        connection = duckdb.connect(path.absolute(), read_only=read_only, config=config)
        connection.execute("SET enable_progress_bar = false")
        return connection


def log_of(path: Path) -> Path:
    """Where DuckDB keeps the last commits until it closes the file."""
    path = path.resolve()
    return path.with_name(path.name + ".wal")


def require_uncut(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    """DuckDB itself finds that a file is cut short only when a query reaches the cut."""
    [(size, blocks)] = connection.sql(
        "SELECT block_size, total_blocks FROM pragma_database_size()"
    ).fetchall()
    there = (path.stat().st_size - _HEADERS) // size
    if there >= blocks:
        return
    for (table,) in connection.sql("SELECT table_name FROM duckdb_tables()").fetchall():
        beyond = "SELECT 1 FROM pragma_storage_info(?) WHERE block_id >= ? LIMIT 1"
        if connection.execute(beyond, [table, there]).fetchall():
            raise DDCatalogError(f"{path} is damaged: it is cut short; {_RESTORE}")


def require_sound(path: Path) -> None:
    """Read every value, and so have DuckDB check each block, before a file is written to."""
    config = READING | {"memory_limit": "200MB", "threads": 2}
    with connect(path, config, read_only=True) as connection, translated(path):
        for (name,) in connection.sql("SELECT table_name FROM duckdb_tables()").fetchall():
            connection.table(name).aggregate("bit_xor(hash(COLUMNS(*)))").fetchall()


def has_table(connection: duckdb.DuckDBPyConnection, name: str) -> bool:
    try:
        connection.table(name)
    except duckdb.CatalogException:
        return False
    return True


def revision_of(connection: duckdb.DuckDBPyConnection, path: Path) -> str:
    """The format of an open file, which is one that this version knows."""
    with translated(path):
        ours = has_table(connection, "alembic_version") and has_table(connection, "orders")
        rows = connection.sql("SELECT * FROM alembic_version").fetchall() if ours else []
    revision = str(rows[0][0]) if len(rows) == 1 else ""
    if revision in REVISIONS:
        return revision
    if re.fullmatch(r"[0-9]{4}", revision) and revision > REVISIONS[-1]:
        raise DDCatalogError(
            f"{path} comes from a newer version of ddcatalog (format {revision}, and this one "
            f"reads up to {REVISIONS[-1]}); upgrade ddcatalog"
        )
    raise DDCatalogError(f"{path} is a DuckDB file but not a catalogue; name another with --db")


def require_current(connection: duckdb.DuckDBPyConnection, path: Path) -> None:
    if (revision := revision_of(connection, path)) != REVISIONS[-1]:
        raise DDCatalogError(
            f"{path} has the older format {revision}; run `ddcatalog migrate --db {path}` first"
        )


@contextmanager
def translated(path: Path | None, users_sql: str | None = None) -> Iterator[None]:
    """Turn DuckDB's errors into ours. `users_sql` names the user's SQL in hand, if there is any."""
    try:
        yield
    except RuntimeError as error:
        if str(error) == "Query interrupted":
            raise KeyboardInterrupt from None
        raise
    except duckdb.InterruptException:
        raise KeyboardInterrupt from None
    except duckdb.Error as error:
        # An error in mid-stream comes through Arrow, and has lost its class.
        if users_sql and (isinstance(error, _USERS_FAULT) or _is_bad_value(error)):
            raise UsageError(f"{users_sql}: {_sql_fault(error)}") from None
        raise DDCatalogError(_file_fault(error, path)) from error


def _is_bad_value(error: duckdb.Error) -> bool:
    return bool(re.match(r"(Conversion|Out of Range|Invalid Input) Error", str(error)))


def _sql_fault(error: duckdb.Error) -> str:
    cause = " ".join(re.sub(r"^[A-Za-z ]+ Error: ", "", str(error)).split("\n\n")[0].split())
    if isinstance(error, duckdb.CatalogException) and cause.startswith("Table"):
        return f"{cause.split('!')[0]}; there are graphs, pregraphs, block_lists and orders"
    if isinstance(error, duckdb.PermissionException):
        return "SQL can read only the catalogue; to write a file, pass -o FILE"
    return cause


def _file_fault(error: duckdb.Error, path: Path | None) -> str:
    text = str(error).splitlines()[0] if str(error) else type(error).__name__
    if "Could not set lock" in text:
        holder = re.search(r"\(PID (\d+)\)", text)
        process = f"process {holder[1]}" if holder else "another process"
        doing = "reading it" if "read-only mode" in text else "writing to it, as a build does"
        return f"{path} is locked: {process} is {doing}; wait for that to end, or stop it"
    if "different configuration" in text or "Unique file handle" in text:
        return f"{path} is already open in this program; close it there first"
    if re.search("No space left|File too large|quota exceeded", str(error)):
        return (
            f"there is no space left to write {path}. What was committed is safe: "
            "make room, and run the same command again"
        )
    if "newer version" in str(error) or "version number" in text:
        return f"{path} comes from a newer version of DuckDB or ddcatalog; upgrade them"
    if isinstance(error, duckdb.OutOfMemoryException):
        return "DuckDB ran out of memory; ask for less at a time"
    if path and re.search("already (been )?closed", text):
        return f"{path} has been closed; read an answer before its catalogue's `with` ends"
    if path is None or re.search("Permission denied|Read-only file system", text):
        return f"{path or 'DuckDB'}: {text}"
    if path.is_dir():
        return f"a part in {path} is damaged; `ddcatalog load` names it. DuckDB says: {text}"
    return f"{path} is damaged; {_RESTORE}. DuckDB says: {text}"
