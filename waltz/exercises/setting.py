"""Setting exercises: the scenes come from geometry, and the labeler says which are worth setting."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from numbers import Integral
from random import Random
from typing import Literal, get_args

import networkx

from waltz.drawing import Drawing
from waltz.errors import InputError
from waltz.exercises.impossible import tampered
from waltz.result import Result
from waltz.scenes import Patch, Scene
from waltz.scenes.exercises import DIFFICULTIES, Difficulty, check_difficulty, themed
from waltz.scenes.sheet_solids import Theme, is_printable
from waltz.verdict import judge

Twist = Literal["impossible", "ambiguous"]

MOST_EXERCISES = 100
ONE_IN = 8  # exercises has each twist that is asked for
TAMPERINGS = 12  # that one scene gets, to become impossible
LEAST_CONFLICT = 3  # junctions: a smaller conflict is seen at a glance
REPEATS = 40  # of structures that the sheet has already, after which the next difficulty takes over


@dataclass(frozen=True)
class Exercise:
    """A drawing's key, and its faces with their light if it has a shadow."""

    key: Result
    patches: tuple[Patch, ...] = ()

    @property
    def drawing(self) -> Drawing:
        """What the student sees."""
        assert self.key.drawing
        return self.key.drawing


def exercise_of(scene: Scene) -> Exercise:
    """The labels are the geometry's. The labeler adds only which other labelings the catalog allows."""
    key = replace(_judged(scene.drawing), labeling=scene.labeling, bodies=scene.bodies, realizable=True)
    return Exercise(key, scene.patches if scene.drawing.shadows else ())


def read_twists(include: str | Iterable[str]) -> tuple[Twist, ...]:
    """The kinds of exercise that some words ask for."""
    words = set(re.findall(r"[^\s,;]+", (include if isinstance(include, str) else ",".join(include)).lower()))
    if unknown := sorted(words.difference(get_args(Twist))):
        raise InputError(f"a sheet can include impossible and ambiguous exercises, not {unknown[0]!r}")
    return tuple(twist for twist in get_args(Twist) if twist in words)


def set_exercises(
    seed: int, count: int, difficulty: Difficulty, twists: tuple[Twist, ...], shadows: bool = False
) -> list[Exercise]:
    """Exercises of which no two are the same graph. Each has one labeling, but for those with a twist."""
    check_difficulty(difficulty)
    if not isinstance(count, Integral) or not 1 <= count <= MOST_EXERCISES:
        raise InputError(f"a sheet has from 1 to {MOST_EXERCISES} exercises, not {count!r}")
    if count < len(twists):
        raise InputError("one exercise cannot be both impossible and ambiguous: give a count of 2 or more")
    rng = Random(f"sheet {difficulty} {seed}")
    makers = [_impossible if twist == "impossible" else _ambiguous for twist in twists] * max(
        1, count // ONE_IN
    )
    makers += [_shadowed if shadows else _ordinary] * (count - len(makers))
    rng.shuffle(makers)
    taken: set[str] = set()
    return [_unlike(taken, maker, difficulty, rng) for maker in makers]


def _unlike(
    taken: set[str],
    maker: Callable[[Difficulty, Random], Iterator[Exercise]],
    easiest: Difficulty,
    rng: Random,
) -> Exercise:
    levels = list(DIFFICULTIES)
    for difficulty in levels[levels.index(easiest) :]:
        for exercise in islice(maker(difficulty, rng), REPEATS):
            if (structure := _structure(exercise.drawing)) not in taken:
                taken.add(structure)
                return exercise
    raise InputError("there are not so many different exercises: give a smaller count")


def _structure(drawing: Drawing) -> str:
    """Text that is the same for drawings that are the same graph."""
    graph: networkx.Graph[str] = networkx.Graph(drawing.lines)
    networkx.set_node_attributes(graph, dict(graph.degree), "degree")
    return str(networkx.weisfeiler_lehman_graph_hash(graph, node_attr="degree", iterations=5))


def _judged(drawing: Drawing) -> Result:
    return judge(drawing, boundary="occluding", pins=(), catalog="auto", from_image=True)


def _agreed(theme: Theme, difficulty: Difficulty, rng: Random) -> Iterator[Exercise]:
    """Scenes in which the labeler sees what the geometry has, with no doubt."""
    while True:
        scene = themed(theme, difficulty, rng)
        result = _judged(scene.drawing)
        if result.verdict == "labeled" and result.labeling == scene.labeling and not result.warnings:
            yield exercise_of(scene)


def _ordinary(difficulty: Difficulty, rng: Random) -> Iterator[Exercise]:
    return (each for each in _agreed("dented", difficulty, rng) if each.key.count == 1)


def _shadowed(difficulty: Difficulty, rng: Random) -> Iterator[Exercise]:
    return (each for each in _agreed("lit", difficulty, rng) if each.key.count == 1)


def _ambiguous(difficulty: Difficulty, rng: Random) -> Iterator[Exercise]:
    return (each for each in _agreed("stacked", difficulty, rng) if (each.key.count or 0) > 1)


def _impossible(difficulty: Difficulty, rng: Random) -> Iterator[Exercise]:
    while True:
        scene = themed("square", difficulty, rng)
        for _ in range(TAMPERINGS):
            if (drawing := tampered(scene.drawing, rng)) and is_printable(drawing):
                key = _judged(drawing)
                plain = key.catalog == "trihedral" and not key.warnings
                if key.verdict == "impossible" and plain and len(key.conflict) >= LEAST_CONFLICT:
                    yield Exercise(key)
                    break
