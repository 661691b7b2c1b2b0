"""The commands, and the ways in which one ends."""

import os
import sys
from collections.abc import Callable
from functools import wraps
from typing import Annotated

import typer

from waltz.cli.catalog import catalog
from waltz.cli.check import check
from waltz.cli.console import FAILED, PIPE_CLOSED, complain, describe, say
from waltz.cli.generate import generate
from waltz.cli.label import label
from waltz.cli.model import model
from waltz.cli.trace import trace

EPILOG = """\b
Try:
  waltz label cube.png
  waltz trace cube.png -o steps.html
  waltz COMMAND --help

\b
Exit status: 0 success, 1 an impossible figure or a wrong answer, 2 anything else.
"""

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,  # Rich's help takes longer to import than all the rest
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=EPILOG,
)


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


def _exits_cleanly(command: Callable[..., None]) -> Callable[..., None]:
    """Make any failure of a command one line and exit status 2, and a closed pipe a silent end."""

    @wraps(command)
    def guarded(**arguments: object) -> None:
        try:
            command(**arguments)
        except typer.Exit:
            raise
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes again on exit
            raise typer.Exit(PIPE_CLOSED) from None
        except Exception as error:  # left alone it would exit 1, which says that the figure is impossible
            complain(describe(error))
            raise typer.Exit(FAILED) from None

    return guarded


for command in (label, trace, check, model, generate, catalog):
    app.command()(_exits_cleanly(command))
