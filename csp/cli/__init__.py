"""The `csp` command."""

from csp.cli.command import main

__all__ = ["main"]
