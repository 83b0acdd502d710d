"""Cases: sets of parameters, each a polynomial in variables that run over 0, 1, 2, ….

Every spec with ms = nk, s ≤ n and k ≤ m is s = da, k = db, m = bc, n = ac with c ≥ d and a, b
coprime. A case may hold points where a and b are not coprime. They stand for no spec.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, ClassVar, NamedTuple, TypeVar

import numpy as np

from heffter_core.proving.algebra.polynomials import (
    ONE,
    VARIABLES,
    NotProved,
    Poly,
    Rational,
    factors,
    require,
)

_MOST_RUNS = 20_000
_DEEPEST = 120
_MOST_RESIDUES = 100_000
Outcome = TypeVar("Outcome")


class Case(NamedTuple):
    # d, a, b, c, t and λ. Each is at least 1.
    values: Mapping[str, Poly]
    # Polynomials that are at least 0, and polynomials with fractions that are whole.
    facts: tuple[Poly, ...] = ()
    whole: tuple[Poly, ...] = ()
    # (dividend, divisor, quotient), and (dividend, divisor) where there is a remainder.
    quotients: tuple[tuple[Poly, ...], ...] = ()
    indivisible: tuple[tuple[Poly, ...], ...] = ()
    # The answers to questions of yes or no, such as whether `shiftable` is wanted.
    flags: tuple[tuple[str, bool], ...] = ()
    # Where one spec is followed through the splits: the values of the variables there.
    point: Mapping[str, Rational] | None = None

    def subs(self, name: str, value: Poly) -> Case:
        """The part of the case in which the variable has this form, which is linear in it."""

        def changed(polys: tuple[Poly, ...]) -> tuple[Poly, ...]:
            return tuple(p.subs({name: value}) for p in polys)

        point = self.point
        if point is not None:
            rest, slopes = value.affine([name])
            gap, slope = point[name] - rest.at(point), slopes[name].constant
            point = {**point, name: Fraction(gap, slope) if slope else -gap * gap}
        return Case(
            dict(zip(self.values, changed(tuple(self.values.values())), strict=True)),
            changed(self.facts),
            changed(self.whole),
            tuple(map(changed, self.quotients)),
            tuple(map(changed, self.indivisible)),
            self.flags,
            point,
        )

    def given(self, fact: Poly) -> Case:
        return self._replace(facts=(*self.facts, fact))

    @property
    def names(self) -> list[str]:
        polys = [*self.values.values(), *(quotient for _, _, quotient in self.quotients)]
        return sorted(set().union(*(p.names for p in polys)))

    @property
    def numbers(self) -> Mapping[str, Poly]:
        return _numbers(*self.values.values())

    def holds(self, point: Mapping[str, Rational]) -> bool:
        return (
            all(value >= 0 and value.denominator == 1 for value in point.values())
            and all(p.at(point) >= 0 for p in self.facts)
            and all(p.at(point).denominator == 1 for p in self.whole)
            and all(p.at(point) == (q * r).at(point) for p, q, r in self.quotients)
            and all(q.at(point) and p.at(point) % q.at(point) for p, q in self.indivisible)
        )

    def is_empty(self) -> bool:
        """True only if no spec lies in it, or not the one that is followed."""
        a, b = self.values["a"], self.values["b"]
        return (
            math.gcd(*a.terms.values(), *b.terms.values()) > 1
            or (a == b and a.constant > 1)
            or any(is_plain(-p - 1) for p in self.facts)
            or any(is_never_zero(p - q * r) for p, q, r in self.quotients)
            or not is_solvable(frozenset(self.whole))
            or (self.point is not None and not self.holds(self.point))
        )

    def describe(self) -> str:
        d, a, b, c, t, fold = self.values.values()
        sizes = {"m": (b, c), "n": (a, c), "s": (d, a), "k": (d, b)}
        parts = [f"{name}={_product(*pair)}" for name, pair in sizes.items()]
        parts += [f"{name}={p}" for name, p in (("t", t), ("λ", fold)) if p != 1]
        parts += [f"{p}≥0" for p in self.facts] + [f"{p} whole" for p in self.whole]
        names = {p: name for name, p in self.numbers.items() if not p.is_constant}
        names[self.numbers["n"] * self.numbers["k"] * 2] = "2nk"
        for sign, pairs in (("|", self.quotients), ("∤", self.indivisible)):
            parts += [f"{names.get(q, q)} {sign} {names.get(p, p)}" for p, q, *_ in pairs]
        return ", ".join(parts + [name for name, answer in self.flags if answer])


def _product(first: Poly, second: Poly) -> str:
    return (
        str(first * second) if first.is_constant or second.is_constant else f"({first})({second})"
    )


@lru_cache(maxsize=4)
def _numbers(d: Poly, a: Poly, b: Poly, c: Poly, t: Poly, fold: Poly) -> Mapping[str, Poly]:
    return {"m": b * c, "n": a * c, "s": d * a, "k": d * b, "t": t, "λ": fold}


def every_spec(is_square: bool, has_t: bool, has_fold: bool) -> Case:
    d, a, b, c, t, fold = (Poly.var(name) + 1 for name in VARIABLES[:6])
    return Case(
        {
            "d": d,
            "a": ONE if is_square else a,
            "b": ONE if is_square else b,
            "c": d + c - 1,
            "t": t if has_t else ONE,
            "λ": fold if has_fold else ONE,
        }
    )


@cache
def _is_unsigned(monomial: int) -> bool:
    return all(name in VARIABLES for name in factors(monomial))


def is_plain(p: Poly) -> bool:
    """Whether p > −1, just because no variable is negative."""
    return all(
        c > -p.denominator if m == 1 else c > 0 and _is_unsigned(m) for m, c in p.terms.items()
    )


def is_never_zero(p: Poly) -> bool:
    """By its sign, or because all its coefficients but the constant have a common factor."""
    step = math.gcd(*(c for m, c in p.terms.items() if m != 1))
    return is_plain(p - 1) or is_plain(-p - 1) or (step > 0 and p.terms.get(1, 0) % step != 0)


def primes_of(number: int) -> list[int]:
    divisors = [p for p in range(2, number + 1) if number % p == 0]
    return [p for p in divisors if all(p % q for q in divisors if q < p)]


@cache
def is_solvable(whole: frozenset[Poly]) -> bool:
    """False only if the polynomials are never all whole. One prime is tried at a time."""
    for prime in {prime for p in whole for prime in primes_of(p.denominator)}:
        powers = [math.gcd(p.denominator, prime**p.denominator) for p in whole]
        tests = [
            Poly({m: c % power for m, c in p.terms.items() if c % power}, power)
            for p, power in zip(whole, powers, strict=True)
        ]
        names = sorted(set().union(*(p.names for p in tests)))
        require(max(powers) ** len(names) <= _MOST_RESIDUES, "there are too many residues to try")
        grid = np.indices([max(powers)] * len(names), sparse=True)
        residues, are_whole = dict(zip(names, grid, strict=True)), np.True_
        for p in tests:
            total: Any = 0
            for m, c in p.terms.items():
                term: Any = c
                for name in factors(m):
                    term = term * residues[name] % p.denominator
                total = total + term
            are_whole = are_whole & (total % p.denominator == 0)
        if not are_whole.any():
            return False
    return True


class Split(BaseException):
    """These cases hold every spec of the present one. The run starts again in each."""

    def __init__(self, *cases: Case) -> None:
        self.cases = cases


class Now:
    """What the symbolic integers of the present run are relative to."""

    case: ClassVar[Case]
    # For each open loop of variable length: its counter, and how often it runs, at least once.
    loops: ClassVar[dict[str, Poly]] = {}


def explore(root: Case, run: Callable[[], Outcome]) -> Iterator[tuple[Case, Outcome | NotProved]]:
    """Cases that together hold every spec of the root, each with the outcome of a whole run."""
    waiting = [(root, 0)]
    for runs in itertools.count():
        if not waiting:
            return
        Now.case, depth = case, _ = waiting.pop()
        Now.loops = {}
        try:
            require(runs < _MOST_RUNS and depth < _DEEPEST, "it splits into too many cases")
            yield case, run()
        except Split as split:
            waiting += [(part, depth + 1) for part in split.cases[::-1] if not part.is_empty()]
        except NotProved as stop:
            yield case, stop
        except Exception as error:
            yield case, NotProved(f"it could not be followed ({type(error).__name__}: {error})")
