"""The `waltz` command: arguments, printing and exit status. The work is the public API's.

Each command imports what it needs inside its function, so that `--help` starts at once.
"""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import Annotated

import typer

from waltz.cli.console import exits_cleanly, prepare_streams, say

COMMANDS = ("label", "trace", "check", "model", "generate", "catalog")

# Drawings are small, and a pool of idle math threads costs more to start than it saves.
THREAD_POOLS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")

EPILOG = """\b
Try:
  waltz label cube.png
  waltz trace cube.png -o steps.html
  waltz COMMAND --help

Exit status: 0 success; 1 an impossible figure or a wrong answer; 2 anything else.
"""

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # Rich's help takes longer to import than all the rest
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=EPILOG,
)
for name in COMMANDS:
    if find_spec(f"waltz.cli.{name}"):
        app.command(name)(exits_cleanly(getattr(import_module(f"waltz.cli.{name}"), name)))


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"waltz {version('waltz-labeler')}")
        raise typer.Exit


@app.callback()
def _waltz(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Label the lines of a drawing of polyhedra as convex, concave or occluding, by Waltz filtering."""


def main() -> None:
    """Run the command line."""
    for pool in THREAD_POOLS:
        os.environ.setdefault(pool, "1")
    prepare_streams()
    app(prog_name="waltz")
