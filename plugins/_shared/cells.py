"""An array from formulas for all its cells at once."""

from heffter_core import Array
from heffter_core.blocks import Vector


def assembled(m: int, n: int, rows: Vector, columns: Vector, values: Vector) -> Array:
    """The m × n array with these cells, whose three formulas are broadcast against each other.

    Unlike a canvas it copies no vector that has its full size already, but makes it read-only.
    """
    import numpy as np  # planning imports every plugin, and does without numpy

    shape = np.broadcast_shapes(rows.shape, columns.shape, values.shape)
    vectors = []
    for given in (rows, columns, values):
        full = given if given.shape == shape else np.broadcast_to(given, shape).copy()
        full.flags.writeable = False
        vectors.append(full.ravel())
    return Array(m, n, *vectors)


def refilled(array: Array, values: Vector) -> Array:
    """The same cells with other entries, which may come in any shape."""
    rows, columns = (lines.reshape(values.shape) for lines in (array.rows, array.columns))
    return assembled(array.m, array.n, rows, columns, values)
