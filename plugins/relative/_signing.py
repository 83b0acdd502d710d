"""All the absolute values of a small group, signed so that they sum to 0.

It needs q = v/t ≥ 3, or else two copies of the value 1.
"""

from heffter_core.blocks import Vector, indices


def signed_line(length: int, t: int, fold: int) -> Vector:
    """The entries of a λ-fold H_t with one line, which sum to 0 in the integers.

    If the absolute values have an odd total, v must be odd and at most that total. They are then
    signed to sum to v, and v is taken from the last entry.
    """
    line, q = _descending(length, t, fold)
    excess = q * t * (line.sum() % 2)
    _negate(line, q, excess)
    line[-1] -= excess
    return line


def alternating_lines(length: int, t: int, fold: int) -> tuple[Vector, Vector]:
    """Two lines with sum 0 that hold the entries twice, for an odd total and a length of 5 or more.

    The largest value u and a value u − 1 are set aside, which leaves an even total. In the places
    0 and 2 one line has u and −u, and the other u − 1 and 1 − u. Elsewhere they agree.
    """
    line, q = _descending(length, t, fold)
    u = line[0]
    line[(line == u - 1).argmax()] = line[1]
    _negate(line[2:], q, 0)
    line[1:3] = line[2], -u
    other = line.copy()
    other[[0, 2]] = u - 1, 1 - u
    return line, other


def _descending(length: int, t: int, fold: int) -> tuple[Vector, int]:
    q = 2 * length // (fold * t) + 1
    (place,) = indices(range(length - 1, -1, -1))
    place //= fold
    return place + 1 + place // (q - 1), q


def _negate(line: Vector, q: int, total: int) -> None:
    """Change signs until the line has this sum.

    Negate the largest values for as long as that does not overshoot. What is then lacking is less
    than the next value. So it is a value itself, or else a multiple of q and 1 more than a value.
    """
    sums = line.cumsum()
    half = (sums[-1] - total) // 2
    taken = sums.searchsorted(half, side="right")
    lacking = half - (sums[taken - 1] if taken else 0)
    line[:taken] *= -1
    for value in [lacking] if lacking % q else [1, lacking - 1] if lacking else []:
        line[(line == value).argmax()] *= -1
