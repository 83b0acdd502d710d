"""Reading the sheets of an .xlsx workbook."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from typing import Any

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.sheets import Sheet, sheet_of
from heffter_core.reading.stored import archive_names


def read_workbook(data: bytes) -> Iterator[Sheet]:
    archive_names(data)
    try:
        import openpyxl
    except ImportError:
        raise BadInput(
            'Reading .xlsx needs openpyxl. In a clone of heffter, run: pip install ".[xlsx]". '
            "Or save the sheet as CSV."
        ) from None
    try:
        with warnings.catch_warnings(action="ignore"):
            results, formulas = (
                openpyxl.load_workbook(
                    io.BytesIO(data), read_only=True, data_only=stored
                ).worksheets
                for stored in (True, False)
            )
            sheets = [
                sheet_of(_rows(*pair), line_by_line=True).noting(
                    *[f"From the sheet {pair[0].title!r}."] * (len(results) > 1)
                )
                for pair in zip(results, formulas, strict=True)
            ]
    except BadInput:
        raise
    except Exception as error:  # openpyxl has no one exception for damage
        raise BadInput(f"The workbook cannot be read ({error}). Save the sheet as CSV.") from None
    return (sheet for sheet in sheets if len(sheet.array) or sheet.words)


def _rows(results: Any, formulas: Any) -> Iterator[list[str]]:
    """A formula gives the result that was saved with it. With none, it stays text."""
    for sheet in (results, formulas):
        sheet.reset_dimensions()  # the stated size is often wrong
    for saved, typed in zip(results.values, formulas.values, strict=True):
        yield [
            str(value) if value is not None else _unsaved(formula)
            for value, formula in zip(saved, typed, strict=True)
        ]


def _unsaved(formula: Any) -> str:
    # A formula that ends in "" is the usual way to leave a cell empty.
    return "" if formula is None or '""' in str(formula) else str(formula)
