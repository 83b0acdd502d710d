"""Reading the tables of a LaTeX file. Dressing is dropped; mathematics stays text."""

from __future__ import annotations

import re
from collections.abc import Iterator

from heffter_core.foundation.errors import BadInput
from heffter_core.reading.sheets import LineCounter, Sheet, sheet_of

MAX_DEPTH = 12
_LONGEST_CELL = 2_000

# Each environment with the number of its arguments.
_ENVIRONMENTS = {"array": 1, "tabular": 1, "longtable": 1, "tblr": 1, "tabular*": 2, "tabularx": 2}
_ENVIRONMENTS |= {"NiceArray": 1, "NiceTabular": 1}
_TABLE = "|".join(map(re.escape, _ENVIRONMENTS)) + r"|[pbBvV]?(?:small|Nice)?[mM]atrix\*?"
_BOUNDARY = re.compile(rf"\\(begin|end)\s*\{{({_TABLE})\}}")
_COMMENT = re.compile(r"\\[\\%]|%[^\n]*")
_UNREAD = re.compile(r"\\(begin|end)\{(?:verbatim|comment|lstlisting)\}")
_DEFINITION = re.compile(
    r"\\(?:def|(?:re)?newcommand\*?|providecommand)\s*\{?\\([A-Za-z]+)\}?\s*(\[1\]|#1)?\s*(?=\{)"
)
_ROW_END = re.compile(r"\\\\\*?(?:\[[^\]\n]{0,30}\])?|\\(?:cr|tabularnewline)(?![A-Za-z])")
_COMMAND = re.compile(r"\\([A-Za-z]+)\*?\s*")
_OPTION = re.compile(r"\s*(?:\[[^\]\n]{0,60}\]|\([lr]{1,2}\))")

# Commands that only dress a cell, by the number of arguments that go with them.
_DRESSING_BY_ARGUMENTS = (
    """hline toprule midrule bottomrule hdashline addlinespace endhead endfirsthead quad qquad
    mathbf textbf bf bfseries boldsymbol bm pmb boldmath mathit textit it emph mathrm textrm rm
    text mbox mathsf textsf mathtt texttt underline boxed fbox ensuremath small footnotesize
    scriptsize tiny scriptstyle displaystyle strut hfill centering num""",
    """cline cmidrule hhline noalign cellcolor rowcolor color textcolor mathcolor colorbox
    arrayrulecolor phantom hphantom vphantom hspace vspace caption label""",
    "rule",
)
_DRESSING = {
    name: count for count, names in enumerate(_DRESSING_BY_ARGUMENTS) for name in names.split()
}
_SYMBOLS = {"cdot": ".", "bullet": ".", "textminus": "-", "textendash": "-", "textemdash": "-"}
# Before a number these change its meaning, so they are never taken for dressing.
_MATHEMATICS = {"pm", "mp", "sqrt", "overline", "bar", "hat", "tilde", "frac", "times", "neg"}
_STRANGER = re.compile(r"\\([A-Za-z]+)\s*(-?\s*\d+)")


def looks_like_latex(text: str) -> bool:
    return "\\begin{" in text or "\\documentclass" in text or ("&" in text and "\\\\" in text)


def read_latex(text: str) -> Iterator[Sheet]:
    text = _without_unread(_COMMENT.sub(lambda match: match[0] * (match[0][0] != "%"), text))
    cleaner = _Cleaner(text)
    if "\\begin{" not in text and "\\documentclass" not in text:
        yield cleaner.sheet(text, 1)
    line_of = LineCounter(text)
    # For each open table its \begin, and whether it holds another.
    stack: list[tuple[re.Match[str], bool]] = []
    for match in _BOUNDARY.finditer(text):
        if match[1] == "begin":
            stack = [*((outer, True) for outer, _ in stack), (match, False)]
            if len(stack) > MAX_DEPTH:
                raise BadInput(f"Tables are nested more than {MAX_DEPTH} deep, the limit.")
        elif stack:
            begin, is_frame = stack.pop()
            _, start = _arguments(text, begin.end(), _ENVIRONMENTS.get(begin[2], 0), begin[2])
            body = "" if is_frame else text[start : match.start()]
            yield cleaner.sheet(body, line_of(begin.start()))
    if stack:
        begin = stack[0][0]
        raise BadInput(f"The {begin[2]} in line {line_of(begin.start())} has no \\end.")


def _without_unread(text: str) -> str:
    parts = _UNREAD.split(text)
    pieces = zip(["end", *parts[1::2]], parts[::2], strict=True)
    return "".join(piece if mark == "end" else "\n" * piece.count("\n") for mark, piece in pieces)


def _arguments(text: str, position: int, count: int, name: str = "") -> tuple[list[str], int]:
    """The next arguments in braces, past any options, and where they end."""
    arguments = []
    while (count or name.endswith(("rule", "space", "*"))) and (
        option := _OPTION.match(text, position)
    ):
        position = option.end()
    for _ in range(count):
        rest = text[position : position + _LONGEST_CELL]
        depth = 0
        if not rest.lstrip().startswith("{"):
            break
        for brace in re.finditer(r"[{}]", rest):
            depth += 1 if brace[0] == "{" else -1
            if not depth:
                arguments.append(rest[rest.index("{") + 1 : brace.start()])
                position += brace.end()
                break
    return arguments, position


class _Cleaner:
    """Knows the manuscript's own short macros, such as one that shades a cell."""

    def __init__(self, text: str) -> None:
        self.macros = {
            match[1]: (int(bool(match[2])), bodies[0])
            for match in _DEFINITION.finditer(text)
            if (bodies := _arguments(text, match.end(), 1)[0])
        }
        self.strangers: set[str] = set()

    def sheet(self, body: str, line: int) -> Sheet:
        self.strangers = set()
        rows = [
            [text for cell in re.split(r"(?<!\\)&", row) for text in self.cells(cell)]
            for row in _ROW_END.split(body)
        ]
        sheet = sheet_of((row for row in rows if row != [""]), line)
        names = sorted(self.strangers)
        return sheet.noting(*(f"The undefined \\{name} is taken for dressing." for name in names))

    def cells(self, text: str) -> list[str]:
        """The text of a cell, followed by a blank for each further column that it spans."""
        if "\\" not in text and "{" not in text:
            return [text.replace("~", " ").strip().replace("$", "")]
        span, position = 1, 0
        for _ in range(100):  # a macro may be defined by itself
            match = _COMMAND.search(text, position)
            if not match or len(text) > _LONGEST_CELL:
                break
            name = match[1]
            count, body = self.macros.get(name, (_DRESSING.get(name, 0), _SYMBOLS.get(name, "")))
            if name == "multicolumn":
                count = 2
            elif name not in self.macros and name not in _DRESSING and name not in _SYMBOLS:
                position = match.end()
                continue
            arguments, end = _arguments(text, match.end(), count, name)
            if name == "multicolumn" and arguments and re.fullmatch(r"[0-9]{1,3}", arguments[0]):
                span = int(arguments[0])
            body = body.replace("#1", "".join(arguments))
            text, position = text[: match.start()] + body + text[end:], match.start()
        text = re.sub(r"(?<=[A-Za-z])\{|(?<=\d)\}\{(?=\d)", " ", text)
        text = re.sub(r"\\[,;:! ()]|[{}$]", "", text).replace("~", " ").strip()
        if (stranger := _STRANGER.fullmatch(text)) and stranger[1] not in _MATHEMATICS:
            self.strangers.add(stranger[1])
            text = stranger[2]
        return [text, *[""] * (span - 1)]
