"""`waltz generate`: a new exercise and its answer key."""

from typing import Annotated, Literal

from typer import Option

from waltz.cli.console import say


def generate(
    seed: Annotated[int, Option(metavar="N", help="Any whole number. The same one gives the same exercise.")],
    output: Annotated[
        str | None,
        Option(
            "-o",
            "--output",
            metavar="OUT.png",
            help="The picture: PNG, JPEG, SVG or PDF. Its key is OUT.json.  [default: exercise-N.png]",
        ),
    ] = None,
    difficulty: Annotated[
        Literal["easy", "medium", "hard"], Option(help="About 10, 17 or 28 junctions.")
    ] = "medium",
) -> None:
    """Make a new exercise and its answer key.

    The picture shows random solids with their junctions numbered. The key's labels come from the solids'
    geometry, not from the labeler. Mark an answer with `waltz check OUT.json ANSWER`.
    """
    import json
    from dataclasses import replace
    from pathlib import Path

    import waltz
    from waltz.files import write_atomically
    from waltz.render import format_of
    from waltz.render.exercise import exercise_picture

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
