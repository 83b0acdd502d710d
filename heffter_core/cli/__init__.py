"""The `heffter` command: one file for each subcommand, which imports its machinery when it runs.

Start with `run` below, for the exit statuses, and then `plan`.
"""

from __future__ import annotations

import gc
import os
import re
import signal
import sys
from typing import NoReturn

import click

from heffter_core.cli import audit, build, check, console, listing, new_plugin, plan, show, verify
from heffter_core.foundation.errors import HeffterError

INTERNAL_ERROR = 70
INTERRUPTED = 130
PIPE_CLOSED = 141
TERMINATED = 143


class _Terminated(BaseException):
    """Not SystemExit, which is blamed on whichever plugin is running."""


def _terminate(*_: object) -> NoReturn:
    raise _Terminated


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # click would exit with 1, which here means "impossible"
            return _pipe_closed()


@click.group(cls=_Group, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="heffter", message="heffter %(version)s")
def heffter() -> None:
    """Does this array exist, by which theorem, and may I have it?

    Heffter arrays, signed magic arrays and magic rectangles. Try `heffter plan 28 16 12 21`.

    Exit status: 0 yes, 1 no, 2 bad usage or unreadable input, 3 undecided.
    """


for _command in (
    plan.plan,
    build.build,
    verify.verify,
    audit.audit,
    listing.list_plugins,
    show.show,
    check.check,
    new_plugin.new_plugin,
):
    heffter.add_command(_command)


def _pipe_closed() -> int:
    # Whatever is still buffered must not fail again when Python exits.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return PIPE_CLOSED


def run(arguments: list[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    try:
        status = heffter.main(arguments, prog_name="heffter", standalone_mode=False)
        sys.stdout.flush()
        return int(status or 0)
    except click.NoSuchOption as error:
        if re.match(r"-\d", error.option_name):
            error = click.UsageError("m, n, s and k must be positive.", error.ctx)  # type: ignore[assignment]
        error.show()
        return error.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except HeffterError as error:
        console.complain(str(error), "Error: " * (error.exit_status == 2))
        return error.exit_status
    except (click.Abort, KeyboardInterrupt):
        console.complain("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        return _pipe_closed()
    except MemoryError:
        console.complain("There is not enough memory. Ask for something smaller.", "Error: ")
        return 2
    except OSError as error:
        console.complain(f"{error.strerror or error}.", "Error: ")
        _pipe_closed()
        return 2


def main() -> NoReturn:
    console.prepare_streams()
    # So that a terminated run removes its unfinished file too.
    signal.signal(signal.SIGTERM, _terminate)
    try:
        status = run()
    except _Terminated:
        status = TERMINATED
    except Exception:
        # Python would exit with 1, which here means "impossible".
        sys.excepthook(*sys.exc_info())
        console.complain("This is a fault in heffter, and no answer. Please report it.")
        status = INTERNAL_ERROR
    gc.freeze()  # spares the collector a last pass over every module
    sys.exit(status)
