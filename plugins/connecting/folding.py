"""Reading the entries of a Heffter array in another group."""

from heffter_core import Array, Spec, construction


@construction(
    "folding",
    source="λ-fold arrays by Costa and Pasotti; obtained here by projection",
    cite="SA",
    origin="cited",
    gives="^λH_t",
    keeps="diagonal",
    when="λ≥2",
    needs="H_{λt}(m,n;s,k)",
)
def folding(p: Spec, array: Array) -> Array:
    """Reducing an H_(λt) modulo v = 2nk/λ + t gives a λ-fold H_t, in general not an integer one.

    The projection from the group of order λv is λ to one, and the subgroup of order λt is
    the preimage of the one of order t.
    """
    return array.reduced(p.v)


@construction(
    "subgroup-of-two",
    source="a consequence of Definition 3.2",
    origin="cited",
    gives="integer H_t",
    keeps=("shiftable", "diagonal"),
    when="t=2",
    needs="integer H(m,n;s,k)",
)
def subgroup_of_two(p: Spec, array: Array) -> Array:
    """An integer H is also an integer H_2, since both use the absolute values 1, …, nk."""
    return array
