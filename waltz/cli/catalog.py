"""waltz catalog: the junction catalog as a table, as JSON or as a chart."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from waltz.cli.console import say

if TYPE_CHECKING:
    from waltz.labeling.puzzle import Reading

NOTATION = (
    "An entry has a mark for each line, going clockwise from the junction's widest gap:",
    "+ convex, - concave, o an arrow out, i an arrow in. The surface is on an arrow's right.",
)
WIDTH = 100  # columns


def catalog(
    output: Annotated[
        str | None,
        Option("-o", "--output", metavar="FIGURE", help="Draw the chart, as PNG, JPEG, SVG or PDF."),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the entries as JSON.")] = False,
    which: Annotated[
        Literal["trihedral", "extended"], Option("--catalog", help="The catalog to show.")
    ] = "trihedral",
) -> None:
    """Show the ways in which each type of junction can be labeled."""
    import json

    from waltz.labeling.catalog import TRIHEDRAL

    extended = _extended() if which == "extended" else None
    if output:
        _draw(output, extended)
    if as_json and extended:
        listing = {
            kind: [{"entry": entry, "family": r.family, "cost": r.cost} for entry, r in readings.items()]
            for kind, readings in extended.items()
        }
        say(json.dumps(listing))
    elif as_json:
        say(json.dumps(TRIHEDRAL))
    else:
        say(*(_extended_table(extended) if extended else _table()), *[f"Wrote {output}"] * bool(output))


def _extended() -> "dict[str, dict[str, Reading]]":
    """The entries for a typical junction of each kind."""
    from waltz.labeling.extended import entries
    from waltz.labeling.shape import BEARINGS, Shape

    return {kind: dict(entries(Shape.at(bearings))) for kind, bearings in BEARINGS.items()}


def _draw(output: str, extended: "dict[str, dict[str, Reading]] | None") -> None:
    from waltz.files import write_atomically
    from waltz.render import format_of

    format = format_of(output)
    from waltz.render import chart, paint

    sheet = chart.extended_chart(extended) if extended else chart.classic_chart()
    write_atomically(output, paint.encode(sheet, format))


def _table() -> Iterator[str]:
    from waltz.labeling.catalog import TRIHEDRAL

    yield "Junction  Entries"
    for kind, entries in TRIHEDRAL.items():
        yield f"{kind:<10}{'  '.join(entry.ljust(3) for entry in entries)}".rstrip()
    yield from ("", f"{sum(map(len, TRIHEDRAL.values()))} entries.", *NOTATION)


def _extended_table(extended: "dict[str, dict[str, Reading]]") -> Iterator[str]:
    from textwrap import wrap

    from waltz.labeling.extended import FAMILIES

    yield "Junction  Family     Cost  Entries"
    for kind, readings in extended.items():
        groups: dict[Reading, list[str]] = {}
        for entry, reading in readings.items():
            if reading.family != "accident":
                groups.setdefault(reading, []).append(entry)
        for index, (reading, entries) in enumerate(groups.items()):
            start = f"{'' if index else kind:<10}{reading.family:<11}{reading.cost:<6g}"
            first, *rest = wrap(" ".join(entries), WIDTH - len(start), break_on_hyphens=False)
            yield from (start + first, *(" " * len(start) + row for row in rest))
    yield ""
    yield from (f"{family + ':':<11}{meaning}" for family, meaning in FAMILIES.items())
    yield from ("", *NOTATION, "c is a crack. The accidents run to hundreds, and only --json lists them.")
