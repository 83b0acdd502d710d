"""The arguments and options that several commands share."""

from __future__ import annotations

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from heffter_core.cli import console
from heffter_core.model.kinds import KINDS
from heffter_core.model.spec import MAX_DIGITS, Family, Spec
from heffter_core.planning.planner import Planner
from heffter_core.registry.loading import load_registry
from heffter_core.registry.registry import Registry

Options = dict[str, Any]
Decorator = Callable[[Any], Any]


class _Positive(click.ParamType):  # type: ignore[type-arg]  # generic only in newer click
    name = "integer"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        text = str(value).strip()
        if len(text) > MAX_DIGITS:
            self.fail(f"the limit is {MAX_DIGITS} digits.", param, ctx)
        if not re.fullmatch(r"\+?[0-9]+(_[0-9]+)*", text) or not int(text):
            self.fail(f"{text!r} is not a positive whole number, written in digits.", param, ctx)
        return int(text)


POSITIVE = _Positive()
FILE = click.Path(path_type=Path, readable=False)


def _all(*decorators: Decorator) -> Decorator:
    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def flag(name: str, text: str, *destination: str) -> Decorator:
    return click.option(name, *destination, is_flag=True, help=text)


sizes = _all(*(click.argument(name, type=POSITIVE) for name in "mnsk"))

what = _all(
    click.option(
        "--kind",
        type=click.Choice(list(KINDS), case_sensitive=False),
        help="Heffter array (the default), signed magic array or magic rectangle.",
    ),
    flag("--integer", "Lines sum to 0 in the integers, not only modulo v."),
    flag("--shiftable", "Each line has as many positive as negative entries."),
    flag("--diagonal", "A square filled on consecutive cyclic diagonals."),
    click.option("--relative", "t", type=POSITIVE, metavar="T", help="To a subgroup of order T."),
    click.option("--fold", type=POSITIVE, metavar="L", help="Each value L times, up to sign."),
)

how = _all(
    click.option(
        "--via",
        multiple=True,
        metavar="NAME",
        help="Only chains through one of these: a plugin, the paper's number or an origin.",
    ),
    flag("--no-search", "Closed forms only."),
)

plugins = _all(
    click.option("--plugin", multiple=True, type=FILE, metavar="FILE.py", help="Load a plugin."),
    click.option("--registry", type=FILE, metavar="FILE", help="Add, disable or prefer plugins."),
    click.option("--without", multiple=True, metavar="NAME", help="Leave out these plugins."),
    flag("--strict", "Stop if a plugin does not load."),
)

as_json = flag("--json", "Print JSON.", "as_json")


def registry_of(options: Options) -> Registry:
    registry = load_registry(
        plugins=options["plugin"],
        registry=options["registry"],
        without=options["without"],
        strict=options["strict"],
    )
    for problem in registry.problems:
        console.complain(problem, "Warning: ")
    return registry


def planner_of(options: Options) -> Planner:
    return Planner.of(registry_of(options), options["via"], not options["no_search"])


def family_of(options: Options) -> Family:
    given = ("kind", "t", "fold", "integer", "shiftable", "diagonal")
    return Family(**{name: options[name] for name in given if options[name]})


def spec_of(options: Options) -> Spec:
    return family_of(options).spec(*(options[name] for name in "mnsk"))
