"""The grammar of predicates. Nothing is ever passed to `eval`.

predicate = option {"," option}
option    = clause {"or" clause}
clause    = "not" clause | "(" predicate ")" | property | sum ("odd" | "even")
          | sum ("|" | "∤") sum | sum {sign sum} [{"," sum} "mod" sum]
sum       = ["-"] term {("+" | "-") term}
term      = product {("*" | "/") product}
product   = atom {atom}
atom      = number | name | "(" sum ")" | "gcd(" sum "," sum ")" | "floor(" sum ")"
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from heffter_core.foundation.errors import BadInput
from heffter_core.model.spec import PROPERTIES
from heffter_core.predicates import expressions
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
from heffter_core.predicates.expressions import Expression, Ratio
from heffter_core.predicates.tokens import NAMES, syntax_error, tokenize

MAX_NESTING = 30

_Operation = Callable[[Ratio, Ratio], Ratio]
_SUMS = {"+": expressions.add, "-": expressions.subtract}
_TERMS = {"*": expressions.multiply, "/": expressions.divide}
_LOGICAL = {*COMPARISONS, *PROPERTIES, "|", "∤", "odd", "even"}


@lru_cache(maxsize=4096)
def parse(text: str) -> Predicate:
    """The predicate that a text states. An empty text is always true."""
    if not text.strip():
        return Predicate("", ())
    parser = _Parser(text)
    predicate = parser.predicate()
    parser.expect("", "a comma, 'or' or the end")
    return predicate


@lru_cache(maxsize=4096)
def parse_expression(text: str) -> Expression:
    parser = _Parser(text)
    expression = parser.sum()
    parser.expect("", "the end")
    return expression


def parse_shape(text: str) -> tuple[Expression, ...]:
    """m, n, s and k from `(m,n;s,k)`, or from `(n;k)` for a square."""
    parser = _Parser(text)
    parser.expect("(")
    m = n = parser.sum()
    rectangle = parser.accept(",")
    if rectangle:
        n = parser.sum()
    parser.expect(";")
    s = k = parser.sum()
    if rectangle:
        parser.expect(",")
        k = parser.sum()
    parser.expect(")")
    parser.expect("", "the end")
    return m, n, s, k


def _number(value: int) -> Expression:
    return Expression(str(value), lambda p: (value, 1), constant=True)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = tokenize(text)
        self.index = 0
        depth = 0
        for index, token in enumerate(self.tokens):
            depth += (token.value == "(") - (token.value == ")")
            if depth > MAX_NESTING:
                raise self.error(f"More than {MAX_NESTING} nested parentheses", index)

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)].value

    def accept(self, *values: str) -> str:
        """Take the next token if it is one of these."""
        value = self.peek()
        if value not in values:
            return ""
        self.index += 1
        return value

    def expect(self, value: str, described: str = "") -> None:
        if self.peek() != value:
            raise self.error(f"Expected {described or repr(value)}")
        self.index += 1

    def error(self, problem: str, index: int | None = None) -> BadInput:
        token = self.tokens[self.index if index is None else index]
        return syntax_error(self.text, token.start, problem)

    def since(self, index: int) -> str:
        return self.text[self.tokens[index].start : self.tokens[self.index - 1].stop]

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
            residue = _number(int(parity == "odd"))
            return Congruence(self.since(start), left, (residue,), _number(2), True, False)
        if bar := self.accept("|", "∤"):
            multiple = self.sum()
            return Congruence(self.since(start), multiple, (_number(0),), left, bar == "|", False)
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

    def sum(self) -> Expression:
        start = self.index
        first = _number(0) if self.peek() == "-" else self.term()
        return self.series(start, first, _SUMS, self.term)

    def term(self) -> Expression:
        return self.series(self.index, self.product(), _TERMS, self.product)

    def series(
        self,
        start: int,
        first: Expression,
        operations: Mapping[str, _Operation],
        operand: Callable[[], Expression],
    ) -> Expression:
        rest = []
        while sign := self.accept(*operations):
            rest.append((operations[sign], operand()))
        return self.folded(start, first, rest)

    def product(self) -> Expression:
        start = self.index
        first = self.atom()
        rest: list[tuple[_Operation, Expression]] = []
        while self.peek() in NAMES or (
            self.peek() in ("(", "gcd", "floor") and self.peek(1) != "mod"
        ):
            rest.append((expressions.multiply, self.atom()))
        return self.folded(start, first, rest)

    def folded(
        self, start: int, first: Expression, rest: list[tuple[_Operation, Expression]]
    ) -> Expression:
        if not rest:
            return first

        def value(p: Any) -> Ratio:
            result = first.value(p)
            for operation, operand in rest:
                result = operation(result, operand.value(p))
            return result

        constant = first.constant and all(operand.constant for _, operand in rest)
        return Expression(self.since(start), value, constant)

    def atom(self) -> Expression:
        start = self.index
        if self.peek().isdigit():
            return _number(int(self.accept(self.peek())))
        if name := self.accept(*NAMES):
            read = operator.attrgetter("fold" if name == "λ" else name)
            return Expression(name, lambda p: (read(p), 1))
        function = self.accept("gcd", "floor")
        self.expect("(", "'('" if function else "a number, a name or '('")
        inner = self.sum()
        if function == "gcd":
            self.expect(",")
            second = self.sum()
            self.expect(")")
            return self.folded(start, inner, [(expressions.gcd, second)])
        self.expect(")")
        if function == "floor":
            return Expression(self.since(start), lambda p: expressions.floor(inner.value(p)))
        return inner._replace(text=self.since(start))
