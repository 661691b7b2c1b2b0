"""How far the search looks ahead: not at all, to the neighbors, or as far as arc consistency goes."""

from collections.abc import Iterable

from csp.propagation.ac3 import ac3, make_arc_consistent
from csp.propagation.arcs import Arc
from csp.propagation.state import State


class Inference:
    """What the three methods share. A method adds what it does before or after each choice."""

    keeps_domains_legal = True

    def __init__(self, state: State) -> None:
        self.state = state

    def prepare(self) -> bool:
        """Work done before the first choice. False if it shows that there is no solution."""
        return self.state.make_node_consistent()

    def undecided(self, variables: Iterable[int]) -> list[int]:
        """Those of these variables that still need a choice."""
        assigned = self.state.assigned
        return [x for x in variables if not assigned[x]]

    def legal(self, x: int) -> int:
        """The values of x that are consistent with the choices made."""
        return self.state.domains[x]

    def infer(self, x: int) -> bool:
        """Draw the consequences of the choice for x. False at a dead end."""
        return True

    def forward_arcs(self, x: int) -> list[Arc]:
        """The arcs from x, just chosen, to each variable that is the last unassigned of a constraint."""
        assigned = self.state.assigned
        return [
            arc
            for arc in self.state.network.on_fix[x]
            if arc.variable is None
            or (not assigned[arc.variable] and all(assigned[y] or y == x for y in arc.against))
        ]


class PlainBacktracking(Inference):
    """Looks only back: a value is checked against the choices made when its turn comes."""

    keeps_domains_legal = False

    def legal(self, x: int) -> int:
        state = self.state
        left = state.domains[x]
        for arc in state.network.arcs_into[x]:
            left &= arc.legal(x, state.domains, state.assigned, state.run)
            if not left:
                break
        return left


class ForwardChecking(Inference):
    """After each choice, takes the values that clash with it from its neighbors, and goes no further."""

    def infer(self, x: int) -> bool:
        state = self.state
        for arc in self.forward_arcs(x):
            state.run.stats.revisions += 1
            mark, emptied = len(state.trail), None
            for y, left in arc.revise(state.domains, state.run):
                state.narrow(y, left, arc)
                if not left:
                    emptied = y
                    break
            if state.listener:
                state.report_arc(arc, mark)
            if emptied is not None:
                return state.fail(emptied)
        return True


class MaintainArcConsistency(Inference):
    """MAC: runs AC-3 at the start and after each choice. A variable with one value left needs no choice."""

    def prepare(self) -> bool:
        return super().prepare() and make_arc_consistent(self.state)

    def undecided(self, variables: Iterable[int]) -> list[int]:
        domains = self.state.domains
        return [x for x in variables if domains[x].bit_count() > 1]

    def infer(self, x: int) -> bool:
        return ac3(self.state, self.state.network.on_fix[x])


INFERENCES = {
    "backtracking": PlainBacktracking,
    "forward-checking": ForwardChecking,
    "mac": MaintainArcConsistency,
}
