"""An array as a LaTeX figure that fits its page, and needs no package."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from heffter_core.model.arrays import Array
from heffter_core.model.display import text_rows
from heffter_core.writing.typesetting import bibliography, cited, full_stop, name_of

# The text of the class `article`, in points. Few classes have less room.
_PAGE_WIDTH, _PAGE_HEIGHT, _LINE_HEIGHT = 345, 550, 12
_CAPTION_LINE = 60
# For each size of font in points, the widths of a digit and of a minus sign in that unit.
_FONTS = {10: (0.5, 0.778), 8: (0.532, 0.827), 7: (0.57, 0.893)}
_SMALLEST = min(_FONTS)
# In the same unit: the space on each side of an entry, a rule, and a row without its rule.
_PADDING, _RULE, _ROW = 0.2, 0.04, 1.2
_LEGIBLE_POINTS = 2.5
# With its default memory TeX sets a table of about so many cells.
_MOST_CELLS = 150**2


def _width(array: Array, font: int) -> float:
    """In units of the font's size."""
    digit, minus = _FONTS[font]
    powers = 10 ** np.arange(1, 19)
    digits = 1 + np.searchsorted(powers, np.abs(array.values), side="right")
    widest = np.zeros(array.n)
    np.maximum.at(widest, array.columns, digits * digit + (array.values < 0) * minus)
    return float(widest.sum()) + array.n * 2 * _PADDING + (array.n + 1) * _RULE


def _height(array: Array) -> float:
    return array.m * (_ROW + _RULE) + _RULE


def _caption(array: Array) -> str:
    spec = array.chain.spec if array.chain else array.spec
    if not spec:
        return ""
    steps = ", ".join(dict.fromkeys(map(cited, array.chain.steps()))) if array.chain else ""
    return full_stop(f"A{name_of(spec)[1:]}{f', by {steps}' if steps else ''}")


def _caption_lines(array: Array) -> int:
    return 2 + len(_caption(array)) // _CAPTION_LINE


def _room(array: Array, font: int) -> float:
    """The greatest size in points at which the array, in this font, fits the page."""
    height = _PAGE_HEIGHT - _caption_lines(array) * _LINE_HEIGHT
    return min(_PAGE_WIDTH / _width(array, font), height / _height(array))


def caution(array: Array) -> str:
    """Why the figure may be of no use, or nothing."""
    advice = "For a picture of it use --format svg, and for the entries csv."
    if array.m * array.n > _MOST_CELLS:
        return f"TeX may run out of memory on a table of over {_MOST_CELLS:,} cells. {advice}"
    if (points := _room(array, _SMALLEST)) < _LEGIBLE_POINTS:
        return f"On one page the digits will be only {points:.1f} pt high. {advice}"
    return ""


def figure(array: Array) -> Iterator[str]:
    font = next((font for font in _FONTS if _room(array, font) >= font), None)
    yield r"\begin{figure}[htp]"
    yield r"{\centering\renewcommand{\arraystretch}{1}\linespread{1}"
    yield from [rf"\setlength{{\unitlength}}{{{font}pt}}"] if font else _scaled_fonts(array)
    yield rf"\fontsize{{{font or _SMALLEST}}}{{{_ROW}\unitlength}}\selectfont"
    yield rf"\setlength{{\arraycolsep}}{{{_PADDING}\unitlength}}"
    yield rf"\setlength{{\arrayrulewidth}}{{{_RULE}\unitlength}}"
    fonts = "" if font else r"\textfont0=\arraydigits \textfont2=\arraysigns "
    yield rf"${fonts}\begin{{array}}{{|*{{{array.n}}}{{r|}}}} \hline"
    for row in text_rows(array):
        yield " & ".join(row) + r" \\ \hline"
    yield r"\end{array}$\par}"
    if caption := _caption(array):
        yield rf"\caption{{{caption}}}"
    yield r"\end{figure}"
    if array.chain:
        yield from bibliography(pair for step in array.chain.steps() for pair in step.references)


def _scaled_fonts(array: Array) -> Iterator[str]:
    """TeX itself finds the size, for the page that it has. Scaling a box would need graphicx,
    and fails once the box is 5.7 m wide."""
    width, height = (math.ceil(size * 10.02) for size in (_width(array, _SMALLEST), _height(array)))
    room = rf"\textheight-{_caption_lines(array)}\baselineskip"
    yield "% The size of the digits: the largest at which the array fits the page."
    yield rf"\setlength{{\unitlength}}{{{_SMALLEST}pt}}"
    for limit in (rf"\dimexpr\linewidth*10/{width}\relax", rf"\dimexpr({room})*10/{height}\relax"):
        yield rf"\ifdim\unitlength>{limit} \unitlength={limit}\fi"
    yield rf"\font\arraydigits=cmr{_SMALLEST} at \unitlength"
    yield rf"\font\arraysigns=cmsy{_SMALLEST} at \unitlength"
