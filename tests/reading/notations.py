"""An array in many notations, of which heffter reads some, and documents to put them in."""

import json
import pprint

import numpy as np


def grid(rows, between=" ", empty=".", cell="{}", line="{}", end="\n"):
    def text(x):
        return empty if x is None else cell.format(x)

    lines = (line.format(between.join(map(text, row)), i + 1) for i, row in enumerate(rows))
    return end.join(lines) + "\n"


def listed(rows, pattern, end="\n"):
    cells = ((i, j, x) for i, row in enumerate(rows, 1) for j, x in enumerate(row, 1))
    return end.join(pattern.format(*cell) for cell in cells if cell[2] is not None) + "\n"


def aligned(rows, line="{}"):
    return grid(rows, "", "    .", "{:5}", line)


def tex_rows(rows, end=" \\\\", **style):
    return grid(rows, " & ", **{"empty": "", "line": "{}" + end, **style})


def tex(rows, environment="array", arguments="{*{9}r}", **style):
    return f"\\begin{{{environment}}}{arguments}\n{tex_rows(rows, **style)}\\end{{{environment}}}\n"


def markdown(rows):
    n = len(rows[0])
    return f"{'| a ' * n}|\n{'|---' * n}|\n{grid(rows, ' | ', '', line='| {} |')}"


def r_matrix(rows, width=3):
    def band(first):
        columns = range(first, min(first + width, len(rows[0])))
        header = "     " + "".join(f"[,{j + 1}]".rjust(6) for j in columns)
        return (
            header
            + "\n"
            + grid([r[first : first + width] for r in rows], "", "    NA", "{:6}", "[{1:02},]{0}")
        )

    return "".join(map(band, range(0, len(rows[0]), width)))


def prefixed(text, prefix):
    return "".join(prefix + line for line in text.splitlines(keepends=True))


def floats(rows):
    return np.array([[np.nan if x is None else x for x in row] for row in rows])


PLAIN = {
    "aligned": aligned,
    "squeezed dots": grid,
    "csv": lambda a: grid(a, ",", ""),
    "semicolons": lambda a: grid(a, ";", ""),
    "tabs": lambda a: grid(a, "\t", "NA"),
    "double spaced": lambda a: aligned(a, "{}\n"),
    "markdown": markdown,
    "python": lambda a: f"A = {a}\n",
    "pprint": lambda a: pprint.pformat(a, width=30) + "\n",
    "json": lambda a: json.dumps(a, indent=1) + "\n",
    "numpy": lambda a: repr(floats(a)) + "\n",
    "rows of lists": lambda a: grid(a, ", ", "None", line="[{}]"),
    "rows of tuples": lambda a: grid(a, ", ", "None", line="({})"),
    "mathematica": lambda a: "{" + grid(a, ", ", "Null", line="{{{}}}", end=", ").strip() + "}\n",
    "matlab": lambda a: "A = [" + grid(a, " ", "NaN", end="; ").strip() + "];\n",
    "pari": lambda a: aligned(a, "[{}]\n"),
    "r": r_matrix,
    "knitr": lambda a: prefixed(r_matrix(a), "## "),
    "reprex": lambda a: prefixed(aligned(a), "#> "),
    "quoted": lambda a: prefixed(markdown(a), "> "),
    "sums after =": lambda a: aligned(a, "{} = 0"),
    "labelled rows": lambda a: aligned(a, "row{1:02} {0}"),
    "sparse display": lambda a: listed(a, "  ({}, {}) -> {}"),
    "triples": lambda a: listed(a, "{},{},{}"),
    "wikitext": lambda a: "{|\n" + grid(a, " || ", "", line="|-\n| {}") + "|}\n",
}
LATEX = {
    "array": tex,
    "tabular": lambda a: tex(a, "tabular", cell="${}$", end=" \\\\ [2pt] \\hline"),
    "pmatrix": lambda a: tex(a, "pmatrix", "", empty="\\square"),
    "plain matrix": lambda a: "\\pmatrix{" + tex_rows(a, "\\cr") + "}\n",
    "unknown environment": lambda a: tex(a, "heffterarray", "{5}{5}", empty="\\blank"),
    "own environment": lambda a: (
        "\\newenvironment{grid}[1][r]{\\left[\\begin{array}{*9#1}}{\\end{array}\\right]}\n"
        + tex(a, "grid", "[c]")
    ),
    "own macros": lambda a: (
        "\\def\\ba{\\begin{array}{*9r}}\\def\\ea{\\end{array}}\\newcommand{\\e}[2][red]{\\color{#1}#2}\n"
        + ("\\ba " + tex_rows(a, cell="\\e{{{}}}") + "\\ea\n")
    ),
    "macro for the array": lambda a: "\\newcommand{\\A}{" + tex(a) + "}\n$\\A$\n",
    "tikz matrix": lambda a: (
        "\\begin{tikzpicture}\\matrix (m) [matrix of math nodes] {\n"
        + tex_rows(a, cell="|[draw]| {}")
        + "};\\end{tikzpicture}\n"
    ),
    "live branch": lambda a: "\\iffalse 1 \\ifx\\a\\b\\fi \\else\n" + tex(a) + "\\fi\n",
    "unknown branch": lambda a: "\\ifdefined\\long\\else\n" + tex(a) + "\\fi\n",
    "verbatim": lambda a: "\\begin{verbatim}\n" + aligned(a) + "\\end{verbatim}\n",
}
UNKNOWN = {
    "html": lambda a: (
        "<table>\n" + grid(a, "", "<td></td>", "<td>{}</td>", "<tr>{}</tr>") + "</table>\n"
    ),
    "html, cell by cell": lambda a: (
        "<table>\n" + listed(a, '  <td class="c">{2}</td>') + "</table>\n"
    ),
    "yaml": lambda a: grid(a, "\n  - ", "~", line="- - {}"),
    "slashes": lambda a: grid(a, "/"),
    "colons": lambda a: grid(a, " : "),
    "lisp": lambda a: "#2A(" + grid(a, " ", "nil", line="(row {})", end=" ").strip() + ")\n",
    "flat": lambda a: "matrix(ZZ, [" + listed(a, "{2}", ", ").strip() + "])\n",
    "one to a line": lambda a: listed(a, "{2}"),
    "assignments": lambda a: listed(a, "x[{},{}] = {}"),
    "facts": lambda a: listed(a, "cell({},{},{}).", " "),
    "dictionary": lambda a: "{" + listed(a, "({}, {}): {}", ", ").strip() + "}\n",
    "records": lambda a: listed(a, '{{"row": {}, "column": {}, "value": {}}}'),
    "sentences": lambda a: listed(a, "The entry that stands in row {} and column {} is {}."),
    "named rows": lambda a: grid(a, ", ", line="The entries of row {1}: {0}"),
    "terminated rows": lambda a: grid(a, " ", line="{};"),
    "calls": lambda a: "rbind(" + grid(a, ", ", "NA", line="c({})", end=",\n").strip() + ")\n",
    "residues": lambda a: "[" + grid(a, ", ", "0", "Mod({}, 73)", end="; ").strip() + "]\n",
    "typst": lambda a: "$ mat(" + grid(a, ", ", "", end="; ").strip() + ") $\n",
    "tikz nodes": lambda a: listed(a, "\\node[draw, minimum size=1cm] at ({1},-{0}) {{${2}$}};"),
    "picture": lambda a: listed(a, "\\put({0}0,{1}0){{\\makebox(0,0){{{2}}}}}"),
    "row macros": lambda a: grid(a, "", "{}", "{{{}}}", "\\row{}"),
    "cell macros": lambda a: listed(a, "\\cell{{{}}}{{{}}}{{{}}}"),
    "bars for signs": lambda a: tex(
        [[x and (f"\\bar{{{-x}}}" if x < 0 else x) for x in r] for r in a]
    ),
    "indexed cells": lambda a: tex(a, cell="{}_{{a}}"),
    "quads": lambda a: grid(a, " \\quad ", "\\cdot", line="{} \\\\"),
    "equations": lambda a: (
        "\\begin{align}\n" + grid(a, ", ", "-", line="R_{1} &= ({0}) \\\\") + "\\end{align}\n"
    ),
}


def notebook(*outputs):
    def cell(text):
        output = {"output_type": "stream", "name": "stdout", "text": text.splitlines(True)}
        return {"cell_type": "code", "source": ["solve()"], "outputs": [output]}

    return json.dumps({"cells": list(map(cell, outputs)), "nbformat": 4}, indent=1)


PROSE = "\nThe following array was found by the method of the last section.\n\n"
# Each takes the texts of two tables.
DOCUMENTS = {
    "text": lambda a, b: a + PROSE + b,
    "text with no prose": lambda a, b: a + "\n" + b,
    "markdown": lambda a, b: f"# Notes\n\n{a}{PROSE}{b}\n```\nsolve()\n```\n",
    "fences": lambda a, b: f"```\n{a}```\n{PROSE}~~~text\n{b}~~~\n",
    "notebook": notebook,
    "latex": lambda a, b: (
        f"\\documentclass{{article}}\n\\begin{{document}}\n{a}{PROSE}{b}\\end{{document}}\n"
    ),
}
