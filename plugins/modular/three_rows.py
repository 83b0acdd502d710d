"""Heffter arrays with k = 3 prime to s and nk ≡ 1, 2 (mod 4). Every column is a zero-sum triple."""

import itertools

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Stock, Table, Vector, indices

from .._shared.bands import Band, Piece
from ._cores import CORES, OFFSETS

# The triples with one j from the four runs. Row sums 0.
FOUR = Table("""
    a   -d   -g    p
    b   -e   -h    q
    c   -f   -i    r
""")
# Three consecutive triples of a run, turned by 0, 1 and 2. Row sums (−3, 0, 3).
TRIO = Table("""
    x    y+1    z-4
    y    z-2    x+2
    z    x+1    y+2
""")
# A triple and the negative of the next. Row sums (−1, −1, 2).
DUO = Table("""
    x   -(x+1)
    y   -(y+1)
    z   -(z-2)
""")
# For s = 5: where the terms of ten consecutive triples go. Columns 2 and 7 are negated.
UNIT = """
    z  x  .  y  .  .  .  z  .  z
    .  .  z  .  z  z  x  .  y  .
    y  z  .  x  .  .  y  y  .  .
    .  y  y  .  .  y  z  .  x  .
    x  .  .  z  y  .  .  x  .  x
    .  .  x  .  x  x  .  .  z  y
"""


def runs(e: int, g: int, span: range) -> list[dict[str, Vector]]:
    """The triples (x, y, z) with j in the span, from each of the four runs."""
    (j,) = indices(span)
    starts = zip((4, 5, 8, 9), (4, 2, 4, 2), OFFSETS[e], strict=True)
    firsts = [(a * g + α, b * g + β) for a, b, (α, β) in starts]
    return [{"x": x + j, "y": j - (x + z), "z": z - 2 * j} for x, z in firsts]


def with_cores(p: Spec, e: int) -> tuple[Canvas, int]:
    """A canvas with core b at (3b, sb), and the number of cores."""
    canvas = Canvas(p)
    table = CORES[e](g=(p.n - e) // 4)
    cores = table.reshape(-1, 3, table.shape[1])
    for b, core in enumerate(cores):
        canvas.place(core, 3 * b, p.s * b)
    return canvas, len(cores)


@construction(
    "modular-three-rows",
    source="existence of tight arrays by Archdeacon, Boothby and Dinitz; formula by heffter",
    cite="ABD",
    origin="extended",
    gives="H",
    when="d=1, k=3, s≥7, nk≡1,2 mod 4",
)
def modular_three_rows(p: Spec) -> Array:
    """An H(3c,sc;s,3) exists for s ≥ 7 prime to 3 and sc ≡ 2, 3 (mod 4), as c full blocks.

    After its core, if it has one, a block takes a trio and two duos if an odd number of
    columns is free, then two opposite trios if that number is 2 modulo 4. The rest are fours:
    the same j from each run, with the signs +, −, −, +. Each group has zero row sums.
    """
    c, s = p.m // 3, p.s
    e = 6 if s % 2 == 0 else 7 if c % 2 else 14
    g = (p.n - e) // 4
    canvas, cores = with_cores(p, e)
    odd_blocks = (c - cores) * (s % 2)
    trio_pairs = {1: c, 2: c - 1, 3: 0}[s % 4]
    end = 3 * (odd_blocks + 2 * trio_pairs) // 4
    trio = Piece.taken(Stock(runs(e, g, range(0, end, 3))), TRIO)
    duo = Piece.taken(Stock(runs(e, g, range(end, end + odd_blocks, 2))), DUO)
    rest = [run[term] for run in runs(e, g, range(end + odd_blocks, g)) for term in "xyz"]
    four = Piece.taken(Stock([dict(zip("abcdefghipqr", rest, strict=True))]), FOUR)
    for band in (Band(canvas, p, range(cores), e // cores), Band(canvas, p, range(cores, c))):
        if (s - band.used) % 2:
            band.add(trio, -duo, duo.turned())
        if (s - band.used) % 4:
            band.add(trio, -trio)
        band.add(four, times=(s - band.used) // 4)
    return canvas.array()


@construction(
    "modular-three-by-five",
    source="formula by heffter",
    origin="extended",
    gives="H",
    when="k=3, s=5, nk≡1,2 mod 4",
)
def modular_three_by_five(p: Spec) -> Array:
    """An H(3c,5c;5,3) exists for c ≡ 2, 3 (mod 4), as cores and then 6 × 10 units.

    A row of a unit holds an x, a y and a z from five consecutive triples of one run, and a
    cancelling pair from five consecutive triples of a run, so the terms in j cancel.
    """
    e = 15 if p.n % 2 else 10
    g = (p.n - e) // 4
    canvas, cores = with_cores(p, e)
    (unit,) = indices(4 * g // 10)
    top, left = 3 * cores + 6 * unit, e + 10 * unit
    pattern = [line.split() for line in UNIT.strip().splitlines()]
    for j in range(5):
        # Triples j, j+5, … of the runs go to columns j and j+5 of the units by turns.
        triples = Stock(runs(e, g, range(j, g, 5))).take(*indices(4 * g // 5))
        for row, half in itertools.product(range(6), range(2)):
            if (terms := triples.get(pattern[row][j + 5 * half])) is not None:
                entries = terms[half::2][None, None]
                canvas.place(-entries if j == 2 else entries, top + row, left + (j + 5 * half))
    return canvas.array()
