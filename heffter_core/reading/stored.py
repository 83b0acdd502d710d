"""Reading the formats that list cells by position: JSON, Matrix Market and NPZ."""

from __future__ import annotations

import io
import itertools
import json
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_format, load_json
from heffter_core.model.arrays import Array
from heffter_core.model.formats import FORMAT, NPZ_VECTORS, OUR_COMMENT
from heffter_core.model.kinds import DEFAULT_KIND
from heffter_core.model.spec import MAX_CELLS, Spec
from heffter_core.reading.cells import LIMIT, read_cell
from heffter_core.reading.nested import read_nested
from heffter_core.reading.sheets import Sheet, sheet_of

CELLS_KEY = re.compile(r'"cells"\s*:')
_MOST_UNPACKED = 25 * MAX_CELLS


def _check_version(version: Any) -> None:
    check_format(version, FORMAT, "The file")


def _spec(data: Any) -> Spec | None:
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


def _sheet(triples: list[Any], shape: tuple[int, int] | None, claim: Spec | None) -> Sheet:
    """From [row, column, value] with indices from 0."""
    if not all(isinstance(triple, list) and len(triple) == 3 for triple in triples):
        raise BadInput("Each cell must be given as row, column and value.")
    flat = list(itertools.chain.from_iterable(triples))
    words = {}
    if set(map(type, flat)) - {int} or max(map(abs, flat), default=0) >= LIMIT:
        flat = []
        for triple in triples:
            row, column, value = (read_cell(str(item)) for item in triple)
            if not isinstance(row, int) or not isinstance(column, int):
                raise BadInput(f"The cell {str(triple)[:60]} has no valid row and column.")
            if isinstance(value, str):
                words[row, column] = value
            elif value is not None:
                flat += [row, column, value]
    rows, columns, values = np.array(flat, np.int64).reshape(-1, 3).T
    m, n = shape or (rows.max(initial=-1) + 1, columns.max(initial=-1) + 1)
    return Sheet(Array(m, n, rows, columns, values), words, loose=False, claim=claim)


def read_json(text: str) -> Iterator[Sheet]:
    if not CELLS_KEY.search(text):
        yield from read_nested(text)
        return
    data = load_json(text)
    for document in data if isinstance(data, list) else [data]:
        if not isinstance(document, dict) or not isinstance(document.get("cells"), list):
            raise BadInput("The JSON must be an object whose `cells` is a list.")
        _check_version(document.get("format", FORMAT))
        claim = _spec(document.get("spec"))
        yield _sheet(document["cells"], (claim.m, claim.n) if claim else None, claim)


def read_matrix_market(text: str) -> Iterator[Sheet]:
    banner, *lines = text.strip().split("\n")
    traits = banner.lower().split()[1:]
    if traits[1:] not in [
        [layout, field, "general"]
        for layout in ("coordinate", "array")
        for field in ("integer", "real")
    ]:
        raise BadInput(
            "A Matrix Market file must start `%%MatrixMarket matrix coordinate integer general`; "
            "`array` and `real` will do too."
        )
    claim = None
    if ours := re.search(rf'^{OUR_COMMENT} (\{{".*)$', text, re.M):
        header = load_json(ours[1])
        _check_version(header.get("format"))
        claim = _spec(header.get("spec"))
    rows = (line.split() for line in lines if line.strip() and not line.lstrip().startswith("%"))
    size = [read_cell(word) for word in next(rows, [])]
    numbers = [number for number in size if isinstance(number, int) and number > 0]
    if len(numbers) != len(size) or len(size) != (3 if traits[1] == "coordinate" else 2):
        raise BadInput("The Matrix Market file lacks its line of sizes.")
    m, n = numbers[:2]
    entries = list(rows)
    if len(entries) != (numbers[2] if numbers[2:] else m * n):
        raise BadInput(f"The file has {len(entries):,} entries, not as many as it announces.")
    if not numbers[2:]:  # dense, column by column
        yield sheet_of(
            ([" ".join(entry) for entry in entries[row::m]] for row in range(m)), loose=False
        )
        return
    sheet = _sheet([[_number(word) for word in entry] for entry in entries], (m, n), claim)
    array = attrs.evolve(sheet.array, rows=sheet.array.rows - 1, columns=sheet.array.columns - 1)
    words = {(row - 1, column - 1): word for (row, column), word in sheet.words.items()}
    yield attrs.evolve(sheet, array=array, words=words)


def _number(word: str) -> int | str:
    return int(word) if len(word) < 19 and word.removeprefix("-").isdecimal() else word


def archive_names(data: bytes) -> list[str]:
    """The members of a zip file, which must not unpack past the limit."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except Exception:  # zipfile has no one exception for damage
        raise BadInput("The file is not a whole .xlsx or .npz file. Save it again.") from None
    if sum(member.file_size for member in members) > min(_MOST_UNPACKED, 200 * len(data) + 2**26):
        raise BadInput("The file would unpack to more than the limit.")
    return [member.filename for member in members]


def read_npz(data: bytes) -> Iterator[Sheet]:
    archive_names(data)
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as archive:
            _check_version(archive["format"].item())
            m, n = archive["shape"].tolist()
            vectors = [archive[name] for name in NPZ_VECTORS]
            claim = _spec(json.loads(archive["spec"].item()))
        array = Array(m, n, *vectors)
    except BadInput:
        raise
    except Exception:  # numpy has no one exception for damage
        raise BadInput(
            "The NPZ file is damaged, or lacks `format`, `shape`, `spec`, `rows`, `columns` and "
            "`values`. `heffter build -o FILE.npz` writes one."
        ) from None
    if not (array.values > -LIMIT).all() or not (array.values < LIMIT).all():
        raise BadInput("The NPZ file holds an entry of more than 18 digits.")
    yield Sheet(array, loose=False, claim=claim)
