"""`waltz generate`: a new exercise or a sheet of them, and the answer keys."""

from typing import TYPE_CHECKING, Any, Literal

import click

from waltz.cli.console import say
from waltz.cli.options import choice_option, output_option, styled

if TYPE_CHECKING:
    from waltz.exercises.setting import Exercise


@click.command()
@click.option(
    "--seed", metavar="N", type=int, required=True, help="The same number gives the same exercises."
)
@output_option("OUT", "PDF, TikZ, PNG, JPEG or SVG.  [default: exercise-N.png, or sheet-N.pdf]")
@choice_option("--difficulty", "easy|medium|hard", "About 13, 17 or 28 junctions.", default="medium")
@click.option("--count", metavar="K", type=int, help="Make a printable sheet of so many exercises.")
@click.option("--include", metavar="impossible,ambiguous", multiple=True, help="Have one or more of each.")
@click.option("--shadows", is_flag=True, help="Let the solids cast shadows, whose borders are to be labeled.")
@click.option("--title", metavar="TEXT", default="Line labeling", show_default=True, help="A sheet's title.")
@choice_option("--paper", "a4|letter", "A sheet's paper.")
@styled
def generate(
    seed: int,
    output: str | None,
    difficulty: Literal["easy", "medium", "hard"],
    count: int | None,
    include: tuple[str, ...],
    shadows: bool,
    title: str,
    paper: Literal["a4", "letter"],
    look: dict[str, Any],
) -> None:
    """Make a new exercise, or a sheet of them, with answer keys.

    The picture shows random solids with their junctions numbered. The key, OUT.json, has labels that come
    from the solids' geometry and not from the labeler. Mark an answer with `waltz check OUT.json ANSWER`.

    With --count, hw.pdf comes with the drawn key hw-key.pdf, and with hw-1.json and so on. Mark a class with
    `waltz check hw.pdf FOLDER`. Besides OUT, no file is replaced that this command did not make.
    """
    import waltz
    from waltz.render import format_of

    if output is not None:
        format_of(output)  # a bad name stops the command before its work
    sheet = waltz.worksheet(seed, count, difficulty, include=include, shadows=shadows)
    if count is None:
        picture, key = sheet.save_one(output, **look)
        say(f"{picture}: {_described(sheet.exercises[0])}", f"{key}: its key")
        return
    picture, drawn, *keys = sheet.save(output, title=title, paper=paper, **look)
    say(f"{picture}: {count} exercise{'s' * (count > 1)}", f"{drawn}: the key")
    say(*(f"{key}: {_described(exercise)}" for key, exercise in zip(keys, sheet.exercises, strict=True)))


def _described(exercise: "Exercise") -> str:
    drawing, count = exercise.drawing, exercise.key.count
    labelings = {0: "impossible", 1: "one labeling"}.get(count or 0, f"{count} labelings")
    return f"{len(drawing.junctions)} junctions, {len(drawing.lines)} lines, {labelings}"
