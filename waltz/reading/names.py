"""The names that are printed beside a figure's junctions.

Two assignment problems give them: a word for each junction, and then a spelling for each of those words.
In both, no two may take the same. Costs are minus the log of a probability.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, count
from math import dist, exp
from statistics import median
from typing import TypeVar

import csp
from waltz.drawing import Box, Doubt, Drawing, Point
from waltz.drawing.groups import groups
from waltz.vision.arrays import Array
from waltz.vision.names.pieces import corners
from waltz.vision.names.words import Character, Word, find_words, has_marks

Value = TypeVar("Value", bound=Hashable)
Alphabet = Callable[[str], bool]

ALPHABETS: tuple[Alphabet, ...] = (str.isupper, str.islower, str.isdigit)  # in a tie, the first
FOREIGN = 5.0  # the cost of a name from another alphabet than the figure's
LATE = 0.7  # of one that comes later in its alphabet than the figure has need of
DISTANCE = 1.5  # of a name at the figure's usual distance. It grows with the square
ACROSS = 2.0  # of a line between a name and its junction
ODD_SIZE = 4.0  # of a name much larger or smaller than the others
UNNAMED, UNSPELLED = 10.0, 7.0  # of leaving a junction without a word, and a word without a name
LEGIBLE = 1.5  # a spelling that costs more is in doubt
CLOSE_CALL = (0.7, 2.0)  # and so is a place, or a spelling, that is no cheaper than the next by this much
NEAR = 1.7  # heights: how near its junction a name must be when few others bear it out
CHOICES, STEPS = 3, 20_000  # for each variable, and for each group of them
STROKES = frozenset("Il1")  # names that a dash may pass for


@dataclass(frozen=True)
class Lettering:
    """The name beside each corner that has one, what is in doubt, and every word that was recognized."""

    names: Mapping[str, str] = field(default_factory=dict)
    doubts: tuple[Doubt, ...] = ()
    words: tuple[Word, ...] = ()


def read_names(
    pixels: Array,
    drawing: Drawing,
    text: Sequence[Character] = (),
    crop: Box | None = None,
    *,
    wanted: bool = True,
) -> Lettering:
    """A figure's printed names. Unless they are `wanted`, a glance may decide that there are none."""
    if not wanted and not has_marks(pixels, drawing, crop):
        return Lettering()
    words, at = find_words(pixels, drawing, text, crop), corners(drawing)
    legible = tuple(word for word in words if _is_legible(word))
    nearest = [(min(legible, key=lambda word: word.gap(point)), point) for point in at.values() if legible]
    close = [(word, point) for word, point in nearest if _distance(word, point) < 2 * NEAR * word.height]
    if not close:
        return Lettering(words=legible)
    alphabet = min(ALPHABETS, key=lambda each: round(sum(_cheapest(word, each) for word, _ in close), 2))
    height = median(word.height for word, _ in close)
    usual = min(max(median(_distance(*pair) for pair in close), height), 2.5 * height)
    spellings = {k: _spellings(word, alphabet, height, len(at)) for k, word in enumerate(words) if word.costs}
    places = {name: _places(name, drawing, words, spellings, usual) for name in at}
    owned, rivals = assign(places, UNNAMED, CLOSE_CALL[0])
    if 2 * len(owned) < sum(junction.type != "T" for junction in drawing.junctions) or len(owned) < 3:
        owned = {name: k for name, k in owned.items() if _stands_alone(words[k], at[name], at)}
    names, others = assign(
        {name: spellings[k] for name, k in owned.items()}, UNSPELLED, CLOSE_CALL[1], str.casefold
    )
    doubts = [
        *_unsure(at, names, others, {name: spellings[owned[name]][text] for name, text in names.items()}),
        *(
            _doubt(f"The name {names[name]} may belong to another junction than the one", at[name])
            for name in rivals
            if name in names
        ),
        *_unnamed(
            drawing, names, [word for k, word in enumerate(words) if k not in owned.values()], usual, owned
        ),
    ]
    return Lettering(names, tuple(doubts), (*legible, *(words[owned[name]] for name in names)))


def without_lettering(drawing: Drawing, lettering: Lettering) -> Drawing:
    """The drawing without its doubts about ink that has turned out to be words."""
    settled = {
        doubt
        for doubt in drawing.doubts
        if doubt.kind == "stray"
        and any(word.gap((doubt.x, doubt.y)) < word.height / 4 for word in lettering.words)
    }
    if not settled:
        return drawing
    doubts = tuple(doubt for doubt in drawing.doubts if doubt not in settled)
    gone = {doubt.text for doubt in settled} - {doubt.text for doubt in doubts}
    return drawing.noted(doubts=doubts, warnings=tuple(text for text in drawing.warnings if text not in gone))


def printed_ids(drawing: Drawing, names: Mapping[str, str]) -> dict[str, str]:
    """A new id for every corner: its name, or else the first number that no other has."""
    numbers = (number for number in map(str, count(1)) if number not in names.values())
    return {old: names.get(old) or next(numbers) for old in corners(drawing)}


def assign(
    costs: Mapping[str, Mapping[Value, float]],
    nothing: float,
    margin: float,
    key: Callable[[Value], Hashable] = lambda value: value,
) -> tuple[dict[str, Value], dict[str, Value | None]]:
    """The cheapest values that all differ, where a variable may have none at the cost of `nothing`.

    Also, for each variable that could do otherwise at less than `margin` more in all, its value then.
    """
    domains: dict[str, dict[Value | None, float]] = {}
    for name, values in costs.items():
        cheapest = sorted(values.items(), key=lambda item: item[1])[:CHOICES]
        domains[name] = {**{value: cost for value, cost in cheapest if cost < nothing}, None: nothing}
    keys = {name: {key(value) for value in values if value is not None} for name, values in domains.items()}
    clashes = [(a, b) for a, b in combinations(domains, 2) if keys[a] & keys[b]]
    chosen: dict[str, Value | None] = {}
    rivals: dict[str, Value | None] = {}
    for group in groups([*((name, name) for name in domains), *clashes]):
        own = {name: domains[name] for name in group}
        best, total = _cheapest_assignment(own, clashes, key)
        chosen |= best
        for name in group:
            without = own | {name: {value: cost for value, cost in own[name].items() if value != best[name]}}
            if without[name] and sum(min(values.values()) for values in without.values()) < total + margin:
                other, dearer = _cheapest_assignment(without, clashes, key)
                rivals |= {name: other[name]} if dearer < total + margin else {}
    return {name: value for name in costs if (value := chosen[name]) is not None}, rivals


def _cheapest_assignment(
    domains: Mapping[str, Mapping[Value | None, float]],
    clashes: Sequence[tuple[str, str]],
    key: Callable[[Value], Hashable],
) -> tuple[dict[str, Value | None], float]:
    def differ(a: Value | None, b: Value | None) -> bool:
        return a is None or b is None or key(a) != key(b)

    best = {name: min(values, key=values.__getitem__) for name, values in domains.items()}
    pairs = [(a, b) for a, b in clashes if a in domains]
    if not all(differ(best[a], best[b]) for a, b in pairs):
        problem = csp.Problem()
        for name, values in domains.items():
            problem.add_variable(name, values)
            problem.add_factor(
                [name], {value: exp(values[best[name]] - cost) for value, cost in values.items()}
            )
        for pair in pairs:
            problem.add_constraint(pair, differ)
        found = csp.maximize(problem, max_steps=STEPS).assignment or {}
        best = {name: found.get(name) for name in domains}
    return best, sum(domains[name].get(value, UNNAMED) for name, value in best.items())


def _is_legible(word: Word) -> bool:
    return any(cost < LEGIBLE and (word.typed or name not in STROKES) for name, cost in word.costs.items())


def _cheapest(word: Word, alphabet: Alphabet) -> float:
    return min([FOREIGN, *(cost for name, cost in word.costs.items() if alphabet(name[0]))])


def _distance(word: Word, point: Point) -> float:
    """From a point to a word's middle, were the word as narrow as one glyph."""
    return (
        word.gap(point) + word.height / 2 + dist(word.center, point) - max(0, word.box[2] - word.height) / 2
    ) / 2


def _spellings(word: Word, alphabet: Alphabet, height: float, needed: int) -> dict[str, float]:
    """The cost of each of a word's spellings, in a figure with names of this kind and height."""
    spread = 1.75 if alphabet is str.islower else 1.4  # small letters have ascenders, or none
    odd = ODD_SIZE * (not 1 / spread < word.height / height < spread)
    if word.typed:
        return {name: cost + (not alphabet(name[0])) * LEGIBLE / 2 for name, cost in word.costs.items()}

    def place(name: str) -> int:
        return int(name.rstrip("'")) if name[0].isdigit() else ord(name[0].upper()) - ord("A") - 1

    return {
        name: cost + odd + FOREIGN * (not alphabet(name[0])) + LATE * (place(name) > needed + 1)
        for name, cost in word.costs.items()
    }


def _places(
    name: str,
    drawing: Drawing,
    words: Sequence[Word],
    spellings: Mapping[int, Mapping[str, float]],
    usual: float,
) -> dict[int, float]:
    """The cost of each word as the name of one corner."""
    point, at, costs = corners(drawing)[name], drawing.points, {}
    for k, spelled in spellings.items():
        cost = DISTANCE * (_distance(words[k], point) / usual) ** 2 + min(spelled.values())
        if cost < UNNAMED:
            others = ((at[a], at[b]) for a, b in drawing.lines if name not in (a, b))
            costs[k] = cost + ACROSS * any(_cross(point, words[k].center, *line) for line in others)
    return costs


def _cross(a: Point, b: Point, c: Point, d: Point) -> bool:
    def side(p: Point, q: Point, r: Point) -> float:
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def _stands_alone(word: Word, point: Point, at: Mapping[str, Point]) -> bool:
    """Whether a word is plainly one corner's name, and not a face's or an edge's."""
    distance = _distance(word, point)
    next_nearest = min(_distance(word, other) for other in at.values() if other != point)
    return _is_legible(word) and distance < NEAR * word.height and 2.5 * distance < next_nearest


def _unsure(
    at: Mapping[str, Point],
    names: Mapping[str, str],
    others: Mapping[str, str | None],
    costs: Mapping[str, float],
) -> Iterator[Doubt]:
    for corner, name in names.items():
        if other := others.get(corner):
            yield _doubt(f"The name {name} may be {other},", at[corner])
        elif costs[corner] > LEGIBLE + LATE:
            yield _doubt(f"The name {name} is hard to read,", at[corner])


def _unnamed(
    drawing: Drawing, names: Mapping[str, str], spare: Sequence[Word], usual: float, owned: Mapping[str, int]
) -> Iterator[Doubt]:
    """The junctions that seem to lack a name only because it could not be read. Books leave many a T bare."""
    shadow = {name for line in drawing.shadows for name in line}
    for junction in drawing.junctions if names else ():
        point = junction.x, junction.y
        marked = junction.id in owned or any(
            _distance(w, point) < 2 * usual and w.height > usual / 3 for w in spare
        )
        if junction.id not in names and (marked or (junction.type != "T" and junction.id not in shadow)):
            yield _doubt("No name could be read for the junction", point)


def _doubt(words: str, point: Point) -> Doubt:
    return Doubt("name", f"{words} at ({point[0]:.0f}, {point[1]:.0f}).", *point)
