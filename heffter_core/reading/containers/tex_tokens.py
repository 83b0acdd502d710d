"""A LaTeX source as tokens, and a stream of them from which arguments are read.

pylatexenc gives the tokens. Its tree of nodes is of no use here: it must know every macro's
arguments in advance, and an author's macro may open an environment that another one closes.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pylatexenc.latexwalker import LatexWalker, LatexWalkerEndOfStream
from pylatexenc.macrospec import LatexContextDb

from heffter_core.reading.regions import LineCounter, Region

# pylatexenc makes a token of each character, which is too slow for a large array.
_PLAIN = re.compile(r"(?:[^\\{}%]++|\\\\)++")
_VERBATIM = re.compile(
    r"\\begin\s*\{(?P<name>[BL]?[vV]erbatim\*?|lstlisting|minted|alltt|comment|filecontents\*?)\}"
)
_VERB = re.compile(r"\\(?:verb\*?|lstinline)([^A-Za-z\s{\[])(?P<text>.*?)\1|\\url\{[^{}\n]*\}")
_KINDS = {"macro": "macro", "brace_open": "{", "brace_close": "}"}
_LONGEST_OPTION = 200


class Token(NamedTuple):
    # "text", "macro", "{", "}" or "verbatim"; after expansion also "begin", "end" and "unread".
    kind: str
    text: str
    file: str
    line: int
    # The macros from whose bodies it came.
    within: tuple[str, ...] = ()

    def saying(self, text: str, kind: str = "text") -> Token:
        return Token(kind, text, self.file, self.line, self.within)

    def after(self, length: int) -> Token:
        """The rest of a text."""
        lines = self.text.count("\n", 0, length)
        return self._replace(text=self.text[length:], line=self.line + lines)


def tokens_of(region: Region) -> Iterator[Token]:
    """Without comments."""
    source, position, line_of = region.text, 0, LineCounter(region.text)
    walker = LatexWalker(source, latex_context=LatexContextDb())
    state = walker.make_parsing_state()
    while position < len(source):
        line = region.line + line_of(position) - 1
        if plain := _PLAIN.match(source, position):
            kind, text, position = "text", plain[0], plain.end()
        elif verb := _VERB.match(source, position):
            kind, text, position = "text", verb["text"] or "", verb.end()
        elif begin := _VERBATIM.match(source, position):
            end = f"\\end{{{begin['name']}}}"
            stop = source.find(end, position) % (len(source) + 1)
            kind = "" if begin["name"] == "comment" and stop < len(source) else "verbatim"
            text, position = source[begin.end() : stop], stop + len(end)
        else:
            try:
                token = walker.get_token(position, environments=False, parsing_state=state)
            except LatexWalkerEndOfStream:
                return
            kind, text, position = _KINDS.get(token.tok, ""), token.arg, token.pos + token.len
        if kind:
            yield Token(kind, text, region.file, line)


def text_of(tokens: Iterable[Token]) -> str:
    return "".join("\\" * (token.kind == "macro") + token.text for token in tokens)


class Stream:
    """The tokens that are still to come. A macro's body, or a file, is put in front of them."""

    def __init__(self) -> None:
        self._files: list[tuple[str, Iterator[Token], list[Token]]] = []

    @property
    def files(self) -> list[str]:
        """The files that are open, the outermost first."""
        return [name for name, _, _ in self._files]

    def open(self, region: Region) -> None:
        self._files.append((region.file, tokens_of(region), []))

    def close(self) -> None:
        """Drop the rest of the innermost file."""
        self._files[-1] = (self._files[-1][0], iter(()), [])

    def push(self, tokens: list[Token]) -> None:
        self._files[-1][2].extend(reversed(tokens))

    def next_in_file(self) -> Token | None:
        _, source, pushed = self._files[-1]
        return pushed.pop() if pushed else next(source, None)

    def __iter__(self) -> Iterator[Token]:
        while True:
            if token := self.next_in_file():
                yield token
            elif len(self._files) > 1:
                self._files.pop()
            else:
                return

    def peek(self, past_spaces: bool = True) -> Token | None:
        while token := self.next_in_file():
            if token.kind == "text" and past_spaces:
                token = token.after(len(token.text) - len(token.text.lstrip()))
            if token.text or token.kind != "text":
                self.push([token])
                break
        return token

    def take(self, pattern: str) -> str:
        """The start of the next text, if it matches."""
        token = self.peek()
        if not token or token.kind != "text" or not (match := re.match(pattern, token.text)):
            return ""
        self.next_in_file()
        self.push([token.after(match.end())])
        return match[0]

    def argument(self) -> list[Token]:
        """A group without its braces, or one token."""
        first = self.peek()
        if not first or first.kind == "}":
            return []
        if first.kind == "text":
            return [first.saying(self.take(r"[^&\\]"))]
        tokens, depth = [], 0
        while token := self.next_in_file():
            tokens.append(token)
            depth += (token.kind == "{") - (token.kind == "}")
            if not depth:
                return tokens[1:-1] if first.kind == "{" else tokens
        unclosed = "A { is never closed, so the rest of the file is not read."
        self.push([first.saying(unclosed, "unread")])
        return []

    def option(self) -> list[Token] | None:
        """What stands in square brackets, if they come next."""
        first = self.peek()
        if not first or first.kind != "text" or not first.text.startswith("["):
            return None
        tokens: list[Token] = []
        depth = 0
        while len(tokens) < _LONGEST_OPTION and (token := self.next_in_file()):
            depth += (token.kind == "{") - (token.kind == "}")
            if token.kind == "text" and not depth and (stop := token.text.find("]")) >= 0:
                self.push([token.after(stop + 1)])
                tokens.append(token.saying(token.text[:stop]))
                return [tokens[0].after(1), *tokens[1:]]
            tokens.append(token)
        self.push(tokens)
        return None
