"""What readers and writers must agree on: the formats' names, versions and keys."""

from __future__ import annotations

from heffter_core.foundation.errors import BadInput, nearest

# The version of the JSON, Matrix Market and NPZ files that heffter writes. Each holds it under
# the key `format`, beside `spec`. JSON has `chain` and `cells` too, and NPZ `chain` and `shape`.
FORMAT = 1
NPZ_VECTORS = ("rows", "columns", "values")
MATRIX_MARKET = "%%MatrixMarket"
# Starts the line of a Matrix Market file that holds the version and the spec.
OUR_COMMENT = "% heffter"

_ALIASES = {
    "txt": "text",
    "md": "markdown",
    "tex": "latex",
    "g": "gap",
    "r": "text",
    **dict.fromkeys(["mm", "matrixmarket", "matrix-market"], "mtx"),
    **dict.fromkeys(["python", "numpy", "sage", "matlab"], "lists"),
}


def format_named(name: str, known: list[str]) -> str:
    plain = name.lower().removeprefix(".")
    plain = _ALIASES.get(plain, plain)
    if plain not in known:
        raise BadInput(
            f"There is no format {name!r}.{nearest(plain, known)} "
            f"--format takes {', '.join(known)}."
        )
    return plain
