"""Writing LaTeX that needs no package: an array as a figure, and a plan as a short proof."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from heffter_core.model.arrays import Array
from heffter_core.model.chain import Chain, title
from heffter_core.model.display import text_rows
from heffter_core.model.kinds import KINDS
from heffter_core.model.spec import Spec, adjectives, shape, with_article
from heffter_core.planning.planner import Plan
from heffter_core.predicates.tokens import tokenize

_SYMBOLS = {
    "≡": r"\equiv ", "≢": r"\not\equiv ", "≠": r"\neq ", "≤": r"\leq ", "≥": r"\geq ",
    "λ": r"\lambda ", "μ": r"\mu ", "ν": r"\nu ", "−": "-", "×": r"\times ", "*": r"\cdot ",
    "|": r"\mid ", "∤": r"\not\mid ", "→": r"\to ", "±": r"\pm ", "<": "<", ">": ">",
}  # fmt: skip
_SPECIALS = {
    **{character: f"\\{character}" for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\^{}",
    "~": r"\~{}",
    "ı": r"{\i}",
    "…": r"\dots{}",
    "–": "--",
    "—": "---",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    "ß": r"{\ss}",
    "ł": r"{\l}",
    "Ł": r"{\L}",
    "ø": r"{\o}",
    "Ø": r"{\O}",
    **{symbol: f"${command.strip()}$" for symbol, command in _SYMBOLS.items() if symbol != "*"},
}
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0306": "u", "\u0308": '"',
    "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
# A font for each greatest number of characters in a row of the array.
_SIZES = ((55, r"\normalsize"), (70, r"\footnotesize"), (85, r"\scriptsize"))


def escaped(text: str) -> str:
    """Any text as ASCII LaTeX that prints it, and does nothing else."""
    return "".join(map(_character, " ".join(text.split())))


def _character(character: str) -> str:
    if character in _SPECIALS:
        return _SPECIALS[character]
    if " " <= character <= "~":
        return character
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"[U+{ord(character):04X}]"


def _named(spec: Spec) -> str:
    symbol = rf"\mathrm{{{KINDS[spec.kind].symbol}}}"
    symbol += f"_{{{spec.t}}}" if spec.t > 1 or spec.fold > 1 else ""
    symbol = f"{{}}^{{{spec.fold}}}{symbol}" if spec.fold > 1 else symbol
    article = with_article(spec).split()[0]
    return " ".join([article, *adjectives(spec), f"${symbol}({shape(spec)})$"])


def _condition(when: str) -> str:
    words = {"or", "not", "odd", "even", "integer", "shiftable", "diagonal"}
    pieces = []
    for token in tokenize(when)[:-1]:
        written = when[token.start : token.stop]
        if token.value in words:
            pieces.append(rf"\ \mathrm{{{token.value}}}\ ")
        elif token.value in ("mod", "gcd", "floor"):
            pieces.append({"mod": r"\bmod ", "gcd": r"\gcd"}.get(token.value, r"\mathrm{floor}"))
        elif token.value == ",":
            pieces.append(r",\allowbreak\ " if when[token.stop :].startswith(" ") else ",")
        else:
            pieces.append(_SYMBOLS.get(written) or _SYMBOLS.get(token.value, token.value))
    return (
        "$" + "".join(pieces).replace(r"\ \ ", r"\ ").replace(r"\ ,", ",").removesuffix(r"\ ") + "$"
    )


def _key(key: str) -> str:
    return re.sub(r"[^A-Za-z0-9:.-]", "-", key)


def _cited(step: Chain) -> str:
    keys = ",".join(_key(key) for key, _ in step.references)
    name = escaped(step.source)
    if step.origin in ("cited", "extended"):
        name = rf"\texttt{{{escaped(title(step))}}} ({name})"
    return f"{name}~\\cite{{{keys}}}" if keys else name


def _bibliography(chain: Chain) -> Iterator[str]:
    references = dict(pair for step in chain.steps() for pair in step.references if pair[1])
    if references:
        yield "% For the bibliography:"
    for key, text in references.items():
        yield rf"% \bibitem{{{_key(key)}}} {escaped(text)}."


def figure(array: Array) -> Iterator[str]:
    widest = max(len(str(value)) for value in (array.values.min(), array.values.max()))
    size = next((size for most, size in _SIZES if array.n * (widest + 1) <= most), None)
    yield r"\begin{figure}[ht]"
    yield rf"\centering\setlength{{\arraycolsep}}{{2pt}}{size or chr(92) + 'tiny'}"
    if not size:
        yield "% Scaled to the line if graphicx is loaded."
        yield r"\providecommand{\resizebox}[3]{#3}\resizebox{\linewidth}{!}{%"
    yield rf"$\begin{{array}}{{|*{{{array.n}}}{{r|}}}} \hline"
    for row in text_rows(array):
        yield " & ".join(row) + r" \\ \hline"
    yield r"\end{array}$" + "}" * (not size)
    spec = array.chain.spec if array.chain else array.spec
    if spec:
        steps = ", ".join(map(_cited, array.chain.steps())) if array.chain else ""
        named = _named(spec)
        yield rf"\caption{{A{named[1:]}{f', by {steps}' if steps else ''}.}}"
    yield r"\end{figure}"
    if array.chain:
        yield from _bibliography(array.chain)


def proof(plan: Plan) -> Iterator[str]:
    """The claim and its proof, from the ingredients upwards. An undecided plan proves nothing."""
    if plan.status == "impossible":
        yield rf"\noindent\textbf{{Claim.}} There is no {_named(plan.spec).split(' ', 1)[1]}."
        yield ""
        yield rf"\noindent\textit{{Proof.}} {escaped(plan.reason or '')}"
    elif plan.status != "constructed" or not plan.chain:
        yield escaped(str(plan))
    else:
        yield rf"\noindent\textbf{{Claim.}} There exists {_named(plan.chain.spec)}."
        yield ""
        yield r"\noindent\textit{Proof.}"
        yield r"In each step $m,n,s,k$ are the parameters of its array, and $d=\gcd(s,k)$."
        yield from _argument(plan.chain)
        yield from _bibliography(plan.chain)


def _argument(step: Chain) -> Iterator[str]:
    for ingredient in step.ingredients:
        yield from _argument(ingredient)
    facts = [_fact(fact) for fact in step.facts.split(", ") if fact]
    sentence = f"By {_cited(step)} {'we then have' if step.ingredients else 'there is'} "
    sentence += _named(step.spec)
    if step.when:
        sentence += f", since {_condition(step.when)}" + f" (here {', '.join(facts)})" * bool(facts)
    yield f"{sentence}."
    if step.origin == "extended":
        yield "(This step goes beyond the paper. Its formula was checked by program, not refereed.)"


def _fact(fact: str) -> str:
    if not re.fullmatch(r"[mnskdtλv\d/+ =≡()-]+", fact):
        return escaped(fact)
    return f"${''.join(_SYMBOLS.get(character, character) for character in fact)}$"
