"""Operations on a block, or on a family of blocks."""

from __future__ import annotations

from typing import TypeAlias

from heffter_core.foundation.vectors import Vector, np

Block: TypeAlias = Vector


def indices(*ranges: int | range) -> tuple[Vector, ...]:
    """One index for each range, shaped so that a formula in them runs over every combination.

    `i, j = indices(2, range(1, 9, 2))` stands for all 0 ≤ i < 2 and j = 1, 3, 5, 7.
    """
    spans = [span if isinstance(span, range) else range(span) for span in ranges]
    # numpy loops fastest along the last axis, so the longest range goes there.
    axes = sorted(range(len(spans)), key=lambda which: len(spans[which]))
    return tuple(
        np.arange(span.start, span.stop, span.step, dtype=np.int64).reshape(
            [len(span) if axis == which else 1 for axis in axes]
        )
        for which, span in enumerate(spans)
    )


def with_axes(block: Block, family_axes: int) -> Block:
    """A view of a block that broadcasts against a family with this many axes."""
    missing = max(0, 2 + family_axes - block.ndim)
    return block.reshape(block.shape[:2] + (1,) * missing + block.shape[2:])


def shift(block: Block, x: int | Vector) -> Block:
    """The paper's `block ± x`: x is added to positive entries and taken from negative ones."""
    block = with_axes(block, np.ndim(x))
    shifted: Block = np.multiply(np.sign(block), x)
    shifted += block
    return shifted


def transpose(block: Block) -> Block:
    """Rows and columns exchanged, in every block of a family."""
    return block.swapaxes(0, 1)


def beside(*blocks: Block) -> Block:
    """The blocks side by side."""
    return transpose(above(*map(transpose, blocks)))


def above(*blocks: Block) -> Block:
    """The blocks stacked, the first on top."""
    family = np.broadcast_shapes(*(block.shape[2:] for block in blocks))
    return np.concatenate(
        [np.broadcast_to(with_axes(b, len(family)), b.shape[:2] + family) for b in blocks]
    )


def ahead(sequence: Vector, steps: int) -> Vector:
    """The cyclic sequence whose term i is term i + steps of this one."""
    return np.roll(sequence, -steps)
