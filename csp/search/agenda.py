"""Finding the next variable: by a scan if they are few or densely joined, and with a heap otherwise."""

import heapq
import math
from typing import Any

from csp.search.heuristics import Key
from csp.search.inference import Inference

# For up to this many variables, a scan is quicker than keeping a heap up to date.
SCAN_LIMIT = 100
# One update of the heap takes as long as scanning this many variables, and a choice updates each neighbor.
UPDATE_COST = 5

Entry = tuple[Any, int]  # a variable's key, and the variable


class Agenda:
    """Picks the undecided variable with the least key."""

    def __init__(self, inference: Inference, part: list[int], key: Key) -> None:
        self.inference, self.state, self.part, self.key = inference, inference.state, part, key

    def pick(self, mark: int) -> int | None:
        """The next variable, if any. `mark` was the trail's length before the latest choice."""
        return min(self.inference.undecided(self.part), key=self.key, default=None)


class FewestValuesAgenda(Agenda):
    """The same for the default, MRV under MAC, where no undecided variable has fewer than two values."""

    def pick(self, mark: int) -> int | None:
        domains, best, fewest = self.state.domains, None, math.inf
        for x in self.part:
            size = domains[x].bit_count()
            if size == 2:
                return x
            if 1 < size < fewest:
                best, fewest = x, size
        return best


class UserAgenda(Agenda):
    """Asks the caller's own function."""

    def pick(self, mark: int) -> int | None:
        state, choose = self.state, self.state.run.variable_order
        assert callable(choose)
        if prescribed := self.inference.undecided(x for x in state.first if x in self.part):
            return prescribed[0]
        undecided = {state.network.names[x]: x for x in self.inference.undecided(self.part)}
        if not undecided:
            return None
        name = choose(list(undecided), state)
        if name not in undecided:
            raise ValueError(f"the variable order chose {name!r}, which is not an unassigned variable")
        return undecided[name]


class HeapAgenda(Agenda):
    """Picks the same variables as `Agenda`, looking only at those that the latest choice touched.

    Every undecided variable has an entry that is no greater than its true one. So the top of the heap is
    the answer if it is still true, and otherwise it is corrected. Backtracking undoes the corrections.
    """

    def __init__(self, inference: Inference, part: list[int], key: Key) -> None:
        super().__init__(inference, part, key)
        self.inside = set(part)
        self.entries = {x: (key(x), x) for x in inference.undecided(part)}
        self.heap: list[Entry] = []
        self.backlog = sorted(
            self.entries.values(), reverse=True
        )  # joins the heap when due, to keep it small
        self.corrected: list[tuple[int, Entry]] = []  # the trail's length at the time, and the old entry

    def pick(self, mark: int) -> int | None:
        self._catch_up(mark)
        heap, backlog, entries = self.heap, self.backlog, self.entries
        while heap or backlog:
            if backlog and not (heap and heap[0] < backlog[-1]):
                heapq.heappush(heap, backlog.pop())
            key, x = entry = heap[0]
            current = entries.get(x) is entry
            undecided = current and self.inference.is_undecided(x)
            if undecided and key == self.key(x):
                return x
            heapq.heappop(heap)
            if current:
                del entries[x]
                self.corrected.append((len(self.state.trail), entry))
                if undecided:
                    self._offer((self.key(x), x))
        return None

    def _catch_up(self, mark: int) -> None:
        state = self.state
        touched = {x for x, _, _ in state.trail[mark:]}
        if not self.inference.keeps_domains_legal:  # then a choice changes the keys of its neighbors
            touched.update(*(state.network.neighbors[x] for x in touched))
        while self.corrected and self.corrected[-1][0] > mark:
            self._offer(self.corrected.pop()[1])
        for x in touched:
            if x in self.inside and self.inference.is_undecided(x):
                self._offer((self.key(x), x))
        if len(self.heap) > 4 * len(self.part):  # mostly superseded entries
            self.heap, self.backlog = [], sorted(self.entries.values(), reverse=True)

    def _offer(self, entry: Entry) -> None:
        x = entry[1]
        if x not in self.entries or entry < self.entries[x]:
            self.entries[x] = entry
            heapq.heappush(self.heap, entry)


def make_agenda(inference: Inference, part: list[int], key: Key) -> Agenda:
    """The kind of agenda that suits the options and the number of variables."""
    state, order = inference.state, inference.state.run.variable_order
    if callable(order):
        return UserAgenda(inference, part, key)
    if len(part) > SCAN_LIMIT and len(part) > UPDATE_COST * state.network.mean_degree:
        return HeapAgenda(inference, part, key)
    default = order == "mrv" and not state.first and not inference.assigns_every_variable
    return (FewestValuesAgenda if default else Agenda)(inference, part, key)
