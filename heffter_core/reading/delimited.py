"""Reading CSV, TSV and tables ruled with bars, as in Markdown."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Iterator

from heffter_core.foundation.errors import BadInput
from heffter_core.model.spec import MAX_CELLS
from heffter_core.reading.cells import count_cells
from heffter_core.reading.sheets import Sheet, sheet_of, too_many_cells

DELIMITERS = "\t;,"
BARS = "|│┃║"
_BAR = re.compile(f"[{BARS}]")
_RULE = re.compile(r"[\s|+:=\-\u2500-\u257f]*")


def is_rule(line: str) -> bool:
    """A horizontal rule, and not a row of dashes that stand for empty cells."""
    return bool(_RULE.fullmatch(line) and re.search("--|==|:-|-:|[─━═]", line))


def numbers_found(sample: str, separator: str) -> int:
    """How many numbers a sample falls into when it is cut at a pattern."""
    return count_cells(re.split(rf"{separator}|\n", sample))[0]


def read_delimited(text: str, delimiters: str = DELIMITERS) -> Iterator[Sheet]:
    sample = text.lstrip()[:20_000]
    delimiter = max(delimiters, key=lambda mark: numbers_found(sample, mark))
    if text.count(delimiter) > MAX_CELLS:
        raise too_many_cells()
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        yield sheet_of(reader, line_by_line=True)
    except csv.Error as error:
        raise BadInput(
            f"Line {reader.line_num} is not CSV: {error}. Is a quote left open?"
        ) from None


def read_markdown(text: str) -> Iterator[Sheet]:
    numbered = enumerate(text.split("\n"), 1)
    for in_table, group in itertools.groupby(numbered, key=lambda pair: _belongs(pair[1])):
        lines = [(number, line) for number, line in group if in_table and not is_rule(line)]
        if not lines:
            continue
        rows = [[cell.strip() for cell in _BAR.split(line)] for _, line in lines]
        if all(not row[0] for row in rows):
            rows = [row[1:] for row in rows]
        # Markdown demands a header, so one that numbers the columns needs no remark.
        header = [cell for cell in rows[0] if cell]
        has_rule = len(lines) > 1 and lines[1][0] == lines[0][0] + 2
        counting = [str(column + 1) for column in range(len(header))]
        numbers_columns = has_rule and header == counting and max(map(len, rows)) <= len(rows[0])
        yield sheet_of(rows[numbers_columns:], lines[0][0])


def _belongs(line: str) -> bool:
    return bool(_BAR.search(line)) or is_rule(line)
