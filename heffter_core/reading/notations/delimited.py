"""Reading CSV, TSV and tables ruled with bars, as in Markdown."""

from __future__ import annotations

import csv
import itertools
import re
from collections.abc import Iterator

from heffter_core.reading.cells import count_cells
from heffter_core.reading.notations.margins import tables_within, taken_from
from heffter_core.reading.notations.takings import Span, Takings, cut_out
from heffter_core.reading.sheets import sheet_of

BARS = "|│┃║"
_BAR = re.compile(f"[{BARS}]")
_RULE = re.compile(r"[\s|+:=*~_\-\u2500-\u257f]*")
_RULED = re.compile(
    rf"^[^\n{BARS}]*+[{BARS}].*+(?:\n(?:.*?[{BARS}].*+|[ +:=\-\u2500-\u257f]++$))++", re.M
)
_SAMPLE_LINES, _SAMPLE_WIDTH = 100, 2_000
# Spaces also part the words of a title, so a real separator wins with this share of their numbers.
_CLOSE_RACE = 0.7


def is_rule(line: str) -> bool:
    """A horizontal rule, and not a row of dashes that stand for empty cells."""
    return bool(_RULE.fullmatch(line) and re.search("--|==|:-|-:|[─━═]|[*~_]{5}", line))


def _count_numbers(text: str, separator: str) -> int:
    return count_cells(re.split(separator, text))[0]


def _is_delimited(line: str, delimiter: str) -> bool:
    sample = re.sub(f"{delimiter}{{2,}}", delimiter, line)[:_SAMPLE_WIDTH]
    by_spaces = _count_numbers(sample, r"\s+")
    return _count_numbers(sample, delimiter) >= max(2, _CLOSE_RACE * by_spaces)


def read_delimited(text: str, delimiter: str) -> Takings:
    lines = text.split("\n") if delimiter in text else []
    votes = (line for line in lines if delimiter in line and _is_delimited(line, delimiter))
    if len(list(itertools.islice(votes, 2))) < 2:
        return Takings([], text)
    return taken_from(lines, sheet_of(_fields(lines, delimiter), line_by_line=True))


def _fields(lines: list[str], delimiter: str) -> Iterator[list[str]]:
    """Line by line, so that a quote that is left open cannot swallow the rest."""
    for line in lines:
        if line.startswith(("# ", "% ")):
            yield [line]
        elif '"' in line:
            try:
                yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            except csv.Error:
                yield [line]
        elif delimiter in line:
            yield line.replace(f"{delimiter} ", delimiter).split(delimiter)
        else:
            yield [] if is_rule(line) else [line]


def read_ruled(text: str) -> Takings:
    return cut_out(text, _ruled_tables(text) if _BAR.search(text) else [])


def _ruled_cells(line: str) -> list[str]:
    return list(map(str.strip, line.split("|") if line.isascii() else _BAR.split(line)))


def _is_ruled(lines: list[str], has_header: bool) -> bool:
    """Not if the bars only set off labels or blocks, and spaces part the cells."""
    sample = "\n".join(line[:_SAMPLE_WIDTH] for line in lines[:: 1 + len(lines) // _SAMPLE_LINES])
    by_bars, by_spaces = (_count_numbers(sample, f"[{marks}\n]") for marks in (BARS, rf"\s{BARS}"))
    return bool(lines) and by_bars >= max(0 if has_header else 4, _CLOSE_RACE * by_spaces)


def _ruled_tables(text: str) -> Iterator[Span]:
    for match in _RULED.finditer(text):
        lines = match[0].split("\n")
        has_header = is_rule(lines[1])
        # A rule that crosses no bar may part two arrays, like a blank line.
        lines = [
            "" if is_rule(line) else line
            for line in lines
            if not is_rule(line) or not set(line.strip()) - set("-=")
        ]
        if not _is_ruled(lines, has_header):
            continue
        framed = all(_BAR.match(line.lstrip()) for line in lines if line)
        # Markdown demands a header, so one that numbers the columns needs no remark.
        header = _ruled_cells(lines[0])[framed:]
        counting = [str(column + 1) for column in range(len(header) - framed)]
        is_numbered = has_header and len(lines) > 1 and header[: len(counting)] == counting
        rows = (_ruled_cells(line)[framed:] for line in lines[is_numbered:])
        for item in tables_within(sheet_of(rows)):
            yield Span(match.start(), match.end(), item)
