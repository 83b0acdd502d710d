"""Compiling LaTeX, for the tests of what heffter writes."""

import re
import subprocess

from helpers import tool


def compile_latex(folder, parts, preamble=r"\documentclass{article}"):
    """Write a.tex and set it. Fails on an error, and on anything that does not fit the page."""
    body = "\n\\clearpage\n".join(parts)
    assert body.isascii()
    (folder / "a.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}")
    command = [tool("pdflatex"), "-draftmode", "-halt-on-error", "-interaction=nonstopmode", "a"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-2000:]
    log = (folder / "a.log").read_text(errors="replace")
    assert re.findall(r"(?:Overfull|Float too large|Missing character).*\n.*", log) == []
