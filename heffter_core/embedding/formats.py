"""Writing base cycles and surfaces for other tools: JSON, LaTeX, GAP, and the choice of format."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

import numpy as np

from heffter_core.embedding import wording
from heffter_core.embedding.certificate import KEYS, Certificate
from heffter_core.embedding.picture import MOST_EDGES, MOST_VERTICES, picture
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.vectors import Vector
from heffter_core.model.formats import format_named
from heffter_core.model.spec import Spec

_NUMBERS_AT_ONCE = 1 << 16
_SOURCE_WIDTH, _FORMULA_WIDTH = 96, 30


def _listing(table: Vector) -> Iterator[str]:
    """What stands between the brackets of a list, or of a list of lists, one to a line."""
    width = table[0].size
    pattern = f"  [{', '.join(['%d'] * width)}]" if table.ndim > 1 else "%d"
    step = max(1, _NUMBERS_AT_ONCE // width)
    for start in range(0, len(table), step):
        part = table[start : start + step]
        patterns = (",\n" if table.ndim > 1 else ", ").join([pattern] * len(part))
        lines = patterns % tuple(part.ravel().tolist())
        yield "  " * (table.ndim == 1) + lines + "," * (start + step < len(table))


def _json(found: Certificate) -> Iterator[str]:
    for key in KEYS:
        start, end = "{" if key == KEYS[0] else " ", "}" if key == KEYS[-1] else ","
        value = found.field(key)
        if isinstance(value, np.ndarray):
            yield f'{start}"{key}": ['
            yield from _listing(value)
            yield f" ]{end}"
        else:
            yield f'{start}"{key}": {json.dumps(value)}{end}'


def _gap(found: Certificate) -> Iterator[str]:
    def assigned(name: str, table: Vector) -> list[str]:
        return [f"{name} := [", *_listing(table), "];;"]

    yield from (f"# {line}" for line in wording.summary(found, _SOURCE_WIDTH))
    yield f"v := {found.spec.v};;"
    for side in found.decompositions:
        yield from assigned(f"{side.name}Cycles", side.cycles)
    yield "# The vertices are 0 to v - 1. develop(rowCycles) is a whole decomposition."
    yield "develop := base -> Concatenation(List(base, c -> List([0..v-1], x -> (c + x) mod v)));;"
    if found.surface:
        yield "# The neighbours of x, in cyclic order, are (rotation + x) mod v."
        yield from assigned("rotation", found.surface.rotation)
        if found.spec.fold > 1:
            yield "# For each position in the rotation, that of the same edge at its other end."
            yield from assigned("opposite", found.surface.opposite + 1)
        yield f"genus := {found.surface.genus};;"


def _latex(found: Certificate) -> Iterator[str]:
    """A paragraph and lists that need no package."""
    from heffter_core.writing.figures import figure
    from heffter_core.writing.typesetting import formula, name_of

    def displayed(name: str, numbers: Vector, end: str) -> str:
        """In several formulas if it is long, since TeX does not break one at its commas."""
        pieces = textwrap.wrap(wording.listed(numbers.tolist()), _FORMULA_WIDTH)
        return rf"\hangindent=2em ${name} = " + "$\n  $".join(pieces) + rf"${end}\par"

    p, surface = found.spec, found.surface
    yield r"\begin{flushleft}"
    yield wording.statement(found, f"${formula(wording.graph_symbol(p))}$")
    yield rf"The vertices are the residues modulo ${p.v}$, and the cycles are the translates of"
    yield f"these base cycles, which come from the rows and the columns of {name_of(p)}."
    for side in found.decompositions:
        yield r"\par\medskip"
        for number, cycle in enumerate(side.cycles, 1):
            end = "," if number < len(side.cycles) else "."
            yield displayed(f"{side.name[0].upper()}_{{{number}}}", cycle, end)
    if surface:
        yield r"\medskip The rotation at the vertex $x$ is $\rho_0 + x$, where\par"
        yield displayed(r"\rho_0", surface.rotation, ".")
    if surface and p.fold > 1:
        yield r"\medskip The edge in place $i$ of a rotation has place $\theta_i$ at its other end,"
        yield r"where\par"
        yield displayed(r"\theta", surface.opposite + 1, ".")
    yield r"\end{flushleft}"
    if wording.shows_array(found):
        yield from figure(found.array)


FORMATS: dict[str, Callable[[Certificate], Iterator[str]]] = {
    "text": wording.text,
    "json": _json,
    "latex": _latex,
    "gap": _gap,
    "svg": picture,
}


def choose_format(name: str | None, path: Path | None) -> str:
    """The format that is named, or else that of the extension, or else text."""
    return format_named(name or (path.suffix if path else "") or "text", list(FORMATS))


def check_size(name: str, spec: Spec) -> None:
    if name == "svg" and (spec.v > MOST_VERTICES or spec.nk > MOST_EDGES):
        raise BadInput(
            f"A picture has room for {MOST_VERTICES} vertices and {MOST_EDGES:,} edges, and here "
            f"v = {spec.v:,} and nk = {spec.nk:,}. Use --format text, json, latex or gap."
        )


def write(found: Certificate, name: str, stream: BinaryIO) -> None:
    stream.writelines(f"{line}\n".encode() for line in FORMATS[name](found))
