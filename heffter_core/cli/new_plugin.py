"""`heffter new-plugin`: a working plugin to start from."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from heffter_core.cli import console, options


@click.command("new-plugin", short_help="Write a working plugin and its test, to be overwritten.")
@click.argument("name")
@options.flag("--package", "Make it an installable package, in a new folder.")
@options.plugins
def new_plugin(name: str, package: bool, **given: Any) -> None:
    """Write a small true construction called NAME, and its test. No file is overwritten."""
    from heffter_core.cli.scaffold import scaffold

    console.emit(scaffold(name, package, Path(), options.registry_of(given)))
