"""The files that a manuscript may pull in: regular ones, in or below its folder."""

from __future__ import annotations

import os
from pathlib import Path

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import decode, read_bytes
from heffter_core.reading.limits import MAX_DOCUMENT_BYTES, check_separators
from heffter_core.reading.regions import Region

MAX_INCLUDE_DEPTH = 8


def included(name: str, suffix: str, open_files: list[str], folder: Path | None) -> Region:
    """TeX looks in the manuscript's folder. Some packages look beside the including file."""
    if folder is None:
        raise BadInput("standard input has no folder to look in. Name the manuscript's file.")
    if len(open_files) > MAX_INCLUDE_DEPTH:
        raise BadInput(f"files are included more than {MAX_INCLUDE_DEPTH} deep, the limit.")
    names = [name] if name.endswith(suffix) else [name + suffix, name]
    paths = [place / each for place in (folder, Path(open_files[-1]).parent) for each in names]
    root = os.path.realpath(folder)
    inside = [path for path in paths if Path(os.path.realpath(path)).is_relative_to(root)]
    path = next(filter(os.path.isfile, inside), None)
    if not path and len(inside) < len(paths):
        raise BadInput("it lies outside the manuscript's folder. Verify it by itself.")
    if not path:
        raise BadInput("there is no such regular file in the manuscript's folder.")
    if os.path.realpath(path) in map(os.path.realpath, open_files):
        raise BadInput("it includes itself.")
    data = read_bytes(path, MAX_DOCUMENT_BYTES)
    check_separators(data)
    return Region(decode(data)[0], os.path.normpath(path))
