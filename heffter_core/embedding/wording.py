"""A certificate in words, and as a table for a terminal or a notebook."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from html import escape

from heffter_core.embedding.certificate import Certificate, Decomposition
from heffter_core.model import display
from heffter_core.model.chain import Chain, arrows, beyond_the_paper, title
from heffter_core.model.spec import Spec, with_article

_PROSE_WIDTH = 80


def graph_symbol(p: Spec) -> str:
    symbol = f"K_{p.v}" if p.t == 1 else f"K_{{{p.v // p.t}×{p.t}}}"
    return f"{p.fold}{symbol}" if p.fold > 1 else symbol


def graph_name(p: Spec, symbol: str) -> str:
    noun = f"complete {'multipartite ' * (p.t > 1)}{'multi' * (p.fold > 1)}graph"
    details = [f"{p.v // p.t} parts of size {p.t}"] * (p.t > 1)
    details += [f"every edge {p.fold} times"] * (p.fold > 1)
    return f"the {noun} {symbol}" + f" ({', '.join(details)})" * bool(details)


def statement(found: Certificate, symbol: str = "") -> str:
    """What has been shown. `symbol` is the graph's, in another notation."""
    p = found.spec
    graph = graph_name(p, symbol or graph_symbol(p))
    pair = f"{'orthogonal ' * (p.fold == 1)}cyclic decompositions"
    into = f"into {p.s}-cycles" + f" and into {p.k}-cycles" * (p.s != p.k)
    if not found.surface:
        return f"Two {pair} of {graph}, {into}."
    return (
        f"An embedding of {graph} in the orientable surface of genus {found.surface.genus}. "
        f"Its faces, in two colours, are two {pair} {into}."
    )


def origin(found: Certificate) -> str:
    chain = found.array.chain
    if not chain:
        return f"From the given array, {with_article(found.spec)}."
    beyond = " (beyond the paper)" * beyond_the_paper(chain)
    return f"From {with_article(chain.spec)}, by {_steps(chain)}{beyond}."


def _steps(chain: Chain) -> str:
    return arrows(title(chain), [*map(_steps, chain.ingredients)])


def headings(found: Certificate) -> list[str]:
    return [statement(found), origin(found), *found.remarks, "Verified from the definitions."]


def is_readable(found: Certificate) -> bool:
    return found.spec.nk <= display.READABLE_CELLS


def shows_array(found: Certificate) -> bool:
    """An array that `build` does not give is printed with its cycles, if it can be read."""
    return bool(found.remarks) and display.is_readable(found.spec.m, found.spec.n)


def listed(numbers: Iterable[int]) -> str:
    return f"({', '.join(map(str, numbers))})"


def _caption(found: Certificate, side: Decomposition) -> str:
    (count, length), v = side.cycles.shape, found.spec.v
    return (
        f"{side.name.capitalize()}s: {count:,} base cycles, whose translates modulo {v} are "
        f"{count * v:,} {'faces' if found.surface else 'cycles'} of length {length}."
    )


def _rows(found: Certificate, side: Decomposition) -> list[tuple[str, str, str]]:
    lines = zip(found.array.values[side.cells], side.cycles, strict=True)
    return [
        (side.name, "entries in order", "base cycle"),
        *(
            (str(number), listed(entries.tolist()), listed(cycle.tolist()))
            for number, (entries, cycle) in enumerate(lines, 1)
        ),
    ]


def _rotation(found: Certificate) -> Iterator[tuple[str, str]]:
    if found.surface:
        yield (
            "Rotation at 0; at x, add x. A face that comes from a neighbour leaves by the next, "
            "and so runs along a column cycle, or backwards along a row cycle.",
            listed(found.surface.rotation.tolist()),
        )
    if found.surface and found.spec.fold > 1:
        yield (
            "For each place in it, counted from 1, the place of the same edge at its other end.",
            listed((found.surface.opposite + 1).tolist()),
        )


def _wrapped(line: str, width: int | None, label: str = "") -> list[str]:
    if width is None:
        return [label + line]
    indent = " " * (len(label) + line.startswith("("))
    return textwrap.wrap(
        line,
        max(width, len(indent) + 20),
        initial_indent=label,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def summary(found: Certificate, width: int | None = None) -> Iterator[str]:
    for heading in headings(found):
        yield from _wrapped(heading, width or _PROSE_WIDTH)


def text(found: Certificate, width: int | None = None) -> Iterator[str]:
    """With no width, each cycle stays on one line, and only the sentences are wrapped."""
    yield from summary(found, width)
    if shows_array(found):
        yield from ["", *display.grid(found.array, width)]
    for side in found.decompositions:
        yield from ["", *_wrapped(_caption(found, side), width or _PROSE_WIDTH)]
        yield from _table(_rows(found, side), width)
    for caption, numbers in _rotation(found):
        yield from ["", *_wrapped(caption, width or _PROSE_WIDTH), *_wrapped(numbers, width)]


def _table(rows: list[tuple[str, str, str]], width: int | None) -> Iterator[str]:
    left, middle, right = (max(map(len, column)) for column in zip(*rows, strict=True))
    if width is None or left + middle + right + 4 <= width:
        for number, entries, cycle in rows:
            yield f"{number:>{left}}  {entries:{middle}}  {cycle}"
        return
    digits = len(rows[-1][0])
    for number, entries, cycle in rows[1:]:
        yield from _wrapped(entries, width, f"{number:>{digits}}  entries ")
        yield from _wrapped(cycle, width, f"{'':{digits}}  cycle   ")


def html(found: Certificate) -> Iterator[str]:
    yield from (f"<p>{escape(heading)}</p>" for heading in headings(found))
    if not is_readable(found):
        return
    if shows_array(found):
        yield display.html_table(found.array)
    for side in found.decompositions:
        yield f"<p>{_caption(found, side)}</p><table>"
        for number, row in enumerate(_rows(found, side)):
            tag = "td" if number else "th"
            cells = (f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in row)
            yield f"<tr>{''.join(cells)}</tr>"
        yield "</table>"
    yield from (f"<p>{caption}<br/>{numbers}</p>" for caption, numbers in _rotation(found))
