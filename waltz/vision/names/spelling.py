"""The names that some pieces of ink may spell: a glyph, perhaps with a digit or primes after it.

A spelling's cost is minus the log of its probability, so costs add up.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from waltz.drawing import Box
from waltz.vision.arrays import Array
from waltz.vision.names.glyphs import INKED, SYMBOLS, surprises
from waltz.vision.names.pieces import Piece, is_convex, merged

DEAREST = 7.0  # a spelling that costs more is not listed
PLAIN = 0.1  # a glyph that costs less is not tried as two that touch
PRIME = 0.3  # the cost of taking a stroke at the upper right for a prime, and not for a broken serif
ROUND = 4.0  # and more if it is a dot, as on an italic j
LENT = 0.3  # the cost of taking back the ink that a glyph shares with a line
CUT = 1.0  # the cost of cutting through ink
CUTS = 4  # the thinnest places that are tried
SMALLEST = 7  # pixels: the height of a glyph that can be read, with its soft edge

Costs = dict[str, float]


@dataclass(frozen=True)
class Spelling:
    """What ink may spell, and the height of its first glyph."""

    costs: Costs
    height: float

    @property
    def cost(self) -> float:
        """That of the likeliest name."""
        return min(self.costs.values(), default=DEAREST)


@dataclass(frozen=True)
class _Parse:
    """One way to divide ink into a name's parts."""

    head: Piece
    digit: Piece | None = None
    primes: int = 0
    cost: float = 0


def spell(pieces: Sequence[Piece]) -> Spelling:
    """Every name that some pieces may spell together."""
    whole = merged(pieces)
    if whole.box.height < SMALLEST:
        return Spelling({}, whole.box.height)
    found = _spelled([_Parse(whole), *_at_gaps(pieces)])
    if any(piece.lent is not None for piece in pieces):
        fuller = [p if p.lent is None else replace(p, ink=np.maximum(p.ink, p.lent)) for p in pieces]
        found += _spelled(
            [replace(each, cost=each.cost + LENT) for each in (_Parse(merged(fuller)), *_at_gaps(fuller))]
        )
    if min(each.cost for each in found) > PLAIN:
        found += _spelled(list(_through_ink(whole)))
    costs: Costs = {}
    for each in found:
        costs |= {name: min(cost, costs.get(name, cost)) for name, cost in each.costs.items()}
    return Spelling(costs, min(found, key=lambda each: each.cost).height)


def _spelled(parses: Sequence[_Parse]) -> list[Spelling]:
    if not parses:
        return []
    rows = iter(surprises([part.ink for parse in parses for part in (parse.head, parse.digit) if part]))
    found = []
    for parse in parses:
        costs = _listed(next(rows) + parse.cost)
        if parse.digit:
            digits = [(digit, cost) for digit, cost in _listed(next(rows)).items() if digit.isdigit()]
            costs = {
                head + digit: cost + more
                for head, cost in costs.items()
                for digit, more in digits
                if cost + more < DEAREST and _may_follow(head, parse.head.box, parse.digit.box)
            }
        primed = {name + "'" * parse.primes: cost for name, cost in costs.items()}
        found.append(Spelling(primed, parse.head.box.height))
    return found


def _listed(costs: Array) -> Costs:
    return {SYMBOLS[k]: float(costs[k]) for k in np.flatnonzero(costs < DEAREST)}


def _may_follow(head: str, first: Box, second: Box) -> bool:
    """Whether a digit sits as a number's second does, or as a letter's subscript or index."""
    rise, drop = (first.y - second.y) / first.height, (_bottom(second) - _bottom(first)) / first.height
    level = abs(rise) < 0.25 and abs(drop) < 0.25
    if head.isdigit():
        return level and head != "0"
    return level or (rise < 0.5 and -0.3 < drop < 0.8 and second.height > 0.4 * first.height)


def _at_gaps(pieces: Sequence[Piece]) -> Iterator[_Parse]:
    """The ways to divide the pieces themselves."""
    if len(pieces) < 2:
        return
    ordered = sorted(pieces, key=lambda piece: piece.box.x + piece.box.width / 2)
    yield from _with_digit(ordered)
    tallest = max(piece.box.height for piece in pieces)
    head = next(piece for piece in ordered if piece.box.height > 0.7 * tallest)
    if primes := [piece for piece in ordered if piece is not head and _is_prime(piece, head.box)]:
        rest = [piece for piece in ordered if piece not in primes]
        cost = PRIME + ROUND * any(_is_dot(prime.box, head.box) for prime in primes)
        marks = sum(map(_strokes, primes))
        yield _Parse(merged(rest), None, marks, cost)
        yield from _with_digit(rest, marks, cost)


def _with_digit(ordered: Sequence[Piece], primes: int = 0, cost: float = 0) -> Iterator[_Parse]:
    for k in range(1, len(ordered)):
        head, digit = merged(ordered[:k]), merged(ordered[k:])
        if (
            min(head.box.height, digit.box.height) >= SMALLEST
            and digit.box.x > head.box.x + head.box.width / 2
        ):
            yield _Parse(head, digit, primes, cost)


def _through_ink(whole: Piece) -> Iterator[_Parse]:
    """The ways to divide glyphs that touch, where the ink is thinnest."""
    width = whole.box.width
    depth = whole.ink.sum(axis=0)
    places: list[int] = []
    for x in sorted(range(round(0.3 * width), min(round(0.85 * width), width - 2)), key=lambda x: depth[x]):
        if len(places) < CUTS and all(abs(x - other) > 0.08 * width for other in places):
            places.append(x)
    for x in places:
        head, tail = _slice(whole, 0, x), _slice(whole, x, width)
        if head and tail and head.box.height >= SMALLEST:
            if _is_prime(tail, head.box):
                yield _Parse(head, None, 1, CUT + PRIME + ROUND * _is_dot(tail.box, head.box))
            elif tail.box.height >= SMALLEST:
                yield _Parse(head, tail, 0, CUT)


def _slice(piece: Piece, start: int, stop: int) -> Piece | None:
    """The ink of some columns, in a box of its own."""
    ink = np.pad(piece.ink[:, start:stop], 1)
    inked = (ink > INKED * piece.ink.max()).view(np.uint8)
    x, y, width, height = cv2.boundingRect(inked)
    box = Box(piece.box.x + start + x - 2, piece.box.y + y - 2, width + 2, height + 2)
    return Piece(box, ink[y - 1 : y + height + 1, x - 1 : x + width + 1], int(inked.sum())) if width else None


def _is_prime(piece: Piece, head: Box) -> bool:
    """Whether a piece is a short stroke at a glyph's upper right."""
    mark = piece.box
    high = mark.y < head.y + 0.2 * head.height and _bottom(mark) < head.y + 0.62 * head.height
    right = mark.x + mark.width / 2 > head.x + 0.85 * head.width
    short = 0.18 * head.height < mark.height < head.height and mark.width < 1.4 * mark.height
    return high and right and short and (mark.height < 0.55 * head.height or is_convex(piece))


def _is_dot(mark: Box, head: Box) -> bool:
    return (
        head.width < 0.8 * head.height
        and mark.height < 1.2 * mark.width
        and mark.height - 2 < 0.27 * head.height
    )


def _strokes(prime: Piece) -> int:
    """Two primes may run together, or be one piece, and then most rows cross two strokes."""
    inked = prime.ink > 0.7 * prime.ink.max()
    runs = (inked[:, 1:] & ~inked[:, :-1]).sum(axis=1) + inked[:, 0]
    return 2 if (runs > 1).sum() > (runs == 1).sum() else 1


def _bottom(box: Box) -> int:
    return box.y + box.height
