"""What changes during a run: the domains, the choices made, and the trail that undoes both."""

from collections.abc import Iterable, Iterator, Mapping

from csp import events
from csp.model.constraints import Assignment, Constraint, Value, Variable
from csp.model.problem import Problem
from csp.propagation.arcs import Arc
from csp.propagation.bitsets import members
from csp.propagation.network import Network
from csp.run import Run


class State(Mapping[Variable, tuple[Value, ...]]):
    """The solver's working memory. To a user's heuristic it is a mapping from names to the values left."""

    def __init__(self, problem: Problem, run: Run, exhaustive: bool = False) -> None:
        self.network = Network(problem, run, exhaustive)
        self.run, self.listener = run, run.listener
        self.domains = [(1 << len(values)) - 1 for values in self.network.values]
        self.assigned = [False] * len(self.domains)
        self.depth = 0
        # Each change, oldest first: the variable, its domain before, and the arc that made it.
        self.trail: list[tuple[int, int, Arc | None]] = []

    def __getitem__(self, name: Variable) -> tuple[Value, ...]:
        return self.left(self.network.number[name])

    def __iter__(self) -> Iterator[Variable]:
        return iter(self.network.names)

    def __len__(self) -> int:
        return len(self.domains)

    def left(self, x: int) -> tuple[Value, ...]:
        """The values that x may still take."""
        return members(self.network.values[x], self.domains[x])

    def value(self, x: int) -> Value:
        """The value of a variable that has only one left."""
        return self.network.values[x][self.domains[x].bit_length() - 1]

    def as_lists(self) -> dict[Variable, list[Value]]:
        """The values left to each variable."""
        return {name: list(self.left(x)) for x, name in enumerate(self.network.names)}

    def make_node_consistent(self) -> bool:
        """Begin a run by applying the unary constraints. False if that leaves a domain empty."""
        names, values = self.network.names, self.network.values
        if self.listener:
            self.listener(events.Start(dict(self)))
        for x, constraint, left in self.network.restrictions:
            before, self.domains[x] = self.domains[x], left
            if self.listener:
                self.listener(
                    events.Restrict(names[x], constraint, members(values[x], before ^ left), self.left(x))
                )
            if not left:
                return self.fail(x)
        return all(self.domains) or self.fail(self.domains.index(0))

    def narrow(self, x: int, left: int, arc: Arc | None = None) -> None:
        """Shrink a domain, in a way that can be undone."""
        self.trail.append((x, self.domains[x], arc))
        self.domains[x] = left

    def assign(self, x: int, bit: int) -> None:
        """Choose a value."""
        self.run.step()
        self.run.stats.assignments += 1
        if self.listener:
            removed = members(self.network.values[x], self.domains[x] ^ bit)
            (value,) = members(self.network.values[x], bit)
            self.listener(events.Assign(self.network.names[x], value, removed, self.depth))
        self.narrow(x, bit)
        self.assigned[x] = True
        self.depth += 1

    def retract(self, x: int, mark: int) -> None:
        """Take back the choice for x, and all that followed: `mark` was the trail's length before it."""
        domains, undone = self.domains, self.trail[mark:]
        bit = domains[x]
        del self.trail[mark:]
        for y, before, _ in reversed(undone):
            domains[y] = before
        self.assigned[x] = False
        self.depth -= 1
        self.run.stats.backtracks += 1
        if self.listener:
            names = self.network.names
            bit = next((before for y, before, _ in undone[1:] if y == x), bit)  # x itself may have emptied
            (value,) = members(self.network.values[x], bit)
            restored = {names[y]: self.left(y) for y, _, _ in undone}
            self.listener(events.Backtrack(names[x], value, restored, self.depth))

    def fail(self, x: int) -> bool:
        """Report that x has no value left. Always False."""
        if self.listener:
            self.listener(events.Failure(self.network.names[x]))
        return False

    def solution(self) -> Assignment:
        """Read off the answer, once every variable has one value left."""
        network = self.network
        assignment = {
            name: values[bit.bit_length() - 1]
            for name, values, bit in zip(network.names, network.values, self.domains, strict=True)
        }
        if self.listener:
            self.listener(events.Solution(dict(assignment)))
        return assignment

    def report_arc(self, arc: Arc, mark: int, queue: Iterable[Arc] = ()) -> None:
        """Tell the listener what revising an arc has done since the trail was `mark` long."""
        changes = [(x, before ^ self.domains[x]) for x, before, _ in self.trail[mark:]]
        if not changes and arc.variable is not None:
            changes = [(arc.variable, 0)]
        for x, removed in changes:
            self.report_revision(x, arc.against, arc.blame(x, removed, self.domains), removed, queue)

    def report_revision(
        self, x: int, against: Iterable[int], constraint: Constraint, removed: int, queue: Iterable[Arc] = ()
    ) -> None:
        """Tell the listener that x has lost the values `removed`."""
        if self.listener:
            name = self.network.names.__getitem__
            waiting = tuple(
                (None if arc.variable is None else name(arc.variable), tuple(map(name, arc.against)))
                for arc in queue
            )
            others = tuple(name(y) for y in against if y != x)
            lost = members(self.network.values[x], removed)
            self.listener(events.Revise(name(x), others, constraint, lost, self.left(x), waiting))

    def components(self, variables: Iterable[int]) -> list[list[int]]:
        """Split some variables into groups that share no constraint, each in the order declared."""
        network = self.network
        unseen = dict.fromkeys(variables, True)
        crossed: set[Constraint] = set()
        parts = []
        for first in unseen:
            part = [first] if unseen[first] else []
            unseen[first] = False
            for x in part:  # which grows as it is read
                for constraint in network.constraints_on[x]:
                    if constraint not in crossed:
                        crossed.add(constraint)
                        found = [y for y in network.scope(constraint) if unseen.get(y)]
                        unseen.update(dict.fromkeys(found, False))
                        part += found
            if part:
                parts.append(sorted(part))
        return parts
