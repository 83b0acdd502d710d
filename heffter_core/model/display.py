"""An array as a plain grid, for terminals, text files and notebooks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from heffter_core.foundation.vectors import np
from heffter_core.model.cells import Cells, line_sums, row_by_row

# Past this many cells in all, nobody reads a grid on a screen.
READABLE_CELLS = 10_000


def is_readable(m: int, n: int) -> bool:
    return m * n <= READABLE_CELLS


def summary(array: Cells) -> str:
    spec = array.chain.spec if array.chain else array.spec
    name = spec.name_for_people if spec else "Array"
    return f"{name}: {array.m:,} × {array.n:,}, {len(array):,} filled cells"


def text_rows(array: Cells, empty: str = "") -> Iterator[list[str]]:
    """Each row as a list of strings, made when it is wanted."""
    rows, columns, values = row_by_row(array)
    start = 0
    for stop in np.searchsorted(rows, np.arange(array.m), side="right").tolist():
        line = [empty] * array.n
        filled = zip(columns[start:stop].tolist(), values[start:stop].tolist(), strict=True)
        for column, value in filled:
            line[column] = str(value)
        yield line
        start = stop


def grid(
    array: Cells, width: int | None = None, marks: Mapping[tuple[int, int], str] | None = None
) -> Iterator[str]:
    """The lines of a grid with labels and line sums, in bands of columns that fit `width`.

    `marks` replaces the text of cells. Row m and column n are the sums.
    """
    m, n = array.m, array.n
    row_sums = [str(total) for total in line_sums(array.rows, array.values, m)]
    column_sums = [str(total) for total in line_sums(array.columns, array.values, n)]
    marked: dict[int, dict[int, str]] = {}
    for (row, column), text in (marks or {}).items():
        marked.setdefault(row, {})[column] = text

    def mark(row: int, line: list[str]) -> list[str]:
        for column, text in marked.get(row, {}).items():
            line[column] = text.replace("{}", line[column])
        return line

    extremes = (array.values.min(initial=0), array.values.max(initial=0), n)
    cell = max(map(len, [*map(str, extremes), *column_sums]))
    total = max(3, *map(len, row_sums))
    if marks:
        cell = max(cell + 2, *map(len, marks.values()))
        total += 2
    label = max(3, len(str(m)))
    per_band = n if width is None else max(1, (width - label - total - 5) // (cell + 1))

    for first in range(0, n, per_band):
        band = slice(first, min(n, first + per_band))
        last = band.stop == n

        def line(name: object, texts: list[str], end: str) -> str:
            body = " ".join([text.rjust(cell) for text in texts])
            return f"{name:>{label}} | {body}" + (f" | {end:>{total}}" if end else "")

        rule = "-" * (label + 1) + "+" + "-" * ((cell + 1) * (band.stop - first) + 1)
        rule += "+" + "-" * (total + 1) if last else ""
        if first:
            yield ""
        yield line("", [str(column + 1) for column in range(first, band.stop)], "sum" * last)
        yield rule
        for row, texts in enumerate(text_rows(array, ".")):
            texts = mark(row, [*texts, row_sums[row]])
            yield line(row + 1, texts[band], texts[n] * last)
        yield rule
        yield line("sum", mark(m, column_sums.copy())[band], "")


def preview(array: Cells, width: int | None = None) -> str:
    """The summary, and the grid too if it is small enough to read."""
    shown = len(array) and is_readable(array.m, array.n)
    return "\n".join([summary(array), *(grid(array, width) if shown else [])])


def html_table(array: Cells) -> str:
    if not is_readable(array.m, array.n):
        return f"<p>{summary(array)}</p>"
    cell = '<td style="border:1px solid #bbb;text-align:right">{}</td>'
    body = "".join(f"<tr>{''.join(map(cell.format, line))}</tr>" for line in text_rows(array))
    return f"<table><caption>{summary(array)}</caption>{body}</table>"
