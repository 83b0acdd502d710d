"""Heffter arrays with coprime s, k ≥ 5 and nk ≡ 1, 2 (mod 4), as full blocks."""

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Block, Canvas, Table, Vector, indices, transpose

from .._shared.bands import Band, Piece
from ..integer.even_strips import OPPOSED

# Zero-sum r-tuples, by r. For 0 ≤ p < L they use [1, (r−2)L] and, modulo v, [N−2L+1, N].
TUPLES = {
    5: Table("1+p  2L+1+p  N-2L+1+p  -(L+1+p)  -(N-L+2+2p)"),
    7: Table("2L+1+p  4L+1+p  N-2L+1+p  -(L-p)  -(L+1+p)  -(3L+1+p)  -(N-L+1+2p)"),
}

# For the r × w corner, one word a row: what each cell adds to p. Every term of the tuple
# meets each digit once, and in a line the digits cancel, weighted by sign and slope.
DIGITS = {
    (5, 5): "01230 04222 30432 13430 11414",
    (5, 6): "032203 503211 553424 013405 544211",
    (5, 7): "0650436 4413102 3252520 3653656 2411401",
    (7, 6): "045234 513135 044213 250021 134025 434523 150012",
    (7, 7): "0551342 3032614 1545021 2114323 0256024 0614665 3564063",
    (7, 9): "073563213 873583212 842444002 845554402 366651108 787367101 786567210",
}


def corner_columns(r: int, w: int) -> list[tuple[int, int]]:
    """For each column of the corner, how far its tuple is turned, and its sign."""
    if w == 6:
        return [(turn, sign) for sign in (1, -1) for turn in range(3)]
    return [*((turn, 1) for turn in range(r)), (0, 1), (0, -1)][:w]


@construction(
    "coprime-modular",
    source="existence of tight arrays by Archdeacon, Boothby and Dinitz; formula by heffter",
    cite="ABD",
    origin="extended",
    gives="H",
    when="d=1, k odd, k≥5, s≥5, s even or k<s, nk≡1,2 mod 4",
)
def coprime_modular(p: Spec) -> Array:
    """An H(m,n;s,k) exists for coprime s, k ≥ 5 and nk ≡ 1, 2 (mod 4).

    A block has an r × w corner and two borders of zero-sum tuples, with r ≡ k and w ≡ s
    (mod 4). Along a border four consecutive values of a linear function cancel under the
    signs +, −, −, +. In the interior consecutive strips cancel.
    """
    c, s, k = p.m // p.k, p.s, p.k
    r = 5 if k % 4 == 1 else 7
    w = next(width for rows, width in DIGITS if rows == r and (s - width) % 4 == 0)
    left = r if s % 2 else 0
    per_block = s + k - r if s % 2 else s
    length = c * per_block

    def column(index: int | Vector) -> Block:
        return transpose(TUPLES[r](L=length, N=p.nk, p=index))

    def line(first: int) -> Piece:
        return Piece(lambda b, j: column(per_block * b + (first + 4 * j)))

    def border(first: int) -> list[Piece]:
        return [line(first), -line(first + 1), -line(first + 2), line(first + 3)]

    canvas = Canvas(p)
    (b,) = indices(c)
    start, slope = column(0), column(1) - column(0)
    digits = Table("\n".join(" ".join(word) for word in DIGITS[r, w].split()))()
    for j, (turn, sign) in enumerate(corner_columns(r, w)):
        terms = [(i + turn) % r for i in range(r)]
        first = start[terms] + slope[terms] * digits[:, [j]]
        block = sign * per_block * slope[terms][..., None] * b + sign * first[..., None]
        canvas.place(block, k * b, s * b + j)
    Band(canvas, p, range(c), start=w).add(*border(w), times=(s - w) // 4)
    if left:
        Band(canvas, p, range(c), start=r, downwards=True).add(*border(s), times=(k - r) // 4)
    strips, width = (k - r) // 2, s - left
    for parity, sign in enumerate((1, -1) if strips else ()):
        b, h = indices(c, range(parity, strips, 2))
        x = (r - 2) * length + 2 * width * (strips * b + h)
        OPPOSED.lay(canvas, width, k * b + r + 2 * h, s * b + left, x, sign)
    return canvas.array().reduced(p.v)
