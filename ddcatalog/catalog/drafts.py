"""Hidden files in which a catalogue or a part is made, and clearing up those of a killed run."""

import glob
import secrets
from contextlib import suppress
from pathlib import Path


def new_draft(path: Path) -> Path:
    """A name beside `path` that no other process uses."""
    return path.with_name(f"{_prefix(path)}{secrets.token_hex(6)}.unfinished")


def sweep_drafts(path: Path) -> None:
    """Delete all drafts of `path`, with their logs."""
    for draft in path.parent.glob(f"{glob.escape(_prefix(path))}{'[0-9a-f]' * 12}.unfinished*"):
        with suppress(OSError):
            draft.unlink()


def _prefix(path: Path) -> str:
    return f".{path.name[:50]}."
