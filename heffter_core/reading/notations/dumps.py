"""Reading matrices that a program lists entry by entry: Octave's `save`, R's `dput`, and the
displays of sparse matrices in Octave, MATLAB and SciPy."""

from __future__ import annotations

import re
from collections.abc import Callable

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.cells import is_ellipsis
from heffter_core.reading.notations.takings import Placed, Span, Takings, cut_out
from heffter_core.reading.regions import Omission
from heffter_core.reading.sheets import ABBREVIATED, Sheet, sheet_of
from heffter_core.reading.triples import sheet_of_triples

_SIZE = r"\d{1,9}"
_NUMBERS = r"(?:\n[ \t]*+[-\dN].*+)++"
# Their `#` is gone if it was taken for a prefix.
_SAVED_SPARSE = re.compile(
    rf"^#? type: sparse matrix\n#? nnz: (?P<count>{_SIZE})\n#? rows: (?P<m>{_SIZE})\n"
    rf"#? columns: (?P<n>{_SIZE})(?P<entries>{_NUMBERS})",
    re.M,
)
_SAVED_BY_COLUMNS = re.compile(
    rf"^#? type: .*matrix\n#? ndims: 2\n *(?P<m>{_SIZE}) (?P<n>{_SIZE})(?P<entries>{_NUMBERS})",
    re.M,
)
_DPUT = re.compile(
    r"structure\(c\((?P<entries>[^()]*+)\),\s*+\.?[dD]im\s*=\s*(?:"
    rf"c\((?P<m>{_SIZE})L?,\s*(?P<n>{_SIZE})L?\s*\)|(?P<from>{_SIZE}):(?P<to>{_SIZE}))"
)
_PAIR = rf"[ \t]*+\( *{_SIZE}, *{_SIZE}\)(?: ->|\t| {{2}})[ \t]*+\S++[ \t]*+$"
_SHOWN_SPARSE = re.compile(rf"^{_PAIR}(?:\n(?:{_PAIR}|[ \t]*:\t:$)){{3,}}+", re.M)


def read_dumps(text: str) -> Takings:
    items: list[Placed] = []
    for sign, pattern, read in _DUMPS:
        matches = pattern.finditer(text) if sign in text else []
        found, text = cut_out(text, (Span(*m.span(), _attempt(read, m)) for m in matches))
        items += found
    return Takings(items, text)


def _attempt(read: Callable[[re.Match[str]], Sheet], match: re.Match[str]) -> Sheet | Omission:
    try:
        return read(match)
    except BadInput as error:
        return Omission(str(error))


def _check_count(found: int, announced: int) -> None:
    if found != announced:
        raise BadInput(f"The matrix has {found:,} entries, and announces {announced:,}.")


def _saved_sparse(match: re.Match[str]) -> Sheet:
    triples = [line.split() for line in match["entries"].strip().split("\n")]
    _check_count(len(triples), int(match["count"]))
    return sheet_of_triples(triples, (int(match["m"]), int(match["n"])), first=1)


def _by_columns(match: re.Match[str]) -> Sheet:
    m, n = (int(match[name] or match[other]) for name, other in (("m", "from"), ("n", "to")))
    entries = re.sub(r"(?<=\d)L|_integer_|_real_|,", " ", match["entries"]).split()
    _check_count(len(entries), m * n)
    return sheet_of((entries[row::m] for row in range(m if n else 0)), loose=False)


def _shown_sparse(match: re.Match[str]) -> Sheet:
    triples = [re.sub(r"->|[(),]", " ", line).split() for line in match[0].split("\n")]
    if any(triple[0] == ":" or is_ellipsis(triple[-1]) for triple in triples):
        raise BadInput(ABBREVIATED)
    # SciPy counts from 0, and no line of an array is empty.
    first = min(1, *(int(index) for triple in triples for index in triple[:2]))
    return sheet_of_triples(triples, None, first)


_DUMPS = (
    ("type: sparse", _SAVED_SPARSE, _saved_sparse),
    ("ndims: 2", _SAVED_BY_COLUMNS, _by_columns),
    ("structure(", _DPUT, _by_columns),
    (")", _SHOWN_SPARSE, _shown_sparse),
)
