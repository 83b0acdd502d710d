"""Blocks laid so that what is left in their rows cancels."""

from collections.abc import Callable
from math import gcd

from heffter_core import Spec
from heffter_core.blocks import Block, Canvas, Vector, indices


def lay_tiles(canvas: Canvas, p: Spec, width: int, blocks: Callable[[Vector], Block]) -> None:
    """Put block i in the columns from width · i on, in tiles of gcd(n,s) ≥ 2 · width columns.

    Tile j starts in row kj. All blocks have the same row sums, which are 0 after the third. So a
    block cancels against one that is negated and mirrored, or against two with those rows in their
    other cyclic orders.
    """
    count = gcd(p.n, p.s) // width
    cyclic = 3 * (count % 2)
    families = [(range(turn, turn + 1), turn, 1) for turn in range(cyclic)]
    families += [(range(cyclic, count, 2), 0, 1), (range(cyclic + 1, count, 2), 0, -1)]
    for places, turn, sign in families:
        tile, place = indices(p.n // (width * count), places)
        i = count * tile + place
        block = blocks(i)
        if turn:
            block[:3] = block[[(row + turn) % 3 for row in range(3)]]
        canvas.place(block if sign > 0 else -block[:, ::-1], p.k * tile, width * i)
