"""AC-2001 (Bessière and Régin): arc consistency in the optimal O(e d²) checks.

AC-3 seeks a value's support from the start each time. This remembers where it found the last one and goes
on from there, as nothing before it can be a support. So no pair of values is checked twice on one arc.
The queue is AC-3's own: only REVISE differs.
"""

from collections.abc import Sequence

from csp.model.constraints import Value
from csp.propagation.arcs import Arc, BinaryArc, Change
from csp.propagation.bitsets import bits
from csp.propagation.network import Network
from csp.run import Run


class ResumingArc(Arc):
    """An arc (X, Y) with the last support found for each value of X. Its domains must never grow back."""

    __slots__ = ("last", "test", "xs", "ys")
    variable: int
    thorough = True

    def __init__(self, arc: BinaryArc) -> None:
        self.constraint, self.variable, self.against = arc.constraint, arc.variable, arc.against
        self.test, self.xs, self.ys = arc.supports.test, arc.supports.xs, arc.supports.ys
        self.last: dict[int, int] = {}

    def revise(self, domains: list[int], run: Run) -> Sequence[Change]:
        x, (y,) = self.variable, self.against
        left = domains[x]
        for bit in bits(left):
            last = self.last.get(bit, 0)
            if not last & domains[y]:
                later = domains[y] & -(last << 1) if last else domains[y]
                self.last[bit] = self._first_support(self.xs[bit.bit_length() - 1], later, run)
                if not self.last[bit]:
                    left ^= bit
        return () if left == domains[x] else ((x, left),)

    def _first_support(self, value: Value, candidates: int, run: Run) -> int:
        for bit in bits(candidates):
            run.stats.checks += 1
            if self.test(value, self.ys[bit.bit_length() - 1]):
                return bit
        return 0


def use_ac2001(network: Network) -> None:
    """Swap each binary arc of a network for one that resumes."""
    resuming: dict[Arc, Arc] = {arc: ResumingArc(arc) for arc in network.arcs if isinstance(arc, BinaryArc)}
    for arcs in network.arcs, *network.on_change, *network.on_fix:
        arcs[:] = [resuming.get(arc, arc) for arc in arcs]
