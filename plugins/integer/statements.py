"""The paper's existence statements for integer Heffter arrays."""

from functools import partial

from heffter_core import statement

paper = partial(statement, cite="MP22", origin="paper", gives="integer H")


@paper("theorem-1.4-1", source="Theorem 1.4 (1)", when="d≡0 mod 4", by="corollary-3.4-1")
def theorem_1_4_1() -> None:
    """An integer H(m,n;s,k) exists when d ≡ 0 (mod 4)."""


@paper(
    "theorem-1.4-2", source="Theorem 1.4 (2)", when="5≤d≡1 mod 4, nk≡3 mod 4", by="corollary-3.4-2"
)
def theorem_1_4_2() -> None:
    """An integer H(m,n;s,k) exists when 5 ≤ d ≡ 1 and nk ≡ 3 (mod 4)."""


@paper(
    "theorem-1.4-3",
    source="Theorem 1.4 (3)",
    when="d≡2 mod 4, nk≡0 mod 4",
    by=("even-strips", "transpose"),
)
def theorem_1_4_3() -> None:
    """An integer H(m,n;s,k) exists when d ≡ 2 and nk ≡ 0 (mod 4)."""


@paper(
    "theorem-1.4-4", source="Theorem 1.4 (4)", when="d≡3 mod 4, nk≡0,3 mod 4", by="corollary-3.4-3"
)
def theorem_1_4_4() -> None:
    """An integer H(m,n;s,k) exists when d ≡ 3 and nk ≡ 0, 3 (mod 4)."""


@paper(
    "corollary-3.4-1",
    source="Corollary 3.4 (1)",
    gives="shiftable H",
    when="d≡0 mod 4",
    by="theorem-3.3",
)
def corollary_3_4_1() -> None:
    """Reducing the shiftable diagonal H(a;b) with b ≡ 0 (mod 4) gives a shiftable rectangle."""


@paper(
    "corollary-3.4-2", source="Corollary 3.4 (2)", when="5≤d≡1 mod 4, nk≡3 mod 4", by="theorem-3.3"
)
def corollary_3_4_2() -> None:
    """Reducing the integer diagonal H(a;b) with b ≡ 1, a ≡ 3 (mod 4) gives an integer rectangle."""


@paper(
    "corollary-3.4-3", source="Corollary 3.4 (3)", when="d≡3 mod 4, nk≡0,3 mod 4", by="theorem-3.3"
)
def corollary_3_4_3() -> None:
    """Reducing the integer diagonal H(a;b) with b ≡ 3, a ≡ 0, 1 (mod 4) gives an integer
    rectangle.
    """


@statement(
    "tight-integer",
    source="Archdeacon, Boothby and Dinitz",
    cite="ABD",
    origin="cited",
    gives="integer H",
    when="m=k, nk≡0,3 mod 4",
    by={
        "d≡0 mod 4": "theorem-1.4-1",
        "d even": "theorem-1.4-3",
        "nk odd": ("tight-odd", "transpose"),
        "nk even": ("theorem-1.5", "tight-five-rows", "transpose"),
    },
)
def tight_integer() -> None:
    """An integer Heffter array with no empty cell exists whenever mn ≡ 0, 3 (mod 4)."""
