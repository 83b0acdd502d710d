"""Cutting a text into regions, as Markdown, as LaTeX, or not at all."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

import attrs

from heffter_core.reading.regions import Omission, Region

_MANUSCRIPT = re.compile(r"^[ \t]*\\(?:documentclass|begin\s*\{document\})", re.M)
_LATEX = re.compile(
    r"\\(?:begin\s*\{|documentclass|(?:input|include|subfile|\w*matrix)\b|cr\b|def\\|newcommand)"
)
_MARKDOWN = re.compile(r"^(?:[ >]*+(?:```|~~~|<!--)|[ |:]*+-{3,}+:? *+\|)", re.M)
_COMMAND = re.compile(r"\\[A-Za-z\\]")
_HTML_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.S)


def is_latex(text: str) -> bool:
    return "\\" in text and bool(_LATEX.search(text) or ("&" in text and "\\\\" in text))


def is_markdown(text: str) -> bool:
    """A manuscript may show Markdown in a listing, and Markdown may show one in a fence."""
    has_marks = any(mark in text for mark in ("```", "~~~", "--"))
    mark = _MARKDOWN.search(text) if has_marks else None
    return bool(mark and not _MANUSCRIPT.search(text, 0, mark.start()))


def text_regions(region: Region, folder: Path | None) -> Iterator[Region | Omission]:
    """A text that is no Markdown."""
    return _latex_regions(region, folder) if is_latex(region.text) else iter([region])


def _latex_regions(region: Region, folder: Path | None) -> Iterator[Region | Omission]:
    from heffter_core.reading.containers.latex import latex_regions

    return latex_regions(region, folder)


def markdown_regions(region: Region, folder: Path | None) -> Iterator[Region | Omission]:
    """Each fence, the paragraphs that hold LaTeX, and all other lines. Comments are dead.

    Tables stay among the lines: the parser would drop the cells of a row that is too long.
    """
    if not _COMMAND.search(region.text) and not any(
        m in region.text for m in ("```", "~~~", "<!--")
    ):
        yield region
        return
    from markdown_it import MarkdownIt

    lines = region.text.split("\n")
    formulas = [""] * len(lines)
    for block in MarkdownIt("commonmark").disable("inline").parse(region.text):
        if not block.map or block.type not in ("fence", "html_block", "inline", "code_block"):
            continue
        start, stop = block.map
        text = "\n".join(lines[start:stop])
        if block.type == "fence":
            code = attrs.evolve(region, text=block.content, line=region.line + start + 1)
            yield from text_regions(code, folder)
            text = "\n" * (stop - start - 1)
        elif block.type == "html_block" and "-->" in text:
            text = _HTML_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
        if _COMMAND.search(text) or " & " in text:
            # After a digit, % is a percent sign.
            formulas[start:stop] = re.sub(r"(?m)(?<=\d)%|^[ >]*>", " ", text).split("\n")
            text = "\n" * (stop - start - 1)
        lines[start:stop] = text.split("\n")
    yield from _latex_regions(attrs.evolve(region, text="\n".join(formulas)), folder)
    yield attrs.evolve(region, text="\n".join(lines))
