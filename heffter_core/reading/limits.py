"""How much is read. Whatever is past a limit is found by counting, before it is parsed."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import read_bytes
from heffter_core.model.spec import MAX_CELLS

# Room for the largest file that `build` writes: 10^8 cells of JSON take 3.1 GB.
MAX_BYTES = 4 << 30
MAX_DOCUMENT_BYTES = 512 << 20
MAX_TABLES = 2_000
MAX_DEPTH = 12
MAX_BLANK_LINES = 2_000_000
ZIP = b"PK\x03\x04"

_HEAD = 1 << 16
_PIECE = 1 << 24
# Titles and comments hold a few separators too.
_SLACK = 1_000

_Item = TypeVar("_Item")


def read_file(path: Path) -> bytes:
    """Only an archive, or text that is nearly all numbers, may be larger than a document."""
    try:
        is_large = path.is_file() and path.stat().st_size > MAX_DOCUMENT_BYTES
        limit = MAX_DOCUMENT_BYTES if is_large and not _starts_as_data(path) else MAX_BYTES
    except OSError as error:
        raise BadInput(f"Cannot read {path}: {error.strerror}.") from None
    return read_bytes(path, limit)


def _starts_as_data(path: Path) -> bool:
    with path.open("rb") as stream:
        head = stream.read(_HEAD)
    prose = re.sub(rb"[-\d\s.,;|&\[\]]+|fail|\\\\|\\hline", b"", head)
    return head.startswith(ZIP) or 2 * len(prose) < len(head)


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise BadInput(
            f"There are more than {MAX_CELLS:,} cells, the limit. If most are empty, save the "
            "array as JSON, Matrix Market or NPZ, where only the filled ones count."
        )


def check_separators(data: bytes) -> None:
    """Refuse a text whose separators show that it has too many cells. Each count errs low."""
    if len(data) > MAX_BLANK_LINES:
        blank = data.count(b"\n\n") + data.count(b"\n\r\n")
        if blank > MAX_BLANK_LINES:
            raise BadInput(f"There are more than {MAX_BLANK_LINES:,} blank lines, the limit.")
    if len(data) <= MAX_CELLS:
        return
    head = data[:_HEAD]
    mark = max(b",;\t&", key=head.count)
    if head.count(mark) > _SLACK:
        # The last cell of a row has no separator after it, except in a list of rows.
        rows = 0 if re.search(rb"\[\s*\[", head) else data.count(b"\n")
        check_cells(data.count(mark) + rows - _SLACK)
    elif b"|" not in head:
        check_cells(_count_words(data) - _SLACK)
    else:  # Markdown has a bar more in each row, and a header and a rule with `---` for each column
        rules = 2 * data.count(b"---")
        check_cells(data.count(b"|") - data.count(b"\n") - rules - _SLACK)


def _count_words(data: bytes) -> int:
    codes, count = np.frombuffer(data, np.uint8), 0
    for start in range(0, len(codes), _PIECE):
        printed = codes[start : start + _PIECE + 1] > ord(" ")
        count += int(np.count_nonzero(printed[1:] > printed[:-1]))
    return count


def check_tables(count: int) -> None:
    if count > MAX_TABLES:
        raise BadInput(f"The file has more than {MAX_TABLES:,} tables, the limit. Split it.")


def limited(tables: Iterable[_Item]) -> list[_Item]:
    found = list(itertools.islice(tables, MAX_TABLES + 1))
    check_tables(len(found))
    return found
