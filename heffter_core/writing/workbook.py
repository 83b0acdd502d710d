"""An array as an .xlsx workbook of one sheet, which holds the entries and nothing else."""

from __future__ import annotations

from importlib.util import find_spec
from typing import BinaryIO

from heffter_core.foundation.errors import BadInput
from heffter_core.model.arrays import Array
from heffter_core.model.display import text_rows

_MOST_ROWS, _MOST_COLUMNS = 1 << 20, 1 << 14
# A spreadsheet keeps 15 digits.
_TOO_LARGE = 10**15


def check_workbook(m: int, n: int) -> None:
    if not find_spec("openpyxl"):
        raise BadInput(
            'Writing .xlsx needs openpyxl. In a clone of heffter, run: pip install ".[xlsx]". '
            "Or write CSV, which spreadsheets open too."
        )
    if m > _MOST_ROWS or n > _MOST_COLUMNS:
        raise BadInput(
            f"A sheet has at most {_MOST_ROWS:,} rows and {_MOST_COLUMNS:,} columns, and the "
            f"array is {m:,} × {n:,}. Write it as csv or npz."
        )


def write_workbook(array: Array, stream: BinaryIO) -> None:
    import openpyxl

    extremes = int(array.values.min()), int(array.values.max())
    if max(map(abs, extremes)) >= _TOO_LARGE:
        raise BadInput("A spreadsheet would round entries of over 15 digits. Write it as csv.")
    workbook = openpyxl.Workbook(write_only=True)
    workbook.properties.creator = "heffter"
    workbook.properties.title = array.spec.name_for_people if array.spec else None
    sheet = workbook.create_sheet("Array")
    sheet.sheet_format.defaultColWidth = 2 + max(len(str(value)) for value in extremes)
    for row in text_rows(array):
        sheet.append([int(text) if text else None for text in row])
    workbook.save(stream)
