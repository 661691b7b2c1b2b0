"""`python -m csp` is the `csp` command."""

from csp.cli import main

main()
