"""The SQLite file in which `audit --build` keeps its results, so that it can go on later."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_format, whole_file

FORMAT = 1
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
        with closing(sqlite3.connect(":memory:")) as empty, whole_file(path) as target:
            empty.executescript(_SCHEMA)
            target.write(empty.serialize())
    elif header[:16] != b"SQLite format 3\0" or int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise BadInput(f"{path} is not a heffter ledger, and is left as it is. Name a new file.")
    else:
        check_format(int.from_bytes(header[60:64]), FORMAT, f"The ledger {path}")


@contextmanager
def open_ledger(path: Path | None) -> Iterator[Ledger | None]:
    if path is None:
        yield None
        return
    prepare(path)
    try:
        with closing(sqlite3.connect(path, timeout=30)) as connection:
            yield Ledger(connection)
    except sqlite3.Error as error:
        raise BadInput(f"The ledger {path} cannot be used: {error}. Name a new file.") from None
