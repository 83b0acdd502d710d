"""Reading what numpy saves: heffter's own NPZ, SciPy's sparse matrices, and plain matrices."""

from __future__ import annotations

import io
import json
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import frozen
from heffter_core.model.arrays import Array
from heffter_core.model.formats import NPZ_VECTORS
from heffter_core.reading.containers.stored import stored_claim
from heffter_core.reading.limits import MAX_BYTES, check_cells, limited
from heffter_core.reading.regions import Omission
from heffter_core.reading.sheets import Sheet, are_entries, sheet_of_matrix

NPY = b"\x93NUMPY"


def archive_names(data: bytes) -> list[str]:
    """The members of a zip file, which must not unpack past the limit."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except Exception:  # zipfile has no one exception for damage
        raise BadInput("The file is not a whole .xlsx or .npz file. Save it again.") from None
    if sum(member.file_size for member in members) > min(MAX_BYTES, 200 * len(data) + 2**26):
        raise BadInput("The file would unpack to more than the limit.")
    return [member.filename for member in members]


def read_numpy(data: bytes) -> list[Sheet | Omission]:
    try:
        saved = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(saved, np.ndarray):
            return limited(_matrices(saved))
        if "format" in saved or all(name in saved for name in NPZ_VECTORS):
            return [_sparse(saved) if "data" in saved else _own(saved)]
        return limited(
            table.noting(f"From {name!r}.")
            if len(saved) > 1 and isinstance(table, Sheet)
            else table
            for name in saved
            for table in _matrices(saved[name])
        )
    except BadInput:
        raise
    except Exception as error:  # numpy has no one exception for damage
        if "allow_pickle" in str(error):
            raise BadInput(
                "The file holds Python objects, which are never loaded. Save numbers, with NaN or "
                "0 in the empty cells."
            ) from None
        raise BadInput(
            "The file is damaged, or lacks some of `format`, `shape`, `spec`, `rows`, `columns` "
            "and `values`. `heffter build -o FILE.npz` writes a whole one."
        ) from None


def _matrices(saved: Any) -> Iterator[Sheet | Omission]:
    """A stack of matrices gives each."""
    check_cells(saved.size)
    if saved.ndim > 2:
        yield from map(sheet_of_matrix, saved.reshape(-1, *saved.shape[-2:]))
    elif saved.ndim:
        yield sheet_of_matrix(np.atleast_2d(saved))


def _array(shape: Any, rows: Any, columns: Any, values: Any) -> Array:
    check_cells(len(values))
    if not are_entries(values):
        raise BadInput("The file holds an entry that is no whole number of at most 18 digits.")
    for vector in (rows, columns, values):  # so that the array needs no copies
        frozen(vector if vector.base is None else vector.base)
    m, n = shape.tolist()
    return Array(m, n, frozen(rows), frozen(columns), frozen(values))


def _own(saved: Mapping[str, Any]) -> Sheet:
    version = saved["format"].item()
    stored_claim(version, None)  # a later format may lack the other members
    array = _array(saved["shape"], *(saved[name] for name in NPZ_VECTORS))
    return Sheet(array, loose=False, claim=stored_claim(version, json.loads(saved["spec"].item())))


def _sparse(saved: Mapping[str, Any]) -> Sheet:
    """As `scipy.sparse.save_npz` writes them."""
    layout, values = saved["format"].astype(str).item(), saved["data"]
    if layout == "coo":
        rows, columns = saved["coords"] if "coords" in saved else (saved["row"], saved["col"])
    elif layout in ("csr", "csc"):
        lines = np.searchsorted(saved["indptr"], np.arange(len(values)), side="right") - 1
        rows, columns = (lines, saved["indices"]) if layout == "csr" else (saved["indices"], lines)
    else:
        raise BadInput(f"SciPy's layout {layout[:9]!r} is not read. Save matrix.tocsr() instead.")
    return Sheet(_array(saved["shape"], rows, columns, values), loose=False)
