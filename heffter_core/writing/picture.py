"""An SVG picture. Hue shows the sign and depth the size, so that runs and blocks stand out."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

import numpy as np

from heffter_core.model.arrays import Array
from heffter_core.model.display import summary

# A longer side is drawn in so many bins, each showing one of its entries.
_MOST_BINS = 240
_MOST_WITH_NUMBERS = 48
_TOP = 30


def picture(array: Array) -> Iterator[str]:
    tall, wide = min(array.m, _MOST_BINS), min(array.n, _MOST_BINS)
    lowest, highest = int(array.values.min()), int(array.values.max())
    with_numbers = max(array.m, array.n) <= _MOST_WITH_NUMBERS
    digits = max(len(str(lowest)), len(str(highest)))
    side = max(26, 7 * digits + 6) if with_numbers else 960 // max(tall, wide)
    shown = np.zeros((tall, wide), np.int64)
    filled = np.zeros((tall, wide), bool)
    bins = array.rows * tall // array.m, array.columns * wide // array.n
    shown[bins], filled[bins] = array.values, True
    caption = escape(summary(array), quote=False)
    width, height = max(wide * side, 8 * len(caption)) + 2, tall * side + _TOP + 1
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="-1 {-_TOP} {width} {height}" font-family="sans-serif" font-size="11">'
    )
    yield f"<title>{caption}</title>"
    if array.chain:
        yield f"<desc>{escape(str(array.chain), quote=False)}</desc>"
    yield f'<rect x="-1" y="{-_TOP}" width="{width}" height="{height}" fill="white"/>'
    yield f'<text y="-10" font-size="14">{caption}</text>'
    largest = max(highest, -lowest, 1)
    for row, column in np.argwhere(filled).tolist():
        value = int(shown[row, column])
        depth = abs(value) / largest
        x, y = column * side, row * side
        colour = _blend((33, 102, 172) if value < 0 else (200, 70, 20), 0.2 + 0.8 * depth)
        yield f'<rect x="{x}" y="{y}" width="{side}" height="{side}" fill="{colour}"/>'
        if with_numbers:
            yield (
                f'<text x="{x + side / 2}" y="{y + side / 2 + 4}" text-anchor="middle" '
                f'fill="{"white" if depth > 0.6 else "black"}">{value}</text>'
            )
    yield f'<rect width="{wide * side}" height="{tall * side}" fill="none" stroke="#444"/>'
    yield "</svg>"


def _blend(colour: tuple[int, int, int], strength: float) -> str:
    return "#" + "".join(f"{round(255 + (part - 255) * strength):02x}" for part in colour)
