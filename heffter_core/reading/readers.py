"""Choosing the reader for a file, by its content."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import partial

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import decode
from heffter_core.model.formats import MATRIX_MARKET, format_named
from heffter_core.reading import aligned, delimited, manuscripts, nested, stored, workbooks
from heffter_core.reading.sheets import Sheet, limited

_TEXT: dict[str, Callable[[str], Iterable[Sheet]]] = {
    "text": aligned.read_aligned,
    "csv": delimited.read_delimited,
    "tsv": partial(delimited.read_delimited, delimiters="\t"),
    "markdown": delimited.read_markdown,
    "latex": manuscripts.read_latex,
    "json": stored.read_json,
    "lists": nested.read_nested,
    "gap": nested.read_nested,
    "mtx": stored.read_matrix_market,
}
_BINARY = {"npz": stored.read_npz, "xlsx": workbooks.read_workbook}


def read_sheets(data: bytes, name: str | None = None) -> tuple[list[Sheet], bool]:
    """The tables of a file, and whether it is a document in which tables may be anything."""
    name = format_named(name, [*_TEXT, *_BINARY]) if name else None
    if not name and data.startswith(b"PK\x03\x04"):
        members = stored.archive_names(data)
        name = "npz" if any(member.endswith(".npy") for member in members) else "xlsx"
    if data.startswith((b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise BadInput("PDF and .xls files cannot be read. Give the .tex source, or save as CSV.")
    if name in _BINARY:
        return limited(_BINARY[name](data)), False
    text, remark = decode(data)
    if not text.strip():
        raise BadInput("The file is empty.")
    name = name or _detect(text)
    sheets = limited(_TEXT[name](text))
    several = name in ("latex", "markdown") and (len(sheets) > 1 or "\\begin{document}" in text)
    return [sheet.noting(remark) if remark else sheet for sheet in sheets], several


def _detect(text: str) -> str:
    sample = text.lstrip()[:20_000]
    if sample[:14].lower() == MATRIX_MARKET.lower():
        return "mtx"
    if re.match(r'(\[\s*)?\{\s*"', sample) or stored.CELLS_KEY.search(sample):
        return "json"
    if re.match(r"<(\?xml|svg|!doctype|html)", sample, re.I):
        raise BadInput("Pictures and web pages cannot be read. Save the array as CSV.")
    if re.search(r"^[ |:]*+-{3,}+:? *+\|", text, re.M) and "\\begin{" not in text:
        return "markdown"
    if manuscripts.looks_like_latex(text):
        return "latex"
    if aligned.OWN_HEADER.search(text) or aligned.R_HEADER.search(sample):
        return "text"
    if nested.looks_nested(sample):
        return "lists"
    separators = {
        "csv": delimited.DELIMITERS,
        "markdown": [f"[{delimited.BARS}]"],
        "text": [rf"[\s{delimited.BARS}]+"],
    }
    # Spaces also part the words of a title, so a real delimiter wins a close race.
    return max(
        separators,
        key=lambda name: (
            (0.7 if name == "text" else 1)
            * max(delimited.numbers_found(sample, separator) for separator in separators[name])
        ),
    )
