"""Writes results.md from the registry. Run `python docs/generate.py` after changing a plugin."""

import re
from collections.abc import Iterator
from pathlib import Path

from heffter_core import load_registry
from heffter_core.auditing.catalogue import Catalogue, needs
from heffter_core.registry.plugin import Plugin

PAGE = Path(__file__).with_name("results.md")
HEAD = """\
# Catalogue of results

Generated from the registry by `python docs/generate.py`; `heffter show NAME` gives the same.
[How far these can be trusted](mathematics.md#how-far-the-results-can-be-trusted) says over
which range they were checked. Throughout, d = gcd(s,k).

## The paper's numbers

| Result | Plugin | File |
|---|---|---|"""
SECTIONS = {
    "paper": "Stated in the paper",
    "cited": "Cited by the paper, or known before",
    "extended": "Beyond the paper",
}


def plain(text: str) -> str:
    return re.sub(r"([_*<|\[])", r"\\\1", text)


def link(plugin: Plugin) -> str:
    return f"[{plain(plugin.owner)}](../{plugin.owner})"


def entry(catalogue: Catalogue, plugin: Plugin) -> Iterator[str]:
    verb = "Excludes" if plugin.sort == "obstruction" else "Gives"
    cited = f" ({', '.join(plugin.cite)})" if plugin.cite else ""
    yield f"\n### {plugin.name}\n\n{plain(' '.join(plugin.paragraphs))}\n"
    smallest = plain(str(catalogue.example(plugin)))
    yield f"- {verb} `{plugin.gives.text}` when `{plugin.when.text}`. Smallest: {smallest}."
    if plugin.ingredients:
        yield f"- Needs {'; '.join(f'`{need}`' for need in needs(plugin))}."
    yield f"- Source: {plugin.source}{cited}. In {link(plugin)}."


def lines() -> Iterator[str]:
    registry = load_registry(without="external")
    catalogue, plugins = Catalogue(registry), registry.plugins.values()
    yield HEAD
    numbered = [plugin for plugin in plugins if plugin.numbers]
    for plugin in sorted(numbered, key=lambda p: [*map(int, re.findall(r"\d+", p.source))]):
        yield f"| {plugin.source} | `{plugin.name}` | {link(plugin)} |"
    for origin, title in SECTIONS.items():
        yield f"\n## {title}"
        for plugin in plugins:
            if plugin.origin == origin:
                yield from entry(catalogue, plugin)
    yield "\n## References\n"
    yield from (f"- **{key}**: {text}." for key, text in registry.references.items())


def page() -> str:
    return "\n".join(lines()) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
