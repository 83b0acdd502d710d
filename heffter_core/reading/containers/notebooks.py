"""Cutting a Jupyter notebook into regions: the source of each cell, and each output."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from json.decoder import py_scanstring  # type: ignore[attr-defined]
from json.scanner import py_make_scanner  # type: ignore[attr-defined]
from pathlib import Path
from typing import Any

import attrs

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import decode
from heffter_core.reading.containers.texts import markdown_regions, text_regions
from heffter_core.reading.regions import LineCounter, Omission, Region
from heffter_core.reading.resemblance import numbers_in

# An output shows one thing in several ways. The first that holds enough numbers is read.
_VIEWS = ("text/plain", "text/latex", "text/markdown", "text/html")


class _Placed(str):
    """A string of the JSON, with the line of the file on which it stands."""

    line: int


def is_notebook(text: str) -> bool:
    return bool(re.match(r'\s*\{\s*"', text)) and '"cell_type"' in text


def notebook_regions(region: Region, folder: Path | None) -> Iterator[Region | Omission]:
    try:
        texts = list(_texts(_load(region.text)["cells"]))
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError):
        raise BadInput("The notebook is damaged, or older than format 4. Save it again.") from None
    for place, is_markdown, lines in texts:
        text = decode("".join(lines).replace("\0", "").encode(errors="replace"))[0]
        part = attrs.evolve(region, text=text, line=lines[0].line, remarks=(f"From {place}.",))
        yield from (markdown_regions if is_markdown else text_regions)(part, folder)


def _load(text: str) -> Any:
    line_of = LineCounter(text)

    def parse_string(source: str, start: int, strict: bool) -> tuple[str, int]:
        value, stop = py_scanstring(source, start, strict)
        placed = _Placed(value)
        placed.line = line_of(start)
        return placed, stop

    decoder: Any = json.JSONDecoder()
    decoder.parse_string = parse_string
    decoder.scan_once = py_make_scanner(decoder)
    return decoder.decode(text)


def _lines(value: Any) -> list[_Placed]:
    lines: list[Any] = [value] if isinstance(value, str) else list(value)
    if not all(isinstance(line, _Placed) for line in lines):
        raise TypeError
    return lines


def _texts(cells: Any) -> Iterator[tuple[str, bool, list[_Placed]]]:
    """Where each text is, whether it is Markdown, and its lines."""
    for number, cell in enumerate(cells, 1):
        if source := _lines(cell.get("source", [])):
            yield f"cell {number}", cell["cell_type"] == "markdown", source
        place, outputs = f"the output of cell {number}", cell.get("outputs", [])
        for stream in ("stdout", "stderr"):  # Jupyter may cut a stream anywhere
            pieces = [
                out["text"]
                for out in outputs
                if out.get("name", "stdout") == stream and "text" in out
            ]
            if lines := [line for piece in pieces for line in _lines(piece)]:
                yield place, False, lines
        for output in outputs:
            views = {view: _lines(output.get("data", {}).get(view, [])) for view in _VIEWS}
            view = next((v for v in _VIEWS if len(numbers_in("".join(views[v]))) > 5), None)
            if view:
                yield place, view == "text/markdown", views[view]
