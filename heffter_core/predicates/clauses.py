"""The clauses of a predicate: whether they hold, and why.

`holds` takes one spec and gives a bool, or takes a batch and gives a mask. A clause about
a remainder or a divisor is false where its terms are not whole numbers.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Protocol

from heffter_core.predicates.expressions import Expression, exact, nonzero, subtract

COMPARISONS = {
    "=": operator.eq, "≠": operator.ne, "<": operator.lt,
    "≤": operator.le, ">": operator.gt, "≥": operator.ge,
}  # fmt: skip


class Clause(Protocol):
    @property
    def text(self) -> str: ...

    def holds(self, p: Any) -> Any: ...

    def facts(self, p: Any) -> list[str]:
        """The values that decide the clause, for one spec."""


def _values(p: Any, *terms: Expression) -> list[str]:
    return [term.shown(p) for term in terms if not term.constant]


class Comparison(NamedTuple):
    text: str
    left: Expression
    sign: str
    right: Expression

    def holds(self, p: Any) -> Any:
        top, bottom = subtract(self.left.value(p), self.right.value(p))
        return COMPARISONS[self.sign](top, 0) & (bottom != 0)

    def facts(self, p: Any) -> list[str]:
        return _values(p, self.left, self.right)


class Congruence(NamedTuple):
    text: str
    left: Expression
    residues: tuple[Expression, ...]
    modulus: Expression
    wanted: bool
    # Whether the facts show the remainder: `n odd` and `λ | n` read better without it.
    spelt_out: bool = True

    def holds(self, p: Any) -> Any:
        left, defined = self.left.whole(p)
        modulus, is_whole = self.modulus.whole(p)
        defined = defined & is_whole & (modulus != 0)
        modulus = nonzero(modulus)
        remainder = exact(operator.mod, left, modulus)
        found: Any = False
        for residue in self.residues:
            value, is_whole = residue.whole(p)
            defined = defined & is_whole
            found = found | (remainder == exact(operator.mod, value, modulus))
        return defined & (found == self.wanted)

    def facts(self, p: Any) -> list[str]:
        (left, left_is_whole), (modulus, _) = self.left.whole(p), self.modulus.whole(p)
        facts = _values(p, self.left)
        if facts and self.spelt_out and left_is_whole and 0 < modulus <= abs(left):
            facts[0] += f" ≡ {left % modulus}" if modulus.bit_length() < 14_000 else ""
        return facts + _values(p, *self.residues, self.modulus)


class Property(NamedTuple):
    text: str

    def holds(self, p: Any) -> Any:
        return getattr(p, self.text)

    def facts(self, p: Any) -> list[str]:
        return [self.text if self.holds(p) else f"not {self.text}"]


class Negation(NamedTuple):
    text: str
    clause: Clause

    def holds(self, p: Any) -> Any:
        return self.clause.holds(p) ^ True

    def facts(self, p: Any) -> list[str]:
        return self.clause.facts(p)


class Alternatives(NamedTuple):
    text: str
    clauses: tuple[Clause, ...]

    def holds(self, p: Any) -> Any:
        result: Any = False
        for clause in self.clauses:
            result = result | clause.holds(p)
            if result is True:
                break
        return result

    def facts(self, p: Any) -> list[str]:
        true = [clause for clause in self.clauses if clause.holds(p)]
        return _facts(true[:1] or self.clauses, p)


class Predicate(NamedTuple):
    """Clauses that must all hold. With none, it is true."""

    text: str
    clauses: tuple[Clause, ...]

    def holds(self, p: Any) -> Any:
        result: Any = True
        for clause in self.clauses:
            result = result & clause.holds(p)
            if result is False:
                break
        return result

    def facts(self, p: Any) -> list[str]:
        return _facts(self.clauses, p)

    def failures(self, p: Any) -> list[str]:
        """For each clause that fails: `nk = 30 ≡ 2, wanted 0 or 3 mod 4`."""
        failed = (clause for clause in self.clauses if not clause.holds(p))
        reasons = (", ".join([*clause.facts(p), f"wanted {_wish(clause)}"]) for clause in failed)
        return list(dict.fromkeys(reasons))


def _facts(clauses: Sequence[Clause], p: Any) -> list[str]:
    facts = list(dict.fromkeys(fact for clause in clauses for fact in clause.facts(p)))
    return [fact for fact in facts if not any(other.startswith(f"{fact} ≡") for other in facts)]


def _wish(clause: Clause) -> str:
    if isinstance(clause, Congruence) and clause.spelt_out and clause.wanted:
        residues = " or ".join(residue.text for residue in clause.residues)
        return f"{residues} mod {clause.modulus.text}"
    return clause.text


def simple_clauses(clause: Clause) -> Iterable[Clause]:
    """The comparisons, congruences and properties that a clause is made of."""
    if isinstance(clause, Predicate | Alternatives):
        return [simple for part in clause.clauses for simple in simple_clauses(part)]
    return simple_clauses(clause.clause) if isinstance(clause, Negation) else [clause]
