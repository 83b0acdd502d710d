"""The last resort: a local search for an array of any kind."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial

from heffter_core import Array, Effort, Spec, Undecided, construction

from ._balancing import Balancer
from ._dice import Dice
from ._entries import heffter_entries, magic_entries, uncentred
from ._starts import dealt, random_start, starting_row

# Larger arrays take seconds just to set up, during which the time limit could not hold.
MAX_CELLS = 300_000
# A tabu step weighs a line against every cell, so on larger arrays it would take all the time.
MAX_TABU_CELLS = 512
# The exchange tries before the first tabu try. Changing them changes the array of some seeds.
OPENING_TRIES = 5_000
SHORT_OPENING_TRIES = 200
# So many exchange tries take about as long as one tabu try.
TRIES_BETWEEN = 50

Tick = Callable[[str], None]


@construction(
    "search",
    source="exchange search by heffter",
    origin="extended",
    gives="array",
    keeps=("integer", "shiftable", "diagonal"),
    when="s≥2, k≥2",
    shortest_line=1,
    searches=True,
)
def search(p: Spec, *, effort: Effort) -> Array:
    """Deal the entries at random, and swap them until the columns and then the rows sum to 0.

    Where that keeps failing, it takes turns with a tabu search that also changes signs. Only
    the time limit stops it. It proves nothing in advance: the array that it returns, once
    verified, is the proof. The same seed gives the same array on any machine.
    """
    if p.s < p.k:
        return search(p.transposed(), effort=effort).transposed()
    if p.nk > MAX_CELLS:
        raise Undecided(f"The search gave up: it takes on at most {MAX_CELLS:,} filled cells.")

    def tick(attempt: int, state: str) -> None:
        effort.tick(f"try {attempt}{state}")

    arrays = (
        method(partial(tick, attempt)) for attempt, method in enumerate(tries(p, effort.seed), 1)
    )
    return next(array for array in arrays if array is not None)


def tries(p: Spec, seed: int) -> Iterator[Callable[[Tick], Array | None]]:
    """An endless schedule, which never looks at the clock. Each method has dice of its own."""
    exchange, tabu = (partial(method, p, Dice(seed)) for method in (exchange_try, tabu_try))
    # An exchange try fixes the signs and the columns first. That leaves too little freedom with
    # at most three cosets to balance, with a fixed skeleton, or with a fixed pattern of signs.
    rigid = (p.kind == "heffter" and p.v <= 4 * p.t) or p.diagonal or p.shiftable
    yield from itertools.repeat(exchange, SHORT_OPENING_TRIES if rigid else OPENING_TRIES)
    while True:
        if p.nk <= MAX_TABU_CELLS:
            yield tabu
        yield from itertools.repeat(exchange, TRIES_BETWEEN)


def exchange_try(p: Spec, dice: Dice, tick: Tick) -> Array | None:
    tick("")
    values = heffter_entries(p, dice) if p.kind == "heffter" else magic_entries(p)
    if values is None:
        return None
    tick("")
    order = dealt(p, values, dice)
    lines = [order[start : start + p.k] for start in range(0, p.nk, p.k)]
    if not Balancer(p, values, lines, dice).balance(lambda left: tick(f", {left} columns to mend")):
        return None
    columns = [0] * p.nk
    rows: list[list[int]] = [[] for _ in range(p.m)]
    for column, entries in enumerate(lines):
        for j, entry in enumerate(entries):
            columns[entry] = column
            rows[starting_row(p, column, j)].append(entry)
    balancer = Balancer(p, values, rows, dice, columns)
    if not balancer.balance(lambda left: tick(f", {left} rows to mend")):
        return None
    return Array(p.m, p.n, balancer.line_of, columns, uncentred(p, values))


def tabu_try(p: Spec, dice: Dice, tick: Tick) -> Array | None:
    from ._tabu import Tabu  # planning imports every plugin, and does without numpy

    tabu = Tabu(p, random_start(p, dice), dice)
    if not tabu.balance(lambda left: tick(f", {left} lines to mend")):
        return None
    return Array(p.m, p.n, tabu.rows, tabu.columns, uncentred(p, tabu.values.tolist()))
