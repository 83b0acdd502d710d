"""Telling what container a file is, by its content."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import attrs

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import decode
from heffter_core.model.formats import MATRIX_MARKET, format_named
from heffter_core.reading.containers import archives, notebooks, stored, texts
from heffter_core.reading.limits import ZIP, check_separators
from heffter_core.reading.regions import Omission, Region
from heffter_core.reading.sheets import Sheet

FORMATS = ["text", "csv", "tsv", "markdown", "latex", "json", "lists", "gap", "mtx", "npz", "xlsx"]

_STORED = {"json": stored.read_json, "mtx": stored.read_matrix_market}
_WEB_PAGE = re.compile(r"\s*<(\?xml|svg|!doctype|html|table|div|style|body|head|meta)\b", re.I)
_JSON = rb'(\[\s*)?\{\s*"'
_HEAD = 20_000


class Contents(NamedTuple):
    pieces: Iterable[Region | Sheet | Omission]
    # Whether it is written for people, so that its tables may be anything.
    is_document: bool = False


def contents(data: bytes, file: str, folder: Path | None, name: str | None) -> Contents:
    """`name` is a format that overrides the content's own. Includes are sought in `folder`."""
    name = format_named(name, FORMATS) if name else None
    if data.startswith((b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise BadInput("PDF and .xls files cannot be read. Give the .tex source, or save as CSV.")
    if data.startswith(archives.NPY) and name in (None, "npz"):
        return Contents(archives.read_numpy(data))
    if name in ("npz", "xlsx") or (not name and data.startswith(ZIP)):
        return Contents(_archive(data, name))
    # A large file of our own is read as it is, since copies would cost more than its array.
    is_plain = len(data) > _HEAD and data.isascii() and not re.search(rb"\0|\r(?!\n)", data[:_HEAD])
    if is_plain and (own := _stored_format(data, name)):
        return Contents(_stored(own, data, file, ()))
    check_separators(data)
    text, remark = decode(data)
    if not text.strip():
        raise BadInput("The file is empty.")
    remarks = (remark,) * bool(remark)
    may_be_ours = name in _STORED or '"cells"' in text or "%%" in text[:_HEAD]
    if may_be_ours and (own := _stored_format(data := text.encode(), name)):
        return Contents(_stored(own, data, file, remarks))
    return _text(Region(text, file, remarks=remarks), folder, name)


def _stored(
    name: str, data: bytes, file: str, remarks: tuple[str, ...]
) -> Iterator[Region | Sheet | Omission]:
    yield from (sheet.noting(*remarks) for sheet in _STORED[name](data))
    if name == "json" and (opening := re.search(_JSON, data)):  # it may stand in other text
        start, stop = opening.start(), data.rfind(b"}") + 1
        for text, line in ((data[:start], 1), (data[stop:], data.count(b"\n", 0, stop) + 1)):
            yield from texts.text_regions(Region(text.decode(), file, line), None)


def _archive(data: bytes, name: str | None) -> list[Sheet | Omission]:
    members = archives.archive_names(data)
    if name == "npz" or (not name and any(member.endswith(".npy") for member in members)):
        return archives.read_numpy(data)
    if not any(member.startswith("xl/") for member in members):
        raise BadInput("Of zip files, only .xlsx and .npz are read. Save the array as CSV.")
    from heffter_core.reading.containers.workbooks import read_workbook

    return read_workbook(data)


def _stored_format(data: bytes, name: str | None) -> str | None:
    head = data[:_HEAD].lstrip()
    if name == "mtx" or (not name and head.lower().startswith(MATRIX_MARKET.lower().encode())):
        return "mtx"
    is_json = name == "json" or (not name and re.match(_JSON, head))
    has_cells = stored.CELLS_KEY.search(data if is_json else b"" if name else head)
    return "json" if has_cells and b'"cell_type"' not in data else None


def _text(region: Region, folder: Path | None, name: str | None) -> Contents:
    text = region.text
    if name in (None, "json") and notebooks.is_notebook(text):
        return Contents(notebooks.notebook_regions(region, folder), True)
    if name == "markdown" or (
        not name and (region.file.endswith(".md") or texts.is_markdown(text))
    ):
        return Contents(texts.markdown_regions(region, folder), True)
    if name == "latex":
        return Contents(texts.text_regions(attrs.evolve(region, notation="none"), folder), True)
    if name:
        return Contents([attrs.evolve(region, notation="lists" if name == "json" else name)])
    if _WEB_PAGE.match(text) and text[-100:].rstrip().endswith(">"):
        raise BadInput("Pictures and web pages (HTML) cannot be read. Save the array as CSV.")
    if re.match(
        _JSON, text[:_HEAD].lstrip().encode()
    ):  # other JSON, whose strings may hold backslashes
        return Contents([region])
    return Contents(texts.text_regions(region, folder), texts.is_latex(text))
