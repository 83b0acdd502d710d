"""Why a relative or λ-fold array with few kinds of entries cannot exist.

Each reason is given for the columns, and each condition also covers the transpose. The subgroup
is the multiples of q = v/t.
"""

from functools import partial

from heffter_core import obstruction

reason = partial(
    obstruction,
    source="a counting argument, applied to Definitions 3.1 and 3.2",
    origin="extended",
    shortest_line=2,
)


@reason("three-cosets", excludes="^λH_t", when="v=3t, s=3 or k=3, integer or 6 ∤ λ(3t-1)")
def three_cosets() -> None:
    """No entry is a multiple of 3, so the entries of a line of three agree modulo 3. Negating
    such lines would make every entry 1 modulo 3, and those entries do not sum to 0.

    Of x and −x just one is 1 modulo 3. So the entries are then 1, 4, …, 3t − 2 modulo v = 3t,
    each λ times. Their total λt(3t−1)/2 is a multiple of v only if 6 divides λ(3t−1). In an
    integer array they are the t numbers 1, −2, 4, −5, …, each λ times, and these sum to −t/2
    for t even and to t for t odd.
    """


@reason("three-cosets-paired", excludes="^λH_t", when="v=3t, sk=6, 12 ∤ λ(3t-1)")
def three_cosets_paired() -> None:
    """No entry is a multiple of 3, so the entries of a line of three agree modulo 3. Those that
    are 1 modulo 3 therefore fill whole lines, but they do not sum to 0.

    The lines of two cells pair each x with −x, so each of 1, 4, …, 3t − 2 occurs λ/2 times. Their
    total λt(3t−1)/4 is a multiple of v = 3t only if 12 divides λ(3t−1).
    """


@reason("only-ones", excludes="integer ^λH_t", when="v=3, s odd or k odd")
def only_ones() -> None:
    """Every entry is 1 or −1, so a line of odd length has an odd sum."""


@reason("few-triples", excludes="integer ^λH_t", when="v=5 or v=6, s=3 or k=3")
def few_triples() -> None:
    """The absolute values in a line of three can only be 1, 1, 2 or 1, 2, 3, and no mixture of
    the two uses each value as often as it must.

    For v = 6 and t = 3 the value 2 is not allowed. Otherwise 1 and 2 occur λ times each, which
    leaves no room for 1, 1, 2. Then 3 occurs λ times too; but it is too large for v = 5, and as
    v/2 it fills at most λ/2 cells.
    """


@reason("odd-halves", excludes="shiftable ^λH_t", when="v=2t, λ odd, nk≡2 mod 4")
def odd_halves() -> None:
    """The positive entries would be an odd number of odd numbers, and yet have an even total.

    They are nk/2 in number, and hold half the total of the absolute values. Here t = 2nk/λ is a
    multiple of 4, and the absolute values 1, 3, …, t − 1, each λ times, total λ(t/2)².
    """


@reason(
    "four-by-four",
    source="an exhaustive search by program",
    excludes="^λH_t",
    when="m=n=4, k=3, v=4t, t=8 or (t=4, integer)",
)
def four_by_four() -> None:
    """A search through every skeleton and every placing of the entries finds no H_8(4;3), and
    no integer ²H_4(4;3).

    The project's tests repeat the search.
    """
