"""Reading the sheets of an .xlsx workbook."""

from __future__ import annotations

import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import attrs

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.notations.margins import tables_within
from heffter_core.reading.regions import Omission
from heffter_core.reading.sheets import Sheet, sheet_of

_SUM = re.compile(r"=SUM\([^()]*\)", re.I)

Rows = list[tuple[Any, ...]]


def read_workbook(data: bytes) -> list[Sheet | Omission]:
    try:
        import openpyxl
    except ImportError:
        raise BadInput(
            'Reading .xlsx needs openpyxl. In a clone of heffter, run: pip install ".[xlsx]". '
            "Or save the sheet as CSV."
        ) from None

    def load(results: bool) -> dict[str, Rows]:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        return {sheet.title: list(_rows(sheet)) for sheet in book.worksheets}

    try:
        with warnings.catch_warnings(action="ignore"):
            typed = load(results=False)
            has_formulas = any(map(_is_formula, _cells(*typed.values())))
            saved = load(results=True) if has_formulas else typed
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            is_stale = has_formulas and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    except MemoryError:
        raise
    except Exception as error:  # openpyxl has no one exception for damage
        raise BadInput(f"The workbook cannot be read ({error}). Save the sheet as CSV.") from None
    return [
        item
        for title in typed
        for item in _tables(typed[title], saved[title], is_stale, title * (len(typed) > 1))
    ]


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    """Without the empty cells at their ends, which may reach to the last column if coloured."""
    sheet.reset_dimensions()  # the stated size is often wrong
    for row in sheet.values:
        empty, length = row.count(None), 16
        while len(row[:length]) - row[:length].count(None) < len(row) - empty:
            length *= 2
        yield row[:length]


def _cells(*sheets: Rows) -> Iterator[Any]:
    return itertools.chain.from_iterable(itertools.chain(*sheets))


def _is_formula(value: Any) -> bool:
    return value.startswith("=") if isinstance(value, str) else hasattr(value, "ref")


def _tables(typed: Rows, saved: Rows, is_stale: bool, title: str) -> Iterator[Sheet | Omission]:
    """A formula gives the result that was saved with it.

    A program that cannot calculate saves no result, or 0 and asks for a calculation on loading.
    """
    pairs = (
        [list(itertools.zip_longest(*rows)) for rows in zip(typed, saved, strict=True)]
        if typed is not saved
        else []
    )
    formulas = {
        (row, column): (getattr(formula, "text", formula), result)
        for row, cells in enumerate(pairs)
        for column, (formula, result) in enumerate(cells)
        if _is_formula(formula) and formula != result
    }
    never_calculated = is_stale and not any(result for _, result in formulas.values())
    # A formula that holds "" is the usual way to leave a cell empty.
    missing = {
        cell: str(formula)
        for cell, (formula, result) in formulas.items()
        if never_calculated or (result is None and '""' not in str(formula))
    }
    doubt = ""
    if missing:
        cause = min(missing.values(), key=lambda formula: bool(_SUM.fullmatch(formula)))
        doubt = (
            f"Formulas such as {cause[:30]!r}{f' in the sheet {title!r}' * bool(title)} were never "
            "calculated. Open the workbook in a spreadsheet and save it."
        )
        if not _SUM.fullmatch(cause):  # plain sums may be a margin, which is not needed
            yield Omission(doubt, min(missing)[0] + 1)
            return
    rows = (
        [
            "" if value is None or (row, column) in missing else str(value)
            for column, value in enumerate(cells)
        ]
        for row, cells in enumerate(saved)
    )
    sheet = attrs.evolve(sheet_of(rows, line_by_line=True), doubt=doubt)
    if len(sheet.array) or sheet.words:
        yield from tables_within(sheet.noting(*[f"From the sheet {title!r}."] * bool(title)))
