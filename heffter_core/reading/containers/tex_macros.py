"""The author's own macros and environments: reading their definitions, and applying them."""

from __future__ import annotations

import re
from typing import NamedTuple

from heffter_core.reading.containers.tex_tokens import Stream, Token, text_of
from heffter_core.reading.resemblance import is_varied, numbers_in

_PARAMETER = re.compile(r"(#+\d)")
_STYLES = {
    **dict.fromkeys(["def", "gdef", "edef", "xdef"], "def"),
    **dict.fromkeys(["newcommand", "renewcommand", "DeclareRobustCommand"], "command"),
    **dict.fromkeys(["newenvironment", "renewenvironment"], "environment"),
    **dict.fromkeys(["NewDocumentCommand", "RenewDocumentCommand"], "document"),
    **{name: name for name in ("providecommand", "let", "newcolumntype")},
}


class Macro(NamedTuple):
    body: list[Token]
    arity: int = 0
    # Of the first argument, if that is optional.
    default: list[Token] | None = None
    # Then its text keeps the lines of the definition. Any other takes the line of the call.
    holds_entries: bool = False

    def applied(self, call: Token, name: str, stream: Stream) -> list[Token]:
        arguments = []
        if self.default is not None:
            option = stream.option()
            arguments.append(self.default if option is None else option)
        arguments += [stream.argument() for _ in range(self.arity - len(arguments))]
        tokens, within = [], (*call.within, name)
        for token in self.body:
            if token.kind == "parameter":
                tokens += arguments[int(token.text) - 1]
            elif self.holds_entries:
                tokens.append(token._replace(within=within))
            else:
                text = token.text.replace("\n", " ")
                tokens.append(Token(token.kind, text, call.file, call.line, within))
        return tokens


def _macro(body: list[Token], arity: int = 0, default: list[Token] | None = None) -> Macro:
    tokens = []
    for token in body:
        if token.kind != "text" or "#" not in token.text:
            tokens.append(token)
            continue
        for piece in _PARAMETER.split(token.text):
            is_mark = _PARAMETER.fullmatch(piece)
            if is_mark and len(piece) == 2 and 0 < int(piece[1]) <= arity:
                tokens.append(token.saying(piece[1], "parameter"))
            else:
                tokens.append(token.saying(piece[1:] if is_mark else piece))
    entries = numbers_in(" ".join(token.text for token in tokens if token.kind == "text"))
    return Macro(tokens, arity, default, is_varied(entries))


class Macros(dict[str, Macro]):
    """By name. The two halves of an environment are named `begin NAME` and `end NAME`."""

    def __init__(self) -> None:
        super().__init__()
        # Those with entries that have not been applied, by their identity.
        self.unused: dict[int, Macro] = {}

    def define(self, command: str, stream: Stream) -> bool:
        """Read a definition, if the command starts one."""
        style = _STYLES.get(command)
        if not style:
            return False
        stream.take(r"\*")
        name = text_of(stream.argument()).strip().removeprefix("\\")
        if inner := stream.take("@[A-Za-z@]*"):
            name += inner
        if style == "let":
            stream.take("=")
            meaning = stream.argument()
            self[name] = self.get(text_of(meaning)[1:]) or Macro([_fixed(t) for t in meaning])
            return True
        arity, default = _parameters(style, stream)
        macro = _macro(stream.argument(), arity or 0, default)
        if macro.holds_entries:
            self.unused[id(macro)] = macro
        if style == "environment":
            self[f"begin {name}"], self[f"end {name}"] = macro, _macro(stream.argument())
        elif arity is None:
            self.pop(name, None)
        elif style != "newcolumntype" and (style != "providecommand" or name not in self):
            self[name] = macro
        return True


def _fixed(token: Token) -> Token:
    r"""`\let` keeps the meaning that a command has, whatever is defined later."""
    return token.saying(token.text, "primitive") if token.kind == "macro" else token


def _parameters(style: str, stream: Stream) -> tuple[int | None, list[Token] | None]:
    """How many, or None if they are delimited in a way of their own; and the first's default."""
    if style == "document":
        signature = text_of(stream.argument()).replace(" ", "")
        return len(signature) if re.fullmatch("m{0,9}", signature) else None, None
    if style == "def":
        text = ""
        while (token := stream.peek()) and token.kind != "{":
            text += text_of([token]).strip()
            stream.next_in_file()
        return len(text) // 2 if "#1#2#3#4#5#6#7#8#9".startswith(text) else None, None
    count = text_of(stream.option() or []).strip()
    return (int(count), stream.option()) if re.fullmatch("[1-9]", count) else (0, None)
