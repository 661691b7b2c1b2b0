"""The constraint graph, in which variables are joined when they share a constraint."""

import heapq
from collections.abc import Mapping, Set
from itertools import combinations
from typing import TYPE_CHECKING

from csp.model.constraints import Variable
from csp.model.problem import Problem
from csp.propagation.state import State
from csp.run import Run

if TYPE_CHECKING:
    from networkx import Graph


def constraint_graph(problem: Problem) -> "Graph[Variable]":
    """A NetworkX graph. Each node has its `domain`, and each edge its `constraints`."""
    import networkx as nx

    graph: Graph[Variable] = nx.Graph()
    graph.add_nodes_from((name, {"domain": values}) for name, values in problem.domains.items())
    for constraint in problem.conditions:
        for a, b in combinations(constraint.scope, 2):
            graph.add_edge(a, b)
            graph[a][b].setdefault("constraints", []).append(constraint)
    return graph


def components(problem: Problem) -> list[list[Variable]]:
    """The groups of variables that can be solved apart, each in the order declared."""
    state = State(problem, Run())
    return [[state.network.names[x] for x in part] for part in state.components(range(len(state)))]


def cycle_cutset(problem: Problem) -> list[Variable]:
    """Variables without which the graph has no cycle. They are few, but not always the fewest."""
    network = State(problem, Run()).network
    return [network.names[x] for x in greedy_cutset(dict(enumerate(network.neighbors)))]


def tree_decomposition(problem: Problem) -> "Graph[frozenset[Variable]]":
    """A NetworkX tree whose nodes are bags of variables, by the min-fill heuristic."""
    from networkx.algorithms.approximation import treewidth_min_fill_in

    tree: Graph[frozenset[Variable]] = treewidth_min_fill_in(constraint_graph(problem))[1]
    return tree


def greedy_cutset(graph: Mapping[int, Set[int]]) -> list[int]:
    """Strip the leaves, which lie on no cycle, then cut the variable of highest degree, and repeat."""
    left = {x: set(neighbors) for x, neighbors in graph.items()}

    def priority(x: int) -> tuple[bool, int, int]:
        return len(left[x]) > 1, -len(left[x]), x

    heap = sorted(map(priority, left))
    cutset = []
    while heap:
        on_cycle, _, x = entry = heapq.heappop(heap)
        if x in left and entry == priority(x):
            if on_cycle:
                cutset.append(x)
            for y in left.pop(x):
                left[y].remove(x)
                heapq.heappush(heap, priority(y))
    return cutset
