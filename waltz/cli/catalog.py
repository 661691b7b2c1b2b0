"""waltz catalog: the junction catalog as a table, as JSON or as a chart."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import click

from waltz.cli.console import say
from waltz.cli.options import choice_option, output_option

if TYPE_CHECKING:
    from waltz.labeling.problem.puzzle import Reading

Extended = Mapping[str, Mapping[str, "Reading"]]  # kind of junction -> entry -> its family and cost

NOTATION = (
    "An entry has a mark for each line, going clockwise from the junction's widest gap:",
    "+ convex, - concave, o an arrow out, i an arrow in. The surface is on an arrow's right.",
)
DEAREST = 3  # the highest cost in the table and the chart: past it come hundreds of variations
SELECTION = f"These are the entries that cost up to {DEAREST} and need no accident."


@click.command()
@output_option("FIGURE", "Draw the chart, as PNG, JPEG, SVG or PDF.")
@click.option("--json", "as_json", is_flag=True, help="Print the entries as JSON.")
@choice_option("--catalog", "trihedral|extended", "The catalog to show.")
def catalog(output: str | None, as_json: bool, catalog: str) -> None:
    """Show the ways in which each type of junction can be labeled."""
    import json

    from waltz.labeling.catalog.trihedral import TRIHEDRAL

    extended = _extended() if catalog == "extended" else None
    if output:
        _draw(output, extended)
    if as_json:
        say(json.dumps(_listing(extended) if extended else TRIHEDRAL))
    else:
        say(*(_extended_table(extended) if extended else _table()), *[f"Wrote {output}"] * bool(output))


def _extended() -> Extended:
    """The entries for a typical junction of each kind."""
    from waltz.labeling.catalog.extended import entries
    from waltz.labeling.catalog.shape import BEARINGS, Shape

    return {kind: entries(Shape.at(bearings)) for kind, bearings in BEARINGS.items()}


def _cheap(extended: Extended) -> Extended:
    return {
        kind: {entry: r for entry, r in readings.items() if r.cost <= DEAREST and r.family != "accident"}
        for kind, readings in extended.items()
    }


def _listing(extended: Extended) -> dict[str, list[dict[str, object]]]:
    return {
        kind: [{"entry": entry, "family": r.family, "cost": r.cost} for entry, r in readings.items()]
        for kind, readings in extended.items()
    }


def _draw(output: str, extended: Extended | None) -> None:
    from csp.paint import encoding as paint
    from waltz.files import write_atomically
    from waltz.render import format_of
    from waltz.render.sheets import chart

    format = format_of(output)
    sheet = chart.extended_chart(_cheap(extended), SELECTION) if extended else chart.classic_chart()
    write_atomically(output, paint.encode(sheet, format))


def _table() -> Iterator[str]:
    from waltz.labeling.catalog.trihedral import TRIHEDRAL

    yield "Junction  Entries"
    for kind, entries in TRIHEDRAL.items():
        yield f"{kind:<10}{'  '.join(entry.ljust(3) for entry in entries)}".rstrip()
    yield from ("", f"{sum(map(len, TRIHEDRAL.values()))} entries.", *NOTATION)


def _extended_table(extended: Extended) -> Iterator[str]:
    from waltz.labeling.catalog.extended import FAMILIES

    yield "Junction  Family     Cost  Entries"
    for kind, readings in _cheap(extended).items():
        for index, reading in enumerate(dict.fromkeys(readings.values())):
            entries = " ".join(entry for entry in readings if readings[entry] == reading)
            yield f"{'' if index else kind:<10}{reading.family:<11}{reading.cost:<6g}{entries}"
    yield ""
    yield from (f"{family + ':':<11}{meaning}" for family, meaning in FAMILIES.items())
    yield from ("", *NOTATION, f"c is a crack. {SELECTION} --json lists all.")
