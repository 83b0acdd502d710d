"""Why an array with a line of one or two cells cannot exist.

Each reason is given for the columns, and each condition also covers the transpose. The
*absolute value* of a residue is that of its representative in [−v/2, v/2].
"""

from functools import partial

from heffter_core import obstruction

from .._shared.entries import TOTAL

reason = partial(obstruction, origin="extended", shortest_line=1)
heffter = partial(reason, source="a consequence of Definition 3.1", excludes="^λH_t")
magic = partial(reason, source="a consequence of Definitions 1.6 and 1.7", excludes="SMA or MR")


@heffter("one-cell", when="s=1 or k=1")
def one_cell() -> None:
    """A line of one cell with sum 0 would hold 0, which lies in the subgroup."""


@heffter("unpaired", when="s=2 or k=2, λ odd")
def unpaired() -> None:
    """Lines of two cells pair each entry x with −x, but ±1 fills an odd number of cells.

    As λ is odd and divides 2nk, v − t = 2nk/λ is even, so v ≥ 3. Then 1 and −1 differ and lie
    outside the subgroup, and together they fill λ cells.
    """


@heffter("two-rows", when=f"m=k=2 or n=s=2, integer or v even, 4 ∤ {TOTAL}")
def two_rows() -> None:
    """Of two full lines each is the negative of the other, and so holds half the total of the
    absolute values. That half is not even, so the line cannot sum to 0, nor to a multiple of an
    even v.

    A change of sign keeps the parity of the sum, and so does adding an even v.
    """


@heffter(
    "two-rows-halves",
    excludes="shiftable ^λH_t",
    when="m=k=2 or n=s=2, v=2t, λ≡2 mod 4, nk≡4 mod 8",
)
def two_rows_halves() -> None:
    """In each of the two lines the positive entries would be an odd number of odd numbers, and
    yet have an even total.

    Each line is the negative of the other. So its positive entries are nk/4 in number, and hold
    a quarter of the total of the absolute values. Here t = 2nk/λ is a multiple of 4, and the
    absolute values 1, 3, …, t − 1, each λ times, total λ(t/2)², a multiple of 8.
    """


@heffter("short-cycle", when="s=k=2, λ=2 or (λ=4, v even, t odd)")
def short_cycle() -> None:
    """With two cells in every line, an absolute value that occurs fills at least four cells,
    but one of them must fill at most two.

    Go from a cell to the other cell of its row, from there to the other cell of its column, and
    so on. The entries are x, −x, x, …, and the walk closes after four cells or more. For λ = 2
    no absolute value fills more than two cells. For v even and t odd, v/2 lies outside the
    subgroup and is its own negative, so it fills λ/2 cells.
    """


@heffter("one-cycle", excludes="diagonal ^λH_t", when="s=k=2, v-t>2")
def one_cycle() -> None:
    """Two consecutive diagonals form a single cycle x, −x, x, …, which covers only two of the
    v − t residues outside the subgroup.
    """


@magic("lone-cells", when="s=1 or k=1, nk>1")
def lone_cells() -> None:
    """Lines of one cell with the same sum would hold the same entry."""


@magic("two-by-two", when="s=k=2")
def two_by_two() -> None:
    """With two cells in every line, the other entries in the row and in the column of a cell
    would be equal.

    There are as many rows as columns, so both have the same sum, and x + y = x + z.
    """


@magic("sma-two-rows", excludes="SMA", when="m=k=2 or n=s=2, nk≡2,4 mod 8")
def sma_two_rows() -> None:
    """Of two full lines each is the negative of the other, and so holds each of 1, …, nk/2 with
    some sign. Their total is odd, so the line cannot sum to 0.
    """
