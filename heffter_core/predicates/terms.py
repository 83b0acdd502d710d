"""The grammar of expressions, and of the sizes of an ingredient.

sum         = ["-"] term {("+" | "-") term}
term        = product {("*" | "/") product}
product     = atom {atom}
atom        = number | name | "(" sum ")" | ("floor" | "oddpart") "(" sum ")"
            | "gcd(" sum "," sum {"," sum} ")"
definitions = letter "=" sum {"," letter "=" sum}
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from heffter_core.foundation.errors import BadInput
from heffter_core.predicates import expressions
from heffter_core.predicates.expressions import Expression, Ratio
from heffter_core.predicates.tokens import MAX_LENGTH, NAMES, syntax_error, tokenize

MAX_NESTING = 30

_Operation = Callable[[Ratio, Ratio], Ratio]
_SUMS = {"+": expressions.add, "-": expressions.subtract}
_TERMS = {"*": expressions.multiply, "/": expressions.divide}
_UNARY = {"floor": expressions.floor, "oddpart": expressions.odd_part}
_OPENINGS = ("(", "gcd", *_UNARY)
_DEFINED = re.compile(r"([A-Za-z])\s*=")


@lru_cache(maxsize=4096)
def parse_expression(text: str, definitions: str = "") -> Expression:
    """`definitions`, such as `a=gcd(λ,n), b=λ/a`, give further letters. The text of the
    expression has them written out, and so means the same anywhere."""
    parser = TermParser(text, _parse_definitions(definitions))
    expression = parser.sum()
    parser.expect("", "the end")
    return expression


@lru_cache(maxsize=4096)
def parse_shape(text: str, definitions: str = "") -> tuple[Expression, ...]:
    """m, n, s and k from `(m,n;s,k)`, or from `(n;k)` for a square."""
    parser = TermParser(text, _parse_definitions(definitions))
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


@lru_cache(maxsize=256)
def _parse_definitions(text: str) -> Mapping[str, Expression]:
    if not text:
        return {}
    parser = TermParser(text, {}, "".join(_DEFINED.findall(text)))
    while True:
        letter = parser.peek()
        if not _DEFINED.match(f"{letter}=") or letter in NAMES or letter in parser.defined:
            raise parser.error("Expected a letter that has no meaning yet")
        parser.expect(letter)
        parser.expect("=")
        meaning = parser.sum()
        parser.defined[letter] = meaning._replace(text=f"({meaning.text})")
        if not parser.accept(","):
            parser.expect("", "a comma or the end")
            return parser.defined


def number(value: int) -> Expression:
    return Expression(str(value), lambda p: (value, 1), constant=True)


class TermParser:
    """Reads one text from left to right. `undefined` are letters that it will itself define."""

    def __init__(self, text: str, defined: Mapping[str, Expression], undefined: str = "") -> None:
        self.text = text
        self.defined = dict(defined)
        self.tokens = tokenize(text, {*defined, *undefined})
        self.index = 0
        depth = 0
        for index, token in enumerate(self.tokens):
            depth += (token.value == "(") - (token.value == ")")
            if depth > MAX_NESTING:
                raise self.error(f"More than {MAX_NESTING} nested parentheses", index)

    def peek(self, ahead: int = 0) -> str:
        index = self.index + ahead
        return self.tokens[index].value if index < len(self.tokens) else ""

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
        """The text from a token to the last one taken, with the defined letters written out."""
        text, done = "", self.tokens[index].start
        for token in self.tokens[index : self.index] if self.defined else ():
            if token.value in self.defined:
                text += self.text[done : token.start] + self.defined[token.value].text
                done = token.stop
        if len(text) > MAX_LENGTH:
            raise self.error(f"More than {MAX_LENGTH:,} characters, once written out", index)
        return text + self.text[done : self.tokens[self.index - 1].stop]

    def sum(self) -> Expression:
        start = self.index
        first = number(0) if self.peek() == "-" else self.term()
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
        while (
            (value := self.peek()) in NAMES
            or value in self.defined
            or (value in _OPENINGS and self.peek(1) != "mod")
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
        start, value = self.index, self.peek()
        if value in _OPENINGS:
            return self.bracket(start, self.accept("gcd", *_UNARY))
        if not (value.isdigit() or value in NAMES or value in self.defined):
            raise self.error("Expected a number, a name or '('")
        self.index += 1
        if value in NAMES:
            read = operator.attrgetter("fold" if value == "λ" else value)
            return Expression(value, lambda p: (read(p), 1))
        return self.defined.get(value) or number(int(value))

    def bracket(self, start: int, function: str) -> Expression:
        self.expect("(")
        inner = self.sum()
        others: list[tuple[_Operation, Expression]] = []
        while function == "gcd" and (not others or self.peek() == ","):
            self.expect(",")
            others.append((expressions.gcd, self.sum()))
        self.expect(")")
        if others:
            return self.folded(start, inner, others)
        if unary := _UNARY.get(function):
            return Expression(self.since(start), lambda p: unary(inner.value(p)))
        return inner._replace(text=self.since(start))
