"""The grammar of predicates. `terms` has that of a sum. Nothing is ever passed to `eval`.

predicate = option {"," option}
option    = clause {"or" clause}
clause    = "not" clause | "(" predicate ")" | property | sum ("odd" | "even")
          | sum ("|" | "∤") sum | sum {sign sum} [{"," sum} "mod" sum]
"""

from __future__ import annotations

from functools import lru_cache

from heffter_core.foundation.errors import BadInput
from heffter_core.model.spec import PROPERTIES
from heffter_core.predicates.clauses import (
    COMPARISONS,
    Alternatives,
    Clause,
    Comparison,
    Congruence,
    Negation,
    Predicate,
    Property,
)
from heffter_core.predicates.expressions import Expression
from heffter_core.predicates.terms import TermParser, number

_LOGICAL = {*COMPARISONS, *PROPERTIES, "|", "∤", "odd", "even"}


@lru_cache(maxsize=4096)
def parse(text: str) -> Predicate:
    """The predicate that a text states. An empty text is always true."""
    if not text.strip():
        return Predicate("", ())
    parser = _Parser(text, {})
    predicate = parser.predicate()
    parser.expect("", "a comma, 'or' or the end")
    return predicate


class _Parser(TermParser):
    def predicate(self) -> Predicate:
        start = self.index
        clauses: list[Clause] = []
        while True:
            option = self.option()
            clauses += option.clauses if isinstance(option, Predicate) else [option]
            if not self.accept(","):
                return Predicate(self.since(start), tuple(clauses))

    def option(self) -> Clause:
        start = self.index
        clauses = [self.clause()]
        while self.accept("or"):
            clauses.append(self.clause())
        return Alternatives(self.since(start), tuple(clauses)) if clauses[1:] else clauses[0]

    def clause(self) -> Clause:
        start = self.index
        negated = self.accept("not")
        clause: Clause
        if name := self.accept(*PROPERTIES):
            clause = Property(name)
        elif self.opens_group():
            self.expect("(")
            clause = self.predicate()
            self.expect(")")
        else:
            clause = self.relation()
        return Negation(self.since(start), clause) if negated else clause

    def opens_group(self) -> bool:
        """Whether the next parenthesis holds clauses, and not arithmetic."""
        depth = ahead = 0
        while value := self.peek(ahead):
            depth += (value == "(") - (value == ")")
            if depth <= 0 or value in _LOGICAL:
                break
            ahead += 1
        return depth > 0 and bool(value)

    def relation(self) -> Clause:
        start = self.index
        left = self.sum()
        if parity := self.accept("odd", "even"):
            residue = number(int(parity == "odd"))
            return Congruence(self.since(start), left, (residue,), number(2), True, False)
        if bar := self.accept("|", "∤"):
            multiple = self.sum()
            return Congruence(self.since(start), multiple, (number(0),), left, bar == "|", False)
        links: list[Clause] = []
        first = start
        while sign := self.accept(*COMPARISONS):
            right_start = self.index
            right = self.sum()
            if sign in "=≠" and (rest := self.residues_and_modulus()):
                residues = (right, *rest[:-1])
                links.append(Congruence(self.since(start), left, residues, rest[-1], sign == "="))
                break
            if self.text[self.tokens[right_start - 1].start] in "≡≢":
                raise self.error("Expected 'mod'")
            links.append(Comparison(self.since(start), left, sign, right))
            left, start = right, right_start
        if not links:
            raise self.error("Expected a comparison, '|', 'odd' or 'even'")
        return Predicate(self.since(first), tuple(links)) if links[1:] else links[0]

    def residues_and_modulus(self) -> list[Expression]:
        """The rest of `0,3 mod 4`. A comma that leads to no `mod` starts the next clause."""
        start = self.index
        terms = []
        try:
            while self.accept(","):
                terms.append(self.sum())
        except BadInput:
            self.index = start
            return []
        if self.accept("mod"):
            return [*terms, self.sum()]
        if (self.peek(), self.peek(1)) == ("(", "mod"):
            self.index += 2
            terms.append(self.sum())
            self.expect(")")
            return terms
        self.index = start
        return []
