"""`waltz model`: a drawing's visible faces in three dimensions."""

import click

from waltz.cli.console import FAILED, NO, complain, say
from waltz.cli.options import Reading, output_option, reads_drawing, refuse_overwrite
from waltz.errors import InputError


@click.command()
@click.argument("source", metavar="INPUT")
@output_option(
    "OUT",
    "A mesh (.obj, .glb), or a picture from several viewpoints (.png, .jpg, .svg, .pdf).  "
    "[default: NAME-model.obj]",
)
@reads_drawing
def model(source: str, output: str | None, reading: Reading) -> None:
    """Lift the visible faces into a 3D mesh.

    Of the many depths that fit, it takes the one with corners as near to square as the drawing allows.
    An impossible or unrealizable drawing exits 1 and writes nothing.
    """
    from pathlib import Path

    import waltz
    from waltz.files import write_atomically
    from waltz.render.formats import SUFFIXES

    path = f"{Path(source).stem}-model.obj" if output is None else output
    suffix = Path(path).suffix.lower()
    if suffix not in (".obj", ".glb", *SUFFIXES):
        raise InputError(
            f"cannot write a model to {path}: its name must end in .obj, .glb, .png, .jpg, .svg or .pdf"
        )
    refuse_overwrite(path, [source])

    result = waltz.label(source, **reading)
    for warning in result.warnings:
        complain(f"warning: {warning}")
    if result.verdict != "labeled":
        complain(f"{source}: {result.verdict}, so there is no model. {result.reason}")
        raise SystemExit(NO if result.verdict in ("impossible", "unrealizable") else FAILED)

    mesh = waltz.model(result)
    if suffix in SUFFIXES:
        from waltz.render.sheets.views import views

        write_atomically(path, views(mesh, SUFFIXES[suffix]))
    else:
        write_atomically(path, mesh.to_obj() if suffix == ".obj" else mesh.to_glb())
    faces = "1 face" if len(mesh.facets) == 1 else f"{len(mesh.facets)} faces"
    say(f"{path}: {faces} of {'1 body' if result.objects == 1 else f'{result.objects} bodies'}")
