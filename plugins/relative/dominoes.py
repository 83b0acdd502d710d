"""Arrays of *dominoes* x, c − x, which reach even lines with nk ≡ 2 (mod 4).

The dominoes lie in k/2 *layers* of n, each with its own constant c. Domino j of a layer covers
columns j and j+1 modulo n. Suppose that the first members of the dominoes j have a sum that does
not depend on j. Then they cancel against the second members of the dominoes j−1, and every
column sums to the total of the constants. So does every row of a square.

The first members fill a box, which is cut into k/2 translates of a block of n points, one for each
layer. Along a side of length a, a layer runs through 0, …, a−1 in some order. Two layers have a
constant sum if one is the reverse of the other. For a = 2g+1 so have three: i, i+g mod a, and 3g
less those two (a Kotzig array).
"""

from functools import partial
from math import gcd
from typing import NamedTuple

from heffter_core import Array, Spec, construction
from heffter_core.blocks import Canvas, Table, Vector, indices

from .._shared.entries import Box

lemma = partial(construction, source="formula by heffter", origin="extended")

DOMINO = Table("x  c-x")

OPPOSITES = "λ even, s even, k even, k≥4, n odd or k≡0 mod 4"
ODD_SQUARE = "λ odd, k≡2 mod 4, n odd"


class Layers(NamedTuple):
    """A box in blocks: the first point of each, and the offsets in it in two orders."""

    firsts: Vector
    straight: Vector
    turned: Vector


@lemma(
    "dominoes",
    gives="integer ^λH_t",
    keeps=("shiftable", "diagonal"),
    when=f"{OPPOSITES}, t even or v odd or 4n | λt, t even or t=1 or not shiftable",
    shortest_line=2,
)
def dominoes(p: Spec) -> Array:
    """An integer λ-fold H_t(m,n;s,k) exists for λ, s and k ≥ 4 even if n is odd or 4 | k, and t is
    even, v is odd or 4n | λt. It is shiftable for t even or t = 1, and diagonal if it is a square.

    The array is k/2 layers of n dominoes: pairs x, c − x that lie side by side, with one constant c
    in each layer. Every domino is x, −x, so the rows sum to 0. With q = v/t, the first members are
    copies of the x + qy. For t even, 0 < x < q and 0 ≤ y < t/2. For t odd, |y| < t/2; and 0 < x <
    q/2 if q is odd, but −q/2 < x ≤ q/2 with x ≠ 0 if q is even. That gap at 0 does no harm, since
    for 4n | λt each layer has a single x.
    """
    q = p.v // p.t
    if p.t % 2 == 0:
        return _laid(p, _layers(p, q - 1, p.t // 2, p.fold // 2))
    first = 1 - q * (p.t // 2)
    if q % 2:
        return _laid(p, _layers(p, q // 2, p.t, p.fold // 2, first))
    layers = _layers(p, q - 1, p.t, p.fold // 4, first)
    return _laid(p, layers._replace(firsts=layers.firsts - q * (layers.firsts % q > q // 2)))


@lemma(
    "modular-dominoes",
    gives="^λH_t",
    keeps="diagonal",
    when=f"{OPPOSITES}, t odd, v even, 4n ∤ λt",
    shortest_line=2,
)
def modular_dominoes(p: Spec) -> Array:
    """A λ-fold H_t(m,n;s,k) with t odd and v even exists for s and k ≥ 4 even if n is odd or
    4 | k, also where 4n ∤ λt. It is diagonal if it is a square.

    The array is k/2 layers of n dominoes: pairs x, c − x that lie side by side, with one constant c
    in each layer. Here 4 | λ. Every domino is x, −x, and the box is λ/4 copies of all residues
    outside the subgroup.
    """
    q = p.v // p.t
    return _laid(p, _layers(p, q - 1, p.t, p.fold // 4)).reduced(p.v)


@lemma("domino-squares", gives="integer diagonal ^λH_t", when=f"{ODD_SQUARE}, t≡0 mod 4")
def domino_squares(p: Spec) -> Array:
    """An integer diagonal λ-fold H_t(n;k) exists for λ and n odd, k ≡ 2 (mod 4) and 4 | t.

    The array is k/2 layers of n dominoes: pairs x, c − x that lie side by side, with one constant c
    in each layer. The absolute values are the box of those below δ = v/4, and that box moved by δ.
    The middle layer pairs x with v/2 − x, and the others pair x with x + δ. Their constants are
    v/2, twice −δ, and then δ and −δ equally often.
    """
    q = p.v // p.t
    layers = _layers(p, q - 1, p.t // 4, p.fold)
    return _with_one_reflection(p, layers, p.v // 4, excess=-2)


@lemma("modular-domino-squares", gives="diagonal ^λH_t", when=f"{ODD_SQUARE}, t odd, λt>1")
def modular_domino_squares(p: Spec) -> Array:
    """A diagonal λ-fold H_t(n;k) exists for λ, t and n odd and k ≡ 2 (mod 4).

    The array is k/2 layers of n dominoes: pairs x, c − x that lie side by side, with one constant c
    in each layer. Here q = v/t is 4δ + 1. Up to sign, the residues are the box of the 1 + x + qy
    with x < δ and y < t, and that box moved by δ. The middle layer pairs x with v − 2δ − x, and the
    others pair x with x + δ. Their constants are v − 2δ, twice δ, and then δ and −δ equally often.
    """
    q = p.v // p.t
    layers = _layers(p, q // 4, p.t, p.fold)
    return _with_one_reflection(p, layers, q // 4, excess=2).reduced(p.v)


def _layers(p: Spec, run: int, runs: int, copies: int, first: int = 1) -> Layers:
    """Cut the copies of first + x + qy, for x < `run` and y < `runs`, into blocks of n points."""
    q = p.v // p.t
    deep = gcd(copies, p.n)
    tall = gcd(runs, p.n // deep)
    wide = p.n // (deep * tall)
    firsts = Box(first, (run // wide, runs // tall, copies // deep), (wide, q * tall, 0))
    x, y, copy = indices(wide, tall, deep)
    turned = (x + wide // 2) % wide + q * ((y + tall // 2) % tall) + 0 * copy
    return Layers(firsts.points().ravel(), (x + q * y + 0 * copy).ravel(), turned.ravel())


def _with_one_reflection(p: Spec, layers: Layers, delta: int, excess: int) -> Array:
    """The square on a box with odd sides and its copy moved by δ.

    The middle block is symmetric, so its dominoes can be x, c − x with c − x in its copy. Of the
    other layers, `excess` more are x + δ, −x than are x, −(x + δ).
    """
    (layer,) = indices(p.k // 2)
    middle = p.k // 4
    raised = (layer - (layer > middle) < middle + excess // 2) & (layer != middle)
    constants = delta * (2 * raised - 1)
    constants[middle] = 2 * layers.firsts[middle] + layers.straight[-1] + delta
    return _laid(p, layers._replace(firsts=layers.firsts + delta * raised), constants)


def _laid(p: Spec, layers: Layers, constants: Vector | None = None) -> Array:
    """Lay the dominoes end to end down the diagonal, wrapping round as in Theorem 3.3.

    After lcm(m,n) of them they have filled two diagonals, and go on to the next two.
    """
    firsts, straight, turned = layers
    count, top = p.k // 2, straight[-1]
    odd = count % 2
    orders = [(range(2 * odd, count, 2), straight), (range(1 + 2 * odd, count, 2), top - straight)]
    if odd:
        orders += [(range(1), turned), (range(1, 2), 3 * top // 2 - straight - turned)]
    canvas = Canvas(p)
    for which, order in orders:
        layer, j = indices(which, p.n)
        block = DOMINO(x=firsts[layer] + order[j], c=0 if constants is None else constants[layer])
        canvas.place(block, p.n * layer - 2 * (layer // (p.k // p.d)) + j, j)
    return canvas.array()
