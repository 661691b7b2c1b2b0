"""waltz check: mark a student's answer."""

import click

from waltz.cli import console
from waltz.cli.options import Reading, reads_drawing


@click.command()
@click.argument("source", metavar="DRAWING")
@click.argument("answer")
@reads_drawing
def check(source: str, answer: str, reading: Reading) -> None:
    """Mark an answer, and say where it goes wrong.

    DRAWING is an image, or a graph as JSON. ANSWER is a result as JSON, or a text file with a row for each
    line of the drawing, in either direction:

    \b
      A-B convex     or  A-B +
      B-C concave    or  B-C -
      C-D occluding  or  C-D >   (the arrow points from C to D)

    Any valid labeling is correct. The exit status is 0 if the answer is one, 1 if it is not, and 2 if it
    cannot be read.
    """
    from pathlib import Path

    import waltz

    report = waltz.check(source, Path(answer), **reading)
    console.say(*str(report).split("\n"))
    if not report.correct:
        raise SystemExit(console.NO)
