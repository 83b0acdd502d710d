"""The names and extensions of the formats."""

from __future__ import annotations

from heffter_core.foundation.errors import BadInput, nearest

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
