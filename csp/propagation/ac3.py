"""AC-3 (Mackworth, 1977), and the order of work in Waltz's filtering, from which it grew.

    function AC-3(queue):
        while queue is not empty:
            (X, Y) = the first arc, taken off the queue
            if REVISE(X, Y) removed values from X:
                if X has no value left: return false
                for each neighbor Z of X other than Y: put (Z, X) on the queue
        return true

REVISE is `Arc.revise`, in arcs.py. `csp.textbook.ac3` is the plain form.
"""

from collections import deque
from collections.abc import Iterable

from csp import events
from csp.propagation.arcs import Arc
from csp.propagation.state import State


def ac3(state: State, arcs: Iterable[Arc], waiting: set[Arc] | None = None) -> bool:
    """Revise these arcs, and all that their changes put in doubt. False if a domain empties.

    An arc that is `waiting` is not queued again: it is on the queue already, or its turn is yet to come.
    """
    domains, trail, run = state.domains, state.trail, state.run
    on_change, on_fix = state.network.on_change, state.network.on_fix
    queue = deque(arcs)
    waiting = set(queue) if waiting is None else waiting
    watch = state.watch(queue)
    while queue:
        arc = queue.popleft()
        waiting.remove(arc)
        run.stats.revisions += 1
        for x, left in arc.revise(domains, run):
            trail.append((x, domains[x], arc))  # State.narrow, without the cost of a call
            domains[x] = left
            if not left:
                if watch:
                    watch(arc)
                return state.fail(x)
            for other in on_change[x] if left & (left - 1) else on_fix[x]:
                if other not in waiting and not (arc.thorough and other.constraint is arc.constraint):
                    queue.append(other)
                    waiting.add(other)
        if watch:
            watch(arc)
    return True


def exclude(state: State, chosen: int) -> bool:
    """AC-3 after a choice, where every arc is an ExclusionArc and nobody listens, at twice the speed.

    The queue is then just the variables that have come down to one value, and none joins it twice.
    """
    domains, trail, stats, exclusions = state.domains, state.trail, state.run.stats, state.network.exclusions
    fixed = [chosen] if chosen in exclusions else []
    for y in fixed:  # which grows as it is read
        arc = exclusions[y]
        clashes = arc.memo.get(domains[y]) or arc.clashes(domains)
        stats.revisions += 1
        stats.checks += len(clashes)
        for x, clash in clashes:
            if domains[x] & clash:
                trail.append((x, domains[x], arc))
                domains[x] = left = domains[x] & ~clash
                if not left & (left - 1):
                    if not left:
                        return False
                    fixed.append(x)
    return True


def make_arc_consistent(state: State) -> bool:
    """Revise every arc, by the run's schedule and in its order. Then count each all-different's values."""
    network, run = state.network, state.run
    if run.schedule == "ac3" and not run.arc_order:
        consistent = ac3(state, network.arcs)
    else:
        rank = network.ranks(run.arc_order)
        arcs = sorted(network.arcs, key=lambda arc: [rank[x] for x in _variables(arc)])
        consistent = ac3(state, arcs) if run.schedule == "ac3" else waltz(state, arcs, rank)
    return consistent and all(ac3(state, [arc]) for arc in network.pigeonholes)


def waltz(state: State, arcs: list[Arc], rank: list[int]) -> bool:
    """Add one variable at a time: revise it against those before it, and propagate back among them."""
    completed_by: list[list[Arc]] = [[] for _ in rank]
    for arc in arcs:
        completed_by[max(_variables(arc), key=rank.__getitem__)].append(arc)
    waiting = set(arcs)
    for x in sorted(range(len(rank)), key=rank.__getitem__):
        if state.listener:
            state.listener(events.Add(state.network.names[x]))
        inward = [arc for arc in completed_by[x] if arc.variable == x]
        outward = [arc for arc in completed_by[x] if arc.variable != x]
        if not ac3(state, inward + outward, waiting):
            return False
    return True


def _variables(arc: Arc) -> tuple[int, ...]:
    return arc.against if arc.variable is None else (arc.variable, *arc.against)
