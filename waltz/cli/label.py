"""`waltz label`: its options."""

from typing import Annotated

from typer import Argument, Exit, Option

from waltz.cli.options import Reading, reads_drawing


@reads_drawing
def label(
    inputs: Annotated[
        list[str],
        Argument(metavar="INPUT", help="Images (SVG and PDF too), graphs in JSON, or folders of images."),
    ],
    reading: Reading,
    output: Annotated[
        str | None,
        Option(
            "-o",
            "--output",
            metavar="PATH",
            help="The picture, as .png, .jpg, .svg or .pdf, or a folder for the pictures.",
        ),
    ] = None,
    json: Annotated[
        bool, Option("--json", help="Print a line of JSON for each input, and write no picture without -o.")
    ] = False,
    all: Annotated[bool, Option("--all", help="Draw every labeling on one sheet, up to 24.")] = False,
    blank: Annotated[bool, Option("--blank", help="Draw the names and no labels: a worksheet.")] = False,
    bodies: Annotated[bool, Option("--bodies", help="Tint each separate object.")] = False,
    stages: Annotated[
        str | None, Option(metavar="OUT.png", help="Also draw each step of reading the image.")
    ] = None,
    show: Annotated[bool, Option("--show", help="Open the picture in a window.")] = False,
    jobs: Annotated[
        int | None,
        Option(metavar="N", help="How many inputs to label at once. By default a long batch uses the cores."),
    ] = None,
) -> None:
    """Label drawings, and draw the marks on them.

    Prints a short summary and writes NAME-labeled.png into the current folder. Junctions found in an image
    are numbered in reading order.

    \b
    Examples:
      waltz label cube.png
      waltz label cube.png --boundary free --all -o labelings.pdf
      waltz label cube.png --boundary free --pin 6-7=concave
      waltz label book.pdf --page 3 --crop 200,150,600,500
      waltz label scans --json

    Exit status: 0 labeled, 1 impossible or unrealizable, 2 anything else. With several inputs, the highest.
    """
    from waltz.cli.batch import run
    from waltz.cli.job import Settings

    settings = Settings(reading, json=json, all=all, blank=blank, bodies=bodies, stages=stages, show=show)
    raise Exit(run(inputs, output, settings, jobs))
