"""Reading the JSON and Matrix Market files that list cells by position.

They are read as bytes, a piece at a time, so that memory holds little but the file and the array.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_format, load_json
from heffter_core.model.arrays import Array
from heffter_core.model.formats import FORMAT, OUR_COMMENT
from heffter_core.model.kinds import DEFAULT_KIND
from heffter_core.model.spec import Spec
from heffter_core.reading.cells import read_cell
from heffter_core.reading.limits import check_cells
from heffter_core.reading.sheets import Sheet, sheet_of
from heffter_core.reading.triples import PIECE, Shape, Triples, sheet_of_triples

CELLS_KEY = re.compile(rb'"cells"\s*:')
_CELLS_START = re.compile(rb'"cells"\s*:\s*\[(?=\s*\[)')
_CELLS_END = re.compile(rb"\]\s*\]")
_AS_LINES = bytes.maketrans(b"[\r\n", b"   ")
_HEAD = re.compile(rb"\s*+(?P<banner>.*)(?P<comments>(?:\s*+%.*)*+)\s*+(?P<sizes>.*)")
_FIELDS = ("integer", "unsigned-integer", "real", "double")
# The sign with which an entry stands again across the diagonal.
_SYMMETRIES = {"general": 0, "symmetric": 1, "skew-symmetric": -1}


def stored_claim(version: Any, data: Any) -> Spec | None:
    """The spec that one of heffter's files states."""
    check_format(version, FORMAT, "The file")
    if data is None:
        return None
    if not isinstance(data, dict) or not all(name in data for name in "mnsk"):
        raise BadInput("The file's `spec` must be an object with m, n, s and k.")
    fields = {name: data[name] for name in attrs.fields_dict(Spec) if name in data}
    for name in fields.keys() & {*"mnskt", "fold"}:
        fields[name] = read_cell(str(fields[name]))
    fields["kind"] = str(data.get("kind", DEFAULT_KIND)).strip().lower()
    if any(
        not isinstance(fields.get(name, False), bool)
        for name in ("integer", "shiftable", "diagonal")
    ):
        raise BadInput("The properties in the file's `spec` must be true or false.")
    try:
        return Spec(**fields)
    except BadInput as error:
        raise BadInput(f"The file's `spec` is wrong. {error}") from None


def _pieces(data: bytes, start: int, stop: int, boundary: bytes) -> Iterator[bytes]:
    """Stretches of the data, without the boundaries at which they are cut."""
    while (cut := data.find(boundary, start + PIECE, stop)) >= 0:
        yield data[start:cut]
        start = cut + len(boundary)
    yield data[start:stop]


def read_json(data: bytes) -> Iterator[Sheet]:
    cells, rest = _plain_cells(data) or (None, data)
    parsed = load_json(rest.decode(errors="replace"))
    for document in parsed if isinstance(parsed, list) else [parsed]:
        if not isinstance(document, dict) or not isinstance(document.get("cells"), list):
            raise BadInput("The JSON must be an object whose `cells` is a list.")
        claim = stored_claim(document.get("format", FORMAT), document.get("spec"))
        shape = (claim.m, claim.n) if claim else None
        sheet = cells.sheet(shape) if cells else sheet_of_triples(document["cells"], shape)
        yield attrs.evolve(sheet, claim=claim)


def _plain_cells(data: bytes) -> tuple[Triples, bytes] | None:
    """The cells and the JSON without them, if there is one list of them and it is plain."""
    opening = _CELLS_START.search(data)
    closing = _CELLS_END.search(data, opening.end()) if opening else None
    if not opening or not closing:
        return None
    start, stop = opening.end(), closing.start()
    rest = data[:start] + data[closing.end() - 1 :]
    if len(CELLS_KEY.findall(rest)) > 1:
        return None
    count = data.count(b"[", start, stop)
    check_cells(count)
    cells = Triples(count)
    for piece in _pieces(data, start, stop, b"],"):
        marks = piece.translate(None, b"-0123456789 \t\r\n") + b"],"
        lines = piece.translate(_AS_LINES).replace(b"],", b"\n")
        if marks != b"[,,]," * (len(marks) // 5) or not cells.add_plain(lines, ","):
            return None
    return cells, rest


def read_matrix_market(data: bytes) -> Iterator[Sheet]:
    head = _HEAD.match(data)
    assert head  # every part of it may be empty
    banner, comments, sizes = (part.decode(errors="replace") for part in head.groups())
    layout, field, symmetry = [*banner.lower().split()[2:], "", "", ""][:3]
    if layout not in ("coordinate", "array") or field not in _FIELDS or symmetry not in _SYMMETRIES:
        raise BadInput(
            "A Matrix Market file must start like `%%MatrixMarket matrix coordinate integer "
            "general`. `array`, `real`, `symmetric` and `skew-symmetric` will do too."
        )
    claim = None
    if ours := re.search(rf'^{OUR_COMMENT} (\{{".*)$', comments, re.M):
        header = load_json(ours[1])
        claim = stored_claim(header.get("format"), header.get("spec"))
    size = [read_cell(word) for word in sizes.split()]
    numbers = [number for number in size if isinstance(number, int) and number > 0]
    if len(numbers) != len(size) or len(size) != (3 if layout == "coordinate" else 2):
        raise BadInput("The Matrix Market file lacks its line of sizes.")
    shape, sign = (numbers[0], numbers[1]), _SYMMETRIES[symmetry]
    if sign and shape[0] != shape[1]:
        raise BadInput(f"The file calls a matrix of {shape[0]} × {shape[1]} {symmetry}.")
    pieces = _pieces(data, head.end(), len(data), b"\n")
    if layout == "array":
        sheet = _dense([" ".join(e) for piece in pieces for e in _entries(piece)], shape, sign)
    else:
        check_cells(numbers[2])
        cells = Triples(data.count(b"\n", head.end()), first=1)
        for piece in pieces:
            if not cells.add_plain(piece):
                cells.add(_entries(piece))
        _check_count(cells.count, numbers[2])
        sheet = cells.sheet(shape)
    yield attrs.evolve(sheet, array=_mirrored(sheet.array, sign), claim=claim)


def _entries(piece: bytes) -> Iterator[list[str]]:
    lines = map(str.split, piece.decode(errors="replace").split("\n"))
    return (words for words in lines if words and not words[0].startswith("%"))


def _check_count(found: int, announced: int) -> None:
    if found != announced:
        raise BadInput(f"The file has {found:,} entries, not as many as it announces.")


def _dense(entries: list[str], shape: Shape, sign: int) -> Sheet:
    """Column by column. Of a symmetric matrix only the lower triangle is there."""
    m, n = shape
    _check_count(len(entries), n * (n + sign) // 2 if sign else m * n)
    if not sign:
        return sheet_of((entries[row::m] for row in range(m)), loose=False)
    table = np.full(shape, "", object)
    np.fill_diagonal(table, "0")
    table.T[np.triu_indices(n, int(sign < 0))] = entries
    return sheet_of(table.tolist(), loose=False)


def _mirrored(array: Array, sign: int) -> Array:
    if not sign:
        return array
    off = array.rows != array.columns
    given = array.rows, array.columns, array.values
    mirror = array.columns[off], array.rows[off], sign * array.values[off]
    return Array(array.m, array.n, *map(np.append, given, mirror))
