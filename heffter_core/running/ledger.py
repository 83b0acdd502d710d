"""The SQLite file in which `audit --build` keeps its results, so that it can go on later."""

from __future__ import annotations

import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_format, whole_file

FORMAT = 1
_PATIENCE = 30
APPLICATION_ID = int.from_bytes(b"Heff")
_SCHEMA = f"""
    PRAGMA application_id = {APPLICATION_ID};
    PRAGMA user_version = {FORMAT};
    CREATE TABLE results (
        spec TEXT NOT NULL,
        chain TEXT NOT NULL,
        fingerprint TEXT NOT NULL,
        failure TEXT,
        PRIMARY KEY (spec, chain)
    ) WITHOUT ROWID;
"""
# Made when a search first gives up. A release that does not know it passes it over.
_OPEN_SETS = """
    CREATE TABLE IF NOT EXISTS open_sets (
        spec TEXT NOT NULL,
        chain TEXT NOT NULL,
        fingerprint TEXT NOT NULL,
        message TEXT NOT NULL,
        seconds REAL NOT NULL,
        PRIMARY KEY (spec, chain)
    ) WITHOUT ROWID
"""


class Entry(NamedTuple):
    spec: str
    # The names of the plugins, and a hash of their code.
    chain: str
    fingerprint: str


class Ledger:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def has_verified(self, entry: Entry) -> bool:
        """A failure does not count: it may have been the machine's, so it is tried again."""
        query = (
            "SELECT 1 FROM results "
            "WHERE spec = ? AND chain = ? AND fingerprint = ? AND failure IS NULL"
        )
        return self._connection.execute(query, entry).fetchone() is not None

    def record(self, results: Iterable[tuple[Entry, str | None]]) -> None:
        """Keep some results, in one transaction."""
        with self._connection:
            rows = [(*entry, failure) for entry, failure in results]
            self._connection.executemany("REPLACE INTO results VALUES (?, ?, ?, ?)", rows)

    def why_open(self, entry: Entry, seconds: float) -> str | None:
        """The message of a search that gave up although it had at least so many seconds."""
        if not self._connection.execute("PRAGMA table_info(open_sets)").fetchall():
            return None
        query = (
            "SELECT message FROM open_sets "
            "WHERE spec = ? AND chain = ? AND fingerprint = ? AND seconds >= ?"
        )
        row = self._connection.execute(query, (*entry, seconds)).fetchone()
        return str(row[0]) if row else None

    def record_open(self, results: Iterable[tuple[Entry, str]], seconds: float) -> None:
        """Keep the messages of searches that gave up within this time limit."""
        if rows := [(*entry, message, seconds) for entry, message in results]:
            with self._connection:
                self._connection.execute(_OPEN_SETS)
                self._connection.executemany("REPLACE INTO open_sets VALUES (?, ?, ?, ?, ?)", rows)


def prepare(path: Path) -> None:
    """Create a ledger, or make sure that the file is one, without letting SQLite touch it."""
    try:
        with path.open("rb") as stream:
            header = stream.read(100)
    except FileNotFoundError:
        header = b""
    except OSError as error:
        raise BadInput(f"Cannot open the ledger {path}: {error.strerror}.") from None
    if not header:
        with tempfile.TemporaryDirectory() as folder, whole_file(path) as target:
            with closing(sqlite3.connect(Path(folder, "empty"))) as empty:
                empty.executescript(_SCHEMA)
            target.write(Path(folder, "empty").read_bytes())
    elif header[:16] != b"SQLite format 3\0" or int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise BadInput(f"{path} is not a heffter ledger, and is left as it is. Name a new file.")
    else:
        check_format(int.from_bytes(header[60:64]), FORMAT, f"The ledger {path}")


@contextmanager
def open_ledger(path: Path | None) -> Iterator[Ledger | None]:
    if path is None:
        yield None
        return
    try:
        prepare(path)
        with closing(sqlite3.connect(path, timeout=_PATIENCE)) as connection:
            yield Ledger(connection)
    except sqlite3.Error as error:
        raise BadInput(f"The ledger {path} cannot be used: {error}. {_advice(error)}") from None


def _advice(error: sqlite3.Error) -> str:
    """A new file would lose the work that is in this one, so only damage calls for it."""
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        remedy = "Free it from the program that holds it"
    elif name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        remedy = "Free some space on its disk"
    elif name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
        remedy = "Make it and its folder writable"
    else:
        return "Name a new file."
    return f"{remedy}, and run again: what it holds is kept."
