"""What the commands of LaTeX and its usual packages do to the text of a cell."""

from __future__ import annotations

from functools import cache
from typing import Any

from heffter_core.reading.containers.tex_tokens import Stream


def _signatures(**names: str) -> dict[str, str]:
    return {
        name: signature.strip("_") for signature, text in names.items() for name in text.split()
    }


# A signature lists the arguments that are dropped: m is mandatory, o is in square brackets,
# p in parentheses, and s is a star.
TABLES = _signatures(
    om="array tabular longtable tblr longtblr NiceArray NiceTabular blockarray block subarray",
    mom="tabular* tabularx tabulary xltabular",
    o="matrix* pmatrix* bmatrix* Bmatrix* vmatrix* Vmatrix*",
    _=" ".join(
        f"{bracket}{name}"
        for bracket in ("", *"pbBvV")
        for name in ("matrix", "smallmatrix", "NiceMatrix")
    ),
)
DRESSING = _signatures(
    _="""hline hdashline mathbf textbf bf bfseries boldsymbol bm pmb boldmath mathit textit it emph
    mathrm textrm rm text mbox hbox mathsf textsf mathtt texttt underline boxed fbox ensuremath
    small footnotesize scriptsize tiny normalsize large Large scriptstyle textstyle displaystyle
    strut mathstrut hfill hfil hss centering num omit relax protect xspace llap rlap mathllap
    mathclap noindent left right big Big bigg Bigg endarray endtabular nonumber notag item ! /
    ignorespaces unskip""",
    o="toprule midrule bottomrule addlinespace",
    oo="makebox framebox",
    m="""cline cdashline hhline noalign phantom hphantom vphantom label ref eqref raisebox
    Xhline""",
    om="""cellcolor rowcolor color textcolor mathcolor colorbox arrayrulecolor cite parbox array
    tabular documentclass includegraphics rotatebox bibitem""",
    mo="scalebox",
    opm="cmidrule",
    sm="hspace vspace tag",
    mm="setlength setcounter fontsize fcolorbox",
    omm="rule multirow",
    smm="resizebox",
    mmm="specialrule definecolor",
)
ROW_ENDS = {"cr", "crcr", "tabularnewline"}
# Neither an & nor a space that is printed may part cells.
_SYMBOLS = {"&": "＆", "textminus": "-", "Box": "□", "checkmark": "✓", "\n": " ", "%": "%"}


def drop_arguments(stream: Stream, signature: str) -> None:
    for letter in signature:
        if letter == "m":
            stream.argument()
        elif letter == "o":
            stream.option()
        else:
            stream.take(r"\*" if letter == "s" else r"\(\w*\)")


@cache
def symbol(name: str) -> str | None:
    """What a command without arguments prints, if pylatexenc knows."""
    known = _symbol_table().get_macro_spec(name)
    printed = _SYMBOLS.get(name, known and known.simplify_repl)
    return (
        printed if isinstance(printed, str) and (name in _SYMBOLS or "%" not in printed) else None
    )


@cache
def _symbol_table() -> Any:
    from pylatexenc.latex2text import get_default_latex_context_db

    return get_default_latex_context_db()
