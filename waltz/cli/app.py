"""The commands, and the ways in which one ends."""

import os
import sys

import click

from waltz.cli.catalog import catalog
from waltz.cli.check import check
from waltz.cli.console import FAILED, INTERRUPTED, PIPE_CLOSED, complain, describe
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


class Commands(click.Group):
    """Any failure of a command is one line and exit status 2. Click's own 1 would say "impossible"."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except click.exceptions.Exit:
            raise
        except click.UsageError as error:
            complain(f"{error.format_message()} See {(error.ctx or ctx).command_path} --help.")
            sys.exit(FAILED)
        except KeyboardInterrupt:
            sys.exit(INTERRUPTED)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes again on exit
            sys.exit(PIPE_CLOSED)
        except Exception as error:
            complain(describe(error))
            sys.exit(FAILED)


@click.group(
    "waltz",
    Commands,
    commands=[label, trace, check, model, generate, catalog],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=EPILOG,
)
@click.version_option(package_name="waltz-labeler", message="waltz %(version)s")
def app() -> None:
    """Label the lines of a drawing of polyhedra as convex, concave or occluding, by Waltz filtering."""
