"""The paper's notation as LaTeX: names, conditions, citations, and prose with formulas in it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator

from heffter_core.model.chain import Chain
from heffter_core.model.kinds import KINDS
from heffter_core.model.spec import Spec, shape, with_article
from heffter_core.planning.wording import listed
from heffter_core.predicates.clauses import Alternatives, Clause, Negation, Predicate, Property
from heffter_core.predicates.tokens import tokenize
from heffter_core.writing.characters import escaped

# Stands for the bars of an absolute value, which are spaced unlike "divides".
_BAR = "\u2758"
_SYMBOLS = {
    "−": "-", "*": r"\cdot ", "|": r"\mid ", "{": r"\{", "}": r"\}", "…": r"\dots ",
    "′": r"^{\prime}", _BAR: "|",
}  # fmt: skip
_FUNCTIONS = ("gcd", "lcm", "max", "min", "floor", "oddpart")
_UPRIGHT = f"(?:{'|'.join([*_FUNCTIONS, *(kind.symbol for kind in KINDS.values())])})(?![a-z])"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹ᵀ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_OPERATORS = r"=≡≢≠<>≤≥+\-−±∓×·/|∣∤→↦∈∉∪∩⊂⊆"
_PIECE = re.compile(
    rf"(?P<script>[_^])(?P<of>\([^()_^]*\)|\{{[^{{}}_^]*\}}|[^\W_]+?(?=[A-Z(]|[\W_]|$))"
    rf"|(?P<small>[{_RAISED}]+|[{_LOWERED}]+)|(?P<upright>{_UPRIGHT})|\d+|."
)
# All that a word may hold, if it is to be set as a formula.
_FORMULA = re.compile(
    rf"(?:[A-Za-zα-ωΓΔΛΣΦΩℓ0-9{_OPERATORS}{_RAISED}{_LOWERED}()\[\]{{}}⌊⌋⌈⌉,;…′_^*])+"
)
# The name of an array with its sizes, such as `H_(ct)(cm, cn; s, k)`.
_NAME = re.compile(rf"\b{_UPRIGHT}(?:_\w+|_\(\w+\))?\([^();]+;[^();]+\)")
_SHORT_WORDS = "am an as at be by do eg go he ie if in is it me my no of on or so to up us we"
_DIGITS_IN_A_ROW = 20


def formula(text: str) -> str:
    """Unicode mathematics, such as `⌊nl/2⌋` or `H_(l+4)(n;l)`, for LaTeX's math mode."""
    text = re.sub(r"floor\(((?:[^()]|\([^()]*\))*)\)", r"⌊\1⌋", text)
    text = re.sub(r"\|([^| ]+)\|", rf"{_BAR}\1{_BAR}", text)
    pieces = [_piece(match) for match in _PIECE.finditer(text) if match[0] != " "]
    for place in reversed(range(1, len(pieces))):
        if pieces[place - 1][0] in "_^" and pieces[place][0] in "_^":
            pieces.insert(place, "{}")  # two scripts in a row would be an error
    return "".join(pieces).strip()


def _piece(match: re.Match[str]) -> str:
    text = match[0]
    if match["script"]:
        inner = match["of"][1:-1] if match["of"][0] in "({" else match["of"]
        return f"{match['script']}{{{formula(inner)}}}"
    if match["small"]:
        return f"{'^' if text[0] in _RAISED else '_'}{{{unicodedata.normalize('NFKC', text)}}}"
    if match["upright"]:
        return rf"\mathrm{{{text}}}"
    if len(text) > _DIGITS_IN_A_ROW:
        return r"\allowbreak ".join(re.findall(r".{1,10}", text)) + r"\allowbreak "
    code = _SYMBOLS.get(text) or escaped(text)
    if inner_match := re.fullmatch(r"\\ensuremath\{(.*)\}", code):
        return inner_match[1] + " " * inner_match[1][-1].isalpha()
    return rf"\mbox{{{code}}}" if "\\" in code and text not in _SYMBOLS else code


def prose(text: str) -> str:
    """A docstring's paragraph. A wrong guess at what is a formula changes only the font."""
    parts = re.split(r"`([^`]+)`", " ".join(text.split()))
    return "".join(
        rf"\texttt{{{escaped(part)}}}" if place % 2 else _sentences(part)
        for place, part in enumerate(parts)
    )


def _sentences(text: str) -> str:
    text = _NAME.sub(lambda name: name[0].replace(" ", ""), text)
    # Words, and what stands between them. A formula is closed at a comma, so that lines break.
    pieces = re.split(r"([,.;:]*(?: |$)|-(?=[a-z]{3}))", text)
    words, gaps = pieces[::2], [*pieces[1::2], ""]
    is_formula = list(map(_is_formula, ["", *words], words, gaps, [*words[1:], ""]))
    result, run = [], ""
    for place, (word, gap) in enumerate(zip(words, gaps, strict=True)):
        if not is_formula[place]:
            result.append(escaped(word) + gap)
        elif gap == " " and is_formula[place + 1]:
            run += f"{word} "
        else:
            result.append(f"${formula(run + word)}${gap}")
            run = ""
    return "".join(result).replace("(mod ", "(mod~")


def _is_formula(previous: str, word: str, gap: str, following: str) -> bool:
    if word in ("a", "A"):  # or else the article
        is_subject = following in ("is", "are", "and", "or", "odd", "even", "times")
        return gap != " " or is_subject or following in set(_OPERATORS)
    if not _FORMULA.fullmatch(word) or word == "I":
        return False
    if _NAME.fullmatch(word) or (previous in set("=≡≠<>≤≥") and len(word) < 4):
        return True
    letters = re.findall(r"[A-Za-z]+", re.sub(_UPRIGHT, " ", word))
    if not re.search(rf"[\dα-ω{_OPERATORS}⌊_]", word):
        return all(len(run) < 3 and run.lower() not in _SHORT_WORDS.split() for run in letters)
    return all(len(run) < 4 for run in letters)


def name_of(spec: Spec) -> str:
    """`an integer $H(12;3)$`, with its article."""
    symbol = rf"\mathrm{{{KINDS[spec.kind].symbol}}}"
    symbol += f"_{{{spec.t}}}" if spec.t > 1 or spec.fold > 1 else ""
    symbol = f"{{}}^{{{spec.fold}}}{symbol}" if spec.fold > 1 else symbol
    return " ".join([*with_article(spec).split()[:-1], f"${symbol}({formula(shape(spec))})$"])


def condition(clause: Clause) -> str:
    """A predicate, such as `k=3, n≡0,1 mod 4`, as the end of a sentence."""
    match clause:
        case Predicate():
            return listed(list(map(_bracketed, clause.clauses)))
        case Alternatives():
            return " or ".join(map(_bracketed, clause.clauses))
        case Negation():
            return f"not ({condition(clause.clause)})"
        case Property():
            return f"the array is {clause.text}"
    code = ""
    for token in tokenize(clause.text)[:-1]:
        written = clause.text[token.start : token.stop]
        code += written if written in ("≡", "≢") else token.value
    if parity := re.fullmatch(r"(.*)(odd|even)", code):
        return f"${formula(parity[1])}$ is {parity[2]}"
    if congruence := re.fullmatch(r"(.*)\(mod(.*)\)", code) or re.fullmatch(r"(.*)mod(.*)", code):
        left = congruence[1].replace("=", "≡").replace("≠", "≢")
        return f"${formula(left)}$~(mod~${formula(congruence[2])}$)"
    return f"${formula(code)}$"


def _bracketed(clause: Clause) -> str:
    is_compound = isinstance(clause, Predicate | Alternatives) and len(clause.clauses) > 1
    return f"({condition(clause)})" if is_compound else condition(clause)


def citation(keys: Iterable[str]) -> str:
    """`~\\cite{…}`, or nothing."""
    joined = ",".join(map(_key, keys))
    return f"~\\cite{{{joined}}}" if joined else ""


def _key(key: str) -> str:
    return re.sub(r"[^A-Za-z0-9:.-]", "-", key)


def cited(step: Chain) -> str:
    """A step by its number or name, with whose it is."""
    name = escaped(step.source)
    if step.origin in ("cited", "extended"):
        name = rf"\texttt{{{escaped(step.plugin)}}} ({name})"
    return name + citation(key for key, _ in step.references)


def bibliography(references: Iterable[tuple[str, str]]) -> Iterator[str]:
    """The `\\bibitem` lines for pairs of a key and its text, as comments."""
    known = {key: text for key, text in references if text}
    if known:
        yield "% For the bibliography:"
    for key, text in known.items():
        yield rf"% \bibitem{{{_key(key)}}} {full_stop(escaped(text))}"


def full_stop(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."
