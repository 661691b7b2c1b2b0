"""The graph of segments. A pass works on a `copy` of its own, and returns that."""

from collections.abc import Iterable

import numpy as np

from waltz.drawing.groups import groups
from waltz.vision.arrays import Array
from waltz.vision.lines.segments import Segment

Node = tuple[float, float]  # named by where it was first seen


class SegmentGraph:
    """Where each node is, and the segment to each of its neighbors."""

    def __init__(self, segments: Iterable[Segment]) -> None:
        self.at: dict[Node, Array] = {}
        self.around: dict[Node, dict[Node, Segment]] = {}
        for segment in segments:
            a, b = map(tuple, segment.points[[0, -1]].tolist())
            for node in (a, b):
                self.at[node] = np.array(node)
                self.around.setdefault(node, {})
            self.connect(a, b, segment)

    def copy(self) -> "SegmentGraph":
        twin = SegmentGraph(())
        twin.at, twin.around = dict(self.at), {node: dict(ring) for node, ring in self.around.items()}
        return twin

    def extent(self, nodes: list[Node]) -> float:
        """The diagonal of the box around some nodes."""
        return float(np.hypot(*np.ptp([self.at[node] for node in nodes], axis=0)))

    def edges(self) -> list[tuple[Node, Node, Segment]]:
        return [
            (a, b, segment) for a, others in self.around.items() for b, segment in others.items() if a < b
        ]

    def lines(self) -> list[Array]:
        """The two ends of each straight line."""
        return [np.array([self.at[a], self.at[b]]) for a, b, _ in self.edges()]

    def strokes(self) -> list[Array]:
        """The lines, and the borders that they were fitted to."""
        return [*self.lines(), *(segment.points for _, _, segment in self.edges())]

    def astray(self, a: Node, b: Node) -> float:
        """How far a segment's border, or either of its nodes, lies from the line that was fitted to it."""
        segment = self.around[a][b]
        return float(np.abs(segment.fit.offsets(np.vstack([segment.core, self.at[a], self.at[b]]))).max())

    def closes_a_triangle(self, a: Node, b: Node) -> bool:
        """Whether two nodes have a neighbor in common."""
        return not self.around[a].keys().isdisjoint(self.around[b])

    def connect(self, a: Node, b: Node, segment: Segment) -> None:
        """Join two nodes. Of two segments between the same ones, that which points best at both stays."""
        if a == b:
            return
        if twin := self.around[a].get(b):
            ends = np.array([self.at[a], self.at[b]])
            segment = min(segment, twin, key=lambda each: np.abs(each.fit.offsets(ends)).max())
        self.around[a][b] = self.around[b][a] = segment

    def disconnect(self, a: Node, b: Node) -> None:
        del self.around[a][b], self.around[b][a]

    def remove(self, node: Node) -> dict[Node, Segment]:
        """Take a node out, and return its segments."""
        del self.at[node]
        for other in self.around[node]:
            del self.around[other][node]
        return self.around.pop(node)

    def merge(self, kept: Node, gone: Node, point: Array) -> None:
        """Make two nodes one, at a point."""
        self.at[kept] = point
        for other, segment in self.remove(gone).items():
            self.connect(kept, other, segment)

    def bypass(self, node: Node) -> None:
        """Make a node's two segments one."""
        (a, first), (b, second) = self.remove(node).items()
        points = [first.starting_at(self.at[a]).points, second.starting_at(self.at[b]).points[::-1]]
        self.connect(a, b, Segment(np.concatenate(points), first.trim))

    def prune(self) -> None:
        """Remove the segments that end in nothing."""
        while loose := [node for node, others in self.around.items() if len(others) < 2]:
            for node in loose:
                self.remove(node)

    def components(self) -> list[list[Node]]:
        """The connected sets of nodes."""
        return groups((a, b) for a, others in self.around.items() for b in (a, *others))
