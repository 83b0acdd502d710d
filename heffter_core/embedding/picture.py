"""An SVG of the base cycles: the rows' on one circle of v points, and the columns' on another."""

from __future__ import annotations

import colorsys
import math
import textwrap
from collections.abc import Iterator
from html import escape

from heffter_core.embedding import wording
from heffter_core.embedding.certificate import Certificate, Decomposition

# For λ > 1 a few vertices may have very many edges.
MOST_VERTICES, MOST_EDGES = 250, 1_000
# In pixels: round a circle, between two of its points, of a line of text, and of a character.
_MARGIN, _SPACING, _LINE, _CHARACTER = 44, 12, 17, 7.5


def picture(found: Certificate) -> Iterator[str]:
    v = found.spec.v
    radius = max(170, round(v * _SPACING / math.tau))
    panel = 2 * (radius + _MARGIN)
    columns = int((panel - _MARGIN) / _CHARACTER)
    title = textwrap.wrap(f"{wording.statement(found)} {wording.origin(found)}", 2 * columns)
    legends = [_legend(side, columns - 2) for side in found.decompositions]
    top = _LINE * (len(title) + 1)
    height = top + panel + _LINE * (2 + max(map(len, legends)))
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{2 * panel}" height="{height}" '
        f'viewBox="0 0 {2 * panel} {height}" font-family="sans-serif" font-size="12">'
    )
    yield f"<title>{escape(wording.statement(found))}</title>"
    yield '<rect width="100%" height="100%" fill="white"/>'
    for number, line in enumerate(title, 1):
        yield f'<text x="{_MARGIN // 2}" y="{number * _LINE + 6}">{escape(line)}</text>'
    for place, (side, legend) in enumerate(zip(found.decompositions, legends, strict=True)):
        yield f'<g transform="translate({place * panel + panel // 2} {top + panel // 2})">'
        yield from _circle(side, v, radius)
        for number, (colour, line) in enumerate(legend):
            x, y = _MARGIN // 2 - panel // 2, panel // 2 + _LINE * (number + 1)
            if colour:
                yield f'<rect x="{x}" y="{y - 6}" width="14" height="4" fill="{colour}"/>'
            yield f'<text x="{x + 20}" y="{y}">{line}</text>'
        yield "</g>"
    yield "</svg>"


def _colour(number: int) -> str:
    """Hues a golden angle apart, so that any number of them spread evenly."""
    parts = colorsys.hls_to_rgb((0.58 + number * 0.382) % 1, (0.42, 0.32)[number // 8 % 2], 0.8)
    return "#" + "".join(f"{round(255 * part):02x}" for part in parts)


def _legend(side: Decomposition, columns: int) -> list[tuple[str, str]]:
    """Lines of text, and a colour for each that starts a cycle."""
    return [
        ("" if continued else _colour(number), line)
        for number, cycle in enumerate(side.cycles.tolist())
        for continued, line in enumerate(textwrap.wrap(_label(side, number, cycle), columns))
    ]


def _label(side: Decomposition, number: int, cycle: list[int]) -> str:
    return f"{side.name} {number + 1}: {wording.listed(cycle)}"


def _circle(side: Decomposition, v: int, radius: int) -> Iterator[str]:
    """Vertex 0 is at the top, and the others follow clockwise."""

    def point(vertex: int, distance: int = radius) -> tuple[str, str]:
        angle = math.tau * vertex / v
        return f"{distance * math.sin(angle):.1f}", f"{-distance * math.cos(angle):.1f}"

    yield f'<circle r="{radius}" fill="none" stroke="#ddd"/>'
    for number, cycle in enumerate(side.cycles.tolist()):
        corners = " ".join(",".join(point(vertex)) for vertex in cycle)
        yield (
            f'<polygon points="{corners}" fill="none" stroke="{_colour(number)}" stroke-width="1.6"'
            f' stroke-linejoin="round"><title>{_label(side, number, cycle)}</title></polygon>'
        )
    for vertex in range(v):
        x, y = point(vertex)
        yield f'<circle cx="{x}" cy="{y}" r="2.5" fill="#333"/>'
        # Where upright labels would touch, they lie along the radius.
        turn = 360 * vertex / v + (-90 if 2 * vertex < v else 90) if v > 60 else 0
        x, y = point(vertex, radius + 16)
        yield (
            f'<text transform="translate({x} {y}) rotate({turn:.1f})" y="3.5" font-size="10" '
            f'text-anchor="middle">{vertex}</text>'
        )
