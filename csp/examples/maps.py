"""Coloring maps and graphs so that neighbors differ."""

import operator
from collections.abc import Iterable
from os import PathLike

from csp.examples.reading import read_dimacs
from csp.model.constraints import Variable
from csp.model.problem import Problem

COLORS = ("red", "green", "blue", "yellow", "purple", "orange")

# Each region, then its neighbors that come later.
AUSTRALIA = "WA NT SA; NT Q SA; Q NSW SA; NSW V SA; V SA; SA; T"
USA = """
    AK; AL FL GA MS TN; AR LA MO MS OK TN TX; AZ CA NM NV UT; CA NV OR; CO KS NE NM OK UT WY; CT MA NY RI;
    DE MD NJ PA; FL GA; GA NC SC TN; HI; IA IL MN MO NE SD WI; ID MT NV OR UT WA WY; IL IN KY MO WI;
    IN KY MI OH; KS MO NE OK; KY MO OH TN VA WV; LA MS TX; MA NH NY RI VT; MD PA VA WV; ME NH; MI OH WI;
    MN ND SD WI; MO NE OK TN; MS TN; MT ND SD WY; NC SC TN VA; ND SD; NE SD WY; NH VT; NJ NY PA; NM OK TX;
    NV OR UT; NY PA VT; OH PA WV; OK TX; OR WA; PA WV; RI; SC; SD WY; TN VA; TX; UT WY; VA WV; VT; WA; WI;
    WV; WY
"""


def coloring(
    regions: Iterable[Variable], borders: Iterable[tuple[Variable, Variable]], colors: int
) -> Problem:
    """Region -> color. Colors have names, or numbers from 1 if there are more than six."""
    if colors < 1:
        raise ValueError(f"there must be at least 1 color, not {colors}")
    problem = Problem()
    palette = COLORS[:colors] if colors <= len(COLORS) else range(1, colors + 1)
    for region in regions:
        problem.add_variable(region, palette)
    for a, b in borders:
        if a == b:  # no color differs from itself
            problem.add_constraint([a], [], name=f"{a} != {b}")
        else:
            problem.add_constraint([a, b], operator.ne, name=f"{a} != {b}")
    return problem


def australia(colors: int = 3) -> Problem:
    """The states and territories: WA, NT, Q, NSW, V, SA and T."""
    return _map(AUSTRALIA, colors)


def usa(colors: int = 4) -> Problem:
    """The 50 states, by postal code. States that meet only at a point are not neighbors."""
    return _map(USA, colors)


def dimacs(path: str | PathLike[str], colors: int = 4) -> Problem:
    """A graph from a DIMACS .col file: vertex 1..n -> color."""
    vertices, edges = read_dimacs(path)
    return coloring(range(1, vertices + 1), edges, colors)


def _map(atlas: str, colors: int) -> Problem:
    entries = [entry.split() for entry in atlas.split(";")]
    borders = [(region, neighbor) for region, *neighbors in entries for neighbor in neighbors]
    return coloring([entry[0] for entry in entries], borders, colors)
