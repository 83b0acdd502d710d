"""The live text of a LaTeX source: macros applied, files pulled in, and dead branches dropped.

Where TeX's choice cannot be known, as at `\\ifx`, both branches stay live.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.containers import tex_commands as commands
from heffter_core.reading.containers.includes import included
from heffter_core.reading.containers.tex_macros import Macro, Macros
from heffter_core.reading.containers.tex_tokens import Stream, Token, text_of
from heffter_core.reading.regions import Region

# With the number of arguments that make up the path.
_SOURCES = {"input": 1, "include": 1, "subfile": 1, "InputIfFileExists": 1, "includestandalone": 1}
_SOURCES |= {"import": 2, "subimport": 2, "inputfrom": 2, "subinputfrom": 2}
_LISTINGS = {"lstinputlisting", "verbatiminput", "VerbatimInput", "inputminted", "csvreader"}
_LISTINGS |= {"csvautotabular", "csvautobooktabular", "pgfplotstabletypesetfile"}
# Expansion may make the text so many times longer. A token counts as some characters more.
_GROWTH, _TOKEN_COST, _ALLOWANCE = 40, 4, 1_000_000


class Expansion:
    def __init__(self, region: Region, folder: Path | None) -> None:
        self._folder = folder
        self._stream = Stream()
        self._macros = Macros()
        self._switches: set[str] = set()
        # For each open conditional, whether it is known that this branch is the live one.
        self._conditions: list[bool] = []
        self._files: set[str] = set()
        self._allowance = _ALLOWANCE
        self._open(region)

    def __iter__(self) -> Iterator[Token]:
        """Tokens in which a command that is left stands as text."""
        yield from self._expanded()
        # An array in a macro counts even if no use of it was seen.
        for macro in list(self._macros.unused.values()):
            if id(macro) in self._macros.unused:
                self._stream.push(macro.applied(macro.body[0], "", self._stream))
                yield from self._expanded()

    def _expanded(self) -> Iterator[Token]:
        for token in self._stream:
            if token.kind not in ("macro", "primitive"):
                yield token
            elif token.kind == "primitive" or not self._applied(token, token.text):
                yield from self._command(token, token.text)

    def _open(self, region: Region) -> None:
        is_new = region.file not in self._files
        self._files.add(region.file)
        self._spend(-_GROWTH * len(region.text) if is_new else len(region.text) + 1_000)
        self._stream.open(region)

    def _spend(self, characters: int) -> None:
        self._allowance -= characters
        if self._allowance < 0:
            raise BadInput(
                f"The macros and included files expand more than {_GROWTH}-fold, the limit."
            )

    def _applied(self, call: Token, name: str) -> bool:
        """A macro is not applied within itself, since the test that would end it is not made."""
        macro = self._macros.get(name)
        if not macro or name in call.within:
            return False
        self._macros.unused.pop(id(macro), None)
        tokens = macro.applied(call, name, self._stream)
        self._spend(sum(len(token.text) + _TOKEN_COST for token in tokens))
        self._stream.push(tokens)
        return True

    def _command(self, token: Token, name: str) -> Iterator[Token]:
        stream = self._stream
        if name in commands.ROW_ENDS:
            yield token.saying("\\\\")
        elif name in commands.DRESSING:
            commands.drop_arguments(stream, commands.DRESSING[name])
        elif name in ("begin", "end"):
            yield from self._environment(token, text_of(stream.argument()).strip())
        elif name == "multicolumn":
            span, _, cell = text_of(stream.argument()), stream.argument(), stream.argument()
            columns = int(span) if re.fullmatch("[0-9]{1,3}", span) else 1
            stream.push([*cell, token.saying("&" * (columns - 1))])
        elif name == "caption":  # in a longtable it is a row of its own
            stream.option()
            stream.push([token.saying("Caption: ")])
        elif name in _SOURCES or name in _LISTINGS:
            yield from self._include(token, name)
        elif name == "usepackage":
            stream.option()
            self._learn_packages(text_of(stream.argument()).split(","))
        elif name == "endinput":
            self._end_file()
        elif name in ("else", "fi") or self._is_conditional(name):
            yield from self._conditional(token, name)
        elif not self._macros.define(name, stream) and not self._switch(token, name):
            printed = commands.symbol(name)
            yield token.saying(f"\\{name} " if printed is None else printed)

    def _environment(self, token: Token, name: str) -> Iterator[Token]:
        stream = self._stream
        if self._applied(token, f"{token.text} {name}"):
            return
        yield token.saying(name, token.text)
        if token.text == "end":
            if name == "document":
                self._end_file()
        elif name in commands.TABLES:
            commands.drop_arguments(stream, commands.TABLES[name])
        else:  # what touches an unknown environment's name is its arguments, unless it has rows
            while (brace := stream.peek(past_spaces=False)) and brace.kind == "{":
                group = stream.argument()
                if (
                    re.search(r"&|\\(?!(?:line|text|column)width)", text_of(group))
                    or len(text_of(group)) > 20
                ):
                    stream.push([brace, *group, brace.saying("}", "}")])
                    return

    def _end_file(self) -> None:
        if all(self._conditions):
            self._stream.close()

    def _include(self, token: Token, command: str) -> Iterator[Token]:
        stream = self._stream
        commands.drop_arguments(stream, "som" if command == "inputminted" else "so")
        path = stream.take(r"[^\s&]+") or "/".join(
            self._plain(stream.argument()).removesuffix("/")
            for _ in range(_SOURCES.get(command, 1))
        )
        path = path.strip().strip('"')
        try:
            region = included(path, ".tex" * (command in _SOURCES), stream.files, self._folder)
        except BadInput as error:
            yield token.saying(f"\\{command}{{{path[:200]}}} is not followed: {error}", "unread")
            return
        if command in _SOURCES:
            self._open(region)
        else:
            yield Token("verbatim", region.text, region.file, 1)

    def _plain(self, tokens: list[Token]) -> str:
        """A path, with the macros in it that stand for a folder."""
        macros = [self._macros.get(t.text) if t.kind == "macro" else None for t in tokens]
        return "".join(text_of(m.body if m else [t]) for t, m in zip(tokens, macros, strict=True))

    def _learn_packages(self, names: list[str]) -> None:
        """The definitions in the author's own packages, unless they need TeX's internals."""
        for name in names:
            with suppress(BadInput):
                stream, macros = Stream(), Macros()
                stream.open(
                    included(name.strip() + ".sty", ".sty", self._stream.files, self._folder)
                )
                for token in stream:
                    if token.kind == "macro":
                        macros.define(token.text, stream)
                self._macros.unused |= macros.unused
                self._macros.update(
                    (key, macro) for key, macro in macros.items() if "@" not in text_of(macro.body)
                )

    def _is_conditional(self, name: str) -> bool:
        r"""Whether a `\fi` is to come. `\ifthenelse` and its like take braces instead."""
        if not name.startswith("if") or name == "iff":
            return False
        if name in ("iftrue", "iffalse") or name[2:] in self._switches:
            return True
        if macro := self._macros.get(name):
            return text_of(macro.body) in ("iftrue", "iffalse")
        following = self._stream.peek()
        return not following or following.kind != "{"

    def _switch(self, token: Token, name: str) -> bool:
        r"""`\newif\ifdraft`, and then `\drafttrue` or `\draftfalse`."""
        if name == "newif":
            name = text_of(self._stream.argument())[3:]
            self._switches |= {name} - {""}
            name += "false"
        setting = re.fullmatch("(.+)(true|false)", name)
        if not setting or setting[1] not in self._switches:
            return False
        self._macros[f"if{setting[1]}"] = Macro([token.saying(f"if{setting[2]}", "primitive")])
        if not all(self._conditions):
            del self._macros[f"if{setting[1]}"]
        return True

    def _conditional(self, token: Token, name: str) -> Iterator[Token]:
        is_false = name == "iffalse" or (name == "if" and bool(self._stream.take(r"0(?!\s*0)")))
        if name == "fi":
            del self._conditions[-1:]
        elif name != "else":
            self._conditions.append(is_false or name == "iftrue")
        if is_false or (name == "else" and self._conditions[-1:] == [True]):
            depth = 0
            while dead := self._stream.next_in_file():
                if dead.kind != "macro":
                    continue
                if not depth and (dead.text == "fi" or (is_false and dead.text == "else")):
                    self._stream.push([dead] * (dead.text == "fi"))
                    return
                depth += self._is_conditional(dead.text) - (dead.text == "fi")
            yield token.saying(f"This \\{name} has no \\fi, so the rest is not read.", "unread")
