"""`build` with verification, for every construction, against writing three int64 vectors."""

import itertools
import math
import statistics
import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.timing import against, best_times
from heffter_core import BadInput, Chain, Effort, Spec, load_registry
from heffter_core.auditing.universe import kinds
from heffter_core.planning.builder import build_chain
from heffter_core.planning.routes import RouteFinder, obstructions
from heffter_core.registry.plugin import Plugin

CELLS = 10**7
SHAPES = ("thin", "long", "banded", "full")
REGISTRY = load_registry()


def candidates(shape: str, cells: int) -> Iterator[tuple[int, int, int, int]]:
    """Thin: a few cells in a line. Long: a few full rows. Banded: 1% filled. Full: half or more."""
    if shape == "long":
        for k, extra in itertools.product(range(3, 9), range(8)):
            for c in (1, 2):
                s = cells // (k * c) + extra
                yield from ((k * c, s * c, s, k), (s * c, k * c, k, s))
        return
    side = {"thin": 3, "banded": math.isqrt(cells // 100), "full": math.isqrt(cells)}[shape]
    for halved in (False, True) if shape == "full" else (False,):
        first = int(side / math.sqrt(2)) if halved else side
        for s, k in itertools.product(range(first, first + 9), repeat=2):
            d = math.gcd(s, k)
            least = (2 * d if halved else d) if shape == "full" else cells * d // (s * k)
            for c in range(least, least + (1 if shape == "full" else 8)):
                yield k // d * c, s // d * c, s, k


def chain_for(plugin: Plugin, shape: str, cells: int) -> Chain | None:
    kind = kinds(plugin)[0]
    groups = [(1, 1), (2, 1), (1, 2)]
    for m, n, s, k in candidates(shape, cells):
        # Wrapping a square onto itself would measure nothing.
        if m == n and "diagonal" not in plugin.gives.properties:
            continue
        for t, fold in [*groups, (k, 1), (n, 1)] if kind == "heffter" else groups[:1]:
            try:
                spec = Spec(m, n, s, k, kind=kind, t=t, fold=fold).having(plugin.promises(kind))
            except BadInput:
                continue
            chain = RouteFinder(REGISTRY).starting_with(plugin, spec)
            if chain and not obstructions(REGISTRY, spec):
                return chain
    return None


def build(chain: Chain) -> object:
    return build_chain(REGISTRY, chain, Effort())


def three_vectors(cells: int) -> object:
    return [np.arange(cells, dtype=np.int64) for _ in range(3)]


def peak_bytes(chain: Chain) -> int:
    tracemalloc.start()
    build(chain)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def run() -> Iterator[str]:
    yield f"{'construction':27}{'shape':7}{'time':>6}{'memory':>8}{'growth':>8}  array"
    rows = []
    for plugin, shape in itertools.product(REGISTRY.plugins.values(), SHAPES):
        is_formula = plugin.sort == "construction" and not plugin.searches
        chain = chain_for(plugin, shape, CELLS) if is_formula else None
        small = chain and chain_for(plugin, shape, CELLS // 10)
        if not chain or not small:
            continue
        cells = chain.spec.nk
        base, large, tenth = best_times(
            partial(three_vectors, cells), partial(build, chain), partial(build, small)
        )
        row = (
            large / base,
            peak_bytes(chain) / (24 * cells),
            large / cells / (tenth / small.spec.nk),
        )
        rows.append(row)
        yield f"{plugin.name:27}{shape:7}{row[0]:6.1f}{row[1]:8.2f}{row[2]:8.2f}  {chain.spec}"
    times, memories, growths = zip(*rows, strict=True)
    yield f"{len(rows)} cases of about {CELLS:,} cells"
    for label, ratios, target in (("time", times, 8), ("peak memory", memories, 2.5)):
        yield (
            f"{label}: median {statistics.median(ratios):.2f}×, worst {max(ratios):.2f}× "
            f"({against(max(ratios), target)}; {sum(r > target for r in ratios)} cases over)"
        )
    yield (
        f"time per cell at 10^7 over that at 10^6: median {statistics.median(growths):.2f}, "
        f"worst {max(growths):.2f} (1 is linear)"
    )
