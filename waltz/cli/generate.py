"""`waltz generate`: a new exercise and its answer key."""

from typing import Literal

import click

from waltz.cli.console import say
from waltz.cli.options import choice_option, output_option


@click.command()
@click.option("--seed", metavar="N", type=int, required=True, help="The same number gives the same exercise.")
@output_option("OUT.png", "The picture, as PNG, JPEG, SVG or PDF.  [default: exercise-N.png]")
@choice_option("--difficulty", "easy|medium|hard", "About 10, 17 or 28 junctions.", default="medium")
def generate(seed: int, output: str | None, difficulty: Literal["easy", "medium", "hard"]) -> None:
    """Make a new exercise and its answer key.

    The picture shows random solids with their junctions numbered. The key, OUT.json, has labels that come
    from the solids' geometry and not from the labeler. Mark an answer with `waltz check OUT.json ANSWER`.
    """
    import json
    from dataclasses import replace
    from pathlib import Path

    import waltz
    from waltz.files import write_atomically
    from waltz.render import format_of
    from waltz.render.sheets.exercise import exercise_picture

    picture = f"exercise-{seed}.png" if output is None else output
    format = format_of(picture)
    scene = waltz.generate(seed, difficulty)
    # The labeler adds only what geometry cannot know: which other labelings the catalog allows.
    solved = waltz.label(scene.drawing)
    key = replace(solved, source=picture, labeling=scene.labeling, bodies=scene.bodies, realizable=True)
    key_path = Path(picture).with_suffix(".json")
    write_atomically(picture, exercise_picture(scene.drawing, format))
    write_atomically(key_path, f"{json.dumps(key.to_dict(), indent=1)}\n".encode())
    labelings = "one labeling" if key.count == 1 else f"{key.count} labelings"
    say(
        f"{picture}: {len(scene.drawing.junctions)} junctions, {len(scene.labeling)} lines, {labelings}",
        f"{key_path}: its key",
    )
