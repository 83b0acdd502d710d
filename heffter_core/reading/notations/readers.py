"""From a region to its tables.

One text may hold several notations. So the readers take turns, the most distinctive first, and
each blanks what it took. Whatever is left at the end goes to `leftovers`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import attrs

from heffter_core.reading.notations import aligned, bands, delimited, dumps, margins, nested
from heffter_core.reading.notations.leftovers import with_leftovers
from heffter_core.reading.notations.tabular import read_tabular
from heffter_core.reading.notations.takings import Placed, Takings
from heffter_core.reading.notations.transcripts import tidied
from heffter_core.reading.regions import Omission, Region
from heffter_core.reading.sheets import Sheet

Reader = Callable[[str], Takings]

_DISPLAYS: list[Reader] = [dumps.read_dumps, bands.read_labelled, bands.read_matlab]
_DELIMITED: list[Reader] = [partial(delimited.read_delimited, delimiter=mark) for mark in "\t;,"]
NOTATIONS: dict[str, list[Reader]] = {
    "any": [
        *_DISPLAYS,
        nested.read_nested,
        delimited.read_ruled,
        *_DELIMITED,
        aligned.read_aligned,
    ],
    "text": [*_DISPLAYS, aligned.read_aligned],
    "csv": _DELIMITED,
    "tsv": _DELIMITED[:1],
    "lists": [nested.read_nested],
    "gap": [nested.read_nested],
    "none": [],
}


def read_region(region: Region) -> Iterator[Sheet | Omission]:
    """Each table, and each omission, with its place in the file."""
    remarks = list(region.remarks)

    def placed(sheet: Sheet) -> Sheet:
        moved = attrs.evolve(sheet, file=region.file, line=sheet.line + region.line - 1)
        return moved.noting(*remarks)

    if region.notation == "table":
        items = margins.tables_within(read_tabular(region.text))
    else:
        text, dropped = tidied(region.text)
        text = region.text if text == region.text else text  # one copy of a large text will do
        remarks += dropped
        found: list[Placed] = []
        for reader in NOTATIONS[region.notation]:
            taken, text = reader(text)
            found += taken
        items = with_leftovers(found, text)
    for item in items:
        if isinstance(item, Sheet):
            yield item.with_parts(placed)
        else:
            yield attrs.evolve(item, file=region.file, line=item.line + region.line - 1)
