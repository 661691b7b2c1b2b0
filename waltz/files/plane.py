"""The checks that junctions and lines make a plane graph, each naming what is wrong."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain

from waltz.drawing import Line, Point
from waltz.errors import InputError

DECIMALS = 9  # points that agree to this many are one: a line between them would have no direction


def check_plane(points: Mapping[str, Point], lines: Sequence[Line]) -> None:
    """Refuse a graph unless its lines meet only at junctions, and every junction has two or more."""
    _check_apart(points)
    _check_single(lines)
    _check_uncrossed(points, lines)
    degrees = Counter(chain.from_iterable(lines))
    for name in points:
        if degrees[name] < 2:
            fault = "is a dangling end: it has only one line" if degrees[name] else "has no lines"
            raise InputError(f"junction {name} {fault}, and needs two or more")


def _check_apart(points: Mapping[str, Point]) -> None:
    first_at: dict[Point, str] = {}
    for name, (x, y) in points.items():
        if (other := first_at.setdefault((round(x, DECIMALS), round(y, DECIMALS)), name)) != name:
            raise InputError(f"junctions {other} and {name} are at the same point")


def _check_single(lines: Sequence[Line]) -> None:
    seen: set[Line] = set()
    for a, b in lines:
        if a == b:
            raise InputError(f"line {a}-{b} joins a junction to itself")
        if (a, b) in seen or (b, a) in seen:
            raise InputError(f"line {a}-{b} is doubled: list each line once")
        seen.add((a, b))


def _check_uncrossed(points: Mapping[str, Point], lines: Sequence[Line]) -> None:
    import shapely

    segments = shapely.linestrings([(points[a], points[b]) for a, b in lines])

    def clash(start: int, stop: int) -> bool:
        return not shapely.is_simple(shapely.multilinestrings(segments[start:stop]))

    if not clash(0, len(lines)):
        return
    # Bisection finds one pair. Listing them all could take quadratic time.
    last = bisect_left(range(len(lines)), True, key=lambda k: clash(0, k + 1))
    first = bisect_left(range(last), True, key=lambda k: not clash(k + 1, last + 1))
    for one, other in ((first, last), (last, first)):
        for name in lines[one]:
            if name not in lines[other] and shapely.intersects_xy(segments[other], *points[name]):
                bar = "-".join(lines[other])
                raise InputError(
                    f"junction {name} lies on line {bar}: lines may not overlap, so split it there"
                )
    pair = " and ".join("-".join(lines[k]) for k in (first, last))
    raise InputError(f"lines {pair} cross: lines may meet only at junctions")
