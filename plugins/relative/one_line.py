"""Arrays made of a single line: all the absolute values of a small group, signed to sum to 0.

Such a line exists if its absolute values have an even total W, and q = v/t ≥ 3 or t is odd. For an
odd W there is a line with sum v if v is odd; or two lines take turns, which differ in two cells.
Lifts by an odd r keep the parity of W, so each condition is stated for the total of the array.
"""

from functools import partial
from math import gcd

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Block, Canvas, Table, Vector, beside, entries_at, indices

from .._shared.cells import assembled, refilled
from .._shared.entries import TOTAL
from .._shared.lifting import cancelling_rows, cancelling_square
from ._signing import alternating_lines, signed_line
from ._tiles import lay_tiles

lemma = partial(construction, source="construction by heffter", origin="extended")

# The array has as many entries as n lifts and copies of a line of k.
COLUMNS = "λt>1, n | λ·oddpart(t), v≥3t or t odd"
EVEN_TOTAL = f"oddpart(n){TOTAL}/n even"
ALTERNATING = f"n even, k≥5, t even or v>3t, oddpart(n){TOTAL}/n odd"
# The total must reach the modulus, which fails only for 1, 2 modulo 5 and 1, 2, 4 modulo 9.
ODD_GROUP = "v odd, k≥3, k>3 or v>3t or 3 | λ"

PAIR = Table("x  -x")


def _column(p: Spec) -> tuple[tuple[int, int, int], int]:
    """The length, t and λ of the line for `COLUMNS`, and the odd r by which it is to be lifted."""
    r = gcd(p.n, p.t // (p.t & -p.t))
    return (p.k, p.t // r, p.fold * r // p.n), r


def _lifted(p: Spec, line: Vector, multiples: Block) -> Block:
    """Entry i of the line plus the multiples in row i. Only the last can be more than v/2."""
    lifts = multiples + line[:, None]
    if not p.integer:
        lifts[-1] += p.v * (2 * lifts[-1] < -p.v)
    return lifts


@lemma("circulant", gives="integer diagonal ^λH_t", when=f"{COLUMNS}, {EVEN_TOTAL}")
@lemma("modular-circulant", gives="diagonal ^λH_t", when=f"{COLUMNS}, {ODD_GROUP}")
def circulant(p: Spec) -> Array:
    """A diagonal λ-fold H_t(n;k) comes from one line of k entries, if n divides λ times the odd
    part of t.

    Each entry x fills a diagonal, so every row and column is the line. Let r be the largest odd
    divisor of n and t. Along its diagonal x becomes x + yv/r, where y runs through the numbers
    with |y| < r/2 again and again, in an order that adds 0 to each line.
    """
    small, r = _column(p)
    square = cancelling_square(p.n, p.k, r, p.v // r)
    return refilled(square, _lifted(p, signed_line(*small), square.values.reshape(p.k, p.n)))


@lemma("alternating-circulant", gives="integer diagonal ^λH_t", when=f"{COLUMNS}, {ALTERNATING}")
def alternating_circulant(p: Spec) -> Array:
    """For n even, an integer diagonal λ-fold H_t(n;k) also comes from k entries with an odd total.

    It is a circulant in which the diagonals 0 and 2 hold ±u in the even rows, and ±(u−1) in the odd
    ones. A column meets these two diagonals in rows of one parity, so they cancel there too.
    """
    small, r = _column(p)
    even, odd = alternating_lines(*small)
    square = cancelling_square(p.n, p.k, r, p.v // r)
    values = square.values.reshape(p.k, p.n) + even[:, None]
    values[:3, 1::2] += (odd - even)[:3, None]
    return refilled(square, values)


mirrored = partial(lemma, shortest_line=2)


@mirrored("mirrored-line", gives="integer ^λH_t", when=f"{COLUMNS}, s even, n even, {EVEN_TOTAL}")
@mirrored("modular-mirrored-line", gives="^λH_t", when=f"{COLUMNS}, s even, n even, {ODD_GROUP}")
def mirrored_line(p: Spec) -> Array:
    """A λ-fold H_t(m,n;s,k) with s and n even comes from one line of k entries, if n divides λ
    times the odd part of t.

    Let r be the largest odd divisor of n and t. The lifts x + yv/r of the line with |y| < r/2 make
    r columns with sum 0, when the y run through k permutations with sum 0. Block i is one of these
    columns beside its negative, and goes to (ki, 2i).
    """
    small, r = _column(p)
    columns = _lifted(p, signed_line(*small), p.v // r * cancelling_rows(p.k, r))
    side, row, again, j = indices(2, p.k, p.n // (2 * r), r)
    i = r * again + j
    rows = p.k * i % p.m + row
    rows[rows >= p.m] -= p.m
    return assembled(p.m, p.n, rows, 2 * i + side, (1 - 2 * side) * columns[row, j])


@lemma(
    "mirrored-lines", gives="integer ^λH_t", when=f"{COLUMNS}, s even, gcd(n,s)≥4, {ALTERNATING}"
)
def mirrored_lines(p: Spec) -> Array:
    """For gcd(n,s) ≥ 4 even, an integer λ-fold H_t(m,n;s,k) also comes from k entries with an odd
    total.

    Block i is a lift of one line beside minus the same lift of the other. Its first three rows sum
    to 1, 0 and −1. These cancel between two blocks with the lines exchanged, or three with those
    rows in their three cyclic orders.
    """
    small, r = _column(p)
    left, right = alternating_lines(*small)
    multiples = p.v // r * cancelling_rows(p.k, r)

    def first_rows(i: Vector) -> Block:
        y = multiples[:3, None, i % r]
        return beside(left[:3, None, None, None] + y, -right[:3, None, None, None] - y)

    canvas = Canvas(p)
    lay_tiles(canvas, p, 2, first_rows)
    row, i = indices(range(3, p.k), p.n // 2)
    x = left[row] + multiples[row, i % r]
    canvas.place(PAIR(x=x), p.k * (2 * i // gcd(p.n, p.s)) + row, 2 * i)
    return canvas.array()


# The line has the least odd length h, and the array is nk/h copies of it.
TILES = "λ≥2, k odd, 4 ∤ v-t, v≥3t, 3≤oddpart(v-t)≤k, oddpart(v-t) | gcd(n,s)"


@lemma("latin-tiles", gives="integer ^λH_t", when=f"{TILES}, {EVEN_TOTAL}")
def latin_tiles(p: Spec) -> Array:
    """An integer λ-fold H_t(m,n;s,k) with k odd comes from one line of odd length h ≤ k, if h
    divides s and n.

    The h cyclic shifts of the line are a square in which each column is the line too. Below it
    go pairs of rows, the line and its negative. Copy i of this k × h tile goes to (ki, hi).
    """
    import numpy as np  # planning imports every plugin, and does without numpy

    fold = 1 + (p.v - p.t) % 2
    h = fold * (p.v - p.t) // 2
    line = signed_line(h, p.t, fold)
    tile = np.empty((p.k, h), np.int64)
    tile[:h] = np.lib.stride_tricks.sliding_window_view(np.tile(line, 2), h)[:h]
    tile[h::2], tile[h + 1 :: 2] = line, -line
    row, column, i = np.arange(p.k)[:, None, None], np.arange(h)[:, None], np.arange(p.n // h)
    return assembled(p.m, p.n, (p.k * i + row) % p.m, h * i + column, tile[:, :, None])


# With r = k/gcd(k,λ), the group is the product of Z_r and Z_(v/r).
MULTIPLES = "λt>1, v odd, k odd, k | λt, gcd(k/gcd(k,λ), v·gcd(k,λ)/k)=1"


@lemma("multipliers", gives="^λH_t", when=f"{MULTIPLES}, m=k, s>3 or v·gcd(k,λ)≠9k")
@lemma(
    "multipliers-of-rows",
    gives="^λH_t",
    when=f"{MULTIPLES}, k | m, m>k",
    needs="^{λ/a}H_{ta/k}(m/k, s; s, m/k) where a=gcd(k,λ)",
    stage=2,
)
def multipliers(p: Spec, rows: Array | None = None) -> Array:
    """A λ-fold H_t(ck, cs; s, k) comes from c rows of s entries with sum 0, if v is odd, k divides
    λt, and r = k/gcd(k,λ) is prime to v/r.

    Write the group as Z_(v/r) × Z_r. A row x becomes the k rows a(z)(x, zu) with |z| < k/2, where u
    is a row of ±1 and −2 with sum 0. The multipliers a(z) = a(−z) are ±1, but a(0) is −2 or −4, so
    that they sum to 0: hence so does each column. As a(0) is a unit, the rows z = 0 hold the
    entries (±x, 0) in another order; and for each x, the zu run evenly through Z_r.
    """
    r = p.k // gcd(p.k, p.fold)
    row, block, column = indices(p.k, p.m // p.k, p.s)
    if rows is None:
        x = signed_line(p.s, p.t // r, p.fold * r // p.k)[column]
    else:
        x = entries_at(rows, block, column)
    z = row - p.k // 2
    a = 2 * (z % 2) - 1
    if p.k % 4 == 1:
        a[abs(z) == 2] = 1
    a[z == 0] -= a.sum()
    u = 1 - 2 * (column % 2)
    if p.s % 2:
        u[column == 1] = -2
    values = a * r * x
    if r > 1:
        values += a * z % r * (p.v // r) * u
    return assembled(p.m, p.n, p.k * block + row, p.s * block + column, values).reduced(p.v)
