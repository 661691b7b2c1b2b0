"""The commands, and the ways in which one ends."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from waltz.cli.catalog import catalog
from waltz.cli.check import check
from waltz.cli.console import FAILED, INTERRUPTED, PIPE_CLOSED, complain, describe, drain
from waltz.cli.generate import generate
from waltz.cli.label import label
from waltz.cli.model import model
from waltz.cli.studio import studio
from waltz.cli.trace import trace

EPILOG = """\b
Try:
  waltz label cube.png
  waltz label hw.pdf --split --names printed
  waltz trace cube.png -o steps.html
  waltz COMMAND --help

\b
Exit status: 0 success, 1 an impossible figure or a wrong answer, 2 anything else.
"""


class Commands(click.Group):
    """A group whose commands keep their order, and end as `_endings` says."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _endings(ctx):  # --help and --version print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        with _endings(ctx):
            super().invoke(ctx)


@contextmanager
def _endings(ctx: click.Context) -> Iterator[None]:
    """Any failure is one line and exit status 2. Click's own 1 would say "impossible"."""
    try:
        yield
    except (click.exceptions.Exit, click.exceptions.NoArgsIsHelpError):
        raise
    except click.UsageError as error:
        complain(f"{error.format_message()} See {(error.ctx or ctx).command_path} --help.")
        sys.exit(FAILED)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        drain(sys.stdout)
        sys.exit(PIPE_CLOSED)
    except Exception as error:
        drain(sys.stdout)
        complain(describe(error))
        sys.exit(FAILED)


@click.group(
    "waltz",
    Commands,
    commands=[label, studio, trace, check, model, generate, catalog],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=EPILOG,
)
@click.version_option(package_name="waltz-labeler", message="waltz %(version)s")
def app() -> None:
    """Label the lines of a drawing of polyhedra as convex, concave or occluding, by Waltz filtering."""
