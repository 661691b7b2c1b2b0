"""Finding the next variable: by a scan if they are few or densely joined, and with a heap otherwise."""

import heapq
from typing import Any

from csp.search.heuristics import Key
from csp.search.inference import Inference

# Variables. Up to here a scan is quicker than keeping a heap up to date.
SCAN_LIMIT = 100
# Variables that can be scanned in the time of one update of the heap. A choice updates all its neighbors.
UPDATE_COST = 5

Entry = tuple[int, Any, int]  # a variable's part, its key, and the variable


class Agenda:
    """Picks the undecided variable with the least key, from the first part that has any."""

    def __init__(self, inference: Inference, parts: list[list[int]], key: Key) -> None:
        self.inference, self.parts, self.key = inference, parts, key
        self.part_of = {x: k for k, part in enumerate(parts) for x in part}

    def pick(self, mark: int) -> int | None:
        """The next variable, if any. `mark` was the trail's length before the latest choice."""
        for part in self.parts:
            if undecided := self.inference.undecided(part):
                return min(undecided, key=self.key)
        return None


class UserAgenda(Agenda):
    """Asks the caller's own function."""

    def pick(self, mark: int) -> int | None:
        state = self.inference.state
        choose = state.run.variable_order
        assert callable(choose)
        for part in self.parts:
            if undecided := {state.network.names[x]: x for x in self.inference.undecided(part)}:
                name = choose(list(undecided), state)
                if name not in undecided:
                    raise ValueError(
                        f"the variable order chose {name!r}, which is not an unassigned variable"
                    )
                return undecided[name]
        return None


class HeapAgenda(Agenda):
    """Picks the same variables as `Agenda`, looking only at those that the latest choice touched.

    Every undecided variable has an entry that is no greater than its true one. So the top of the heap is
    the answer if it is still true, and otherwise it is corrected. Backtracking undoes the corrections.
    """

    def __init__(self, inference: Inference, parts: list[list[int]], key: Key) -> None:
        super().__init__(inference, parts, key)
        self.entries = {x: self._entry(x) for x in inference.undecided(self.part_of)}
        self.heap = sorted(self.entries.values())
        self.corrected: list[tuple[int, Entry]] = []  # the trail's length at the time, and the old entry

    def pick(self, mark: int) -> int | None:
        self._catch_up(mark)
        while self.heap:
            entry = self.heap[0]
            x = entry[-1]
            current = self.entries.get(x) is entry
            undecided = current and self.inference.undecided([x])
            if undecided and entry == self._entry(x):
                return x
            heapq.heappop(self.heap)
            if current:
                del self.entries[x]
                self.corrected.append((len(self.inference.state.trail), entry))
                if undecided:
                    self._offer(self._entry(x))
        return None

    def _catch_up(self, mark: int) -> None:
        state = self.inference.state
        touched = {x for x, _, _ in state.trail[mark:]}
        if not self.inference.keeps_domains_legal:  # then a choice changes the keys of its neighbors
            touched.update(*(state.network.neighbors[x] for x in touched))
        while self.corrected and self.corrected[-1][0] > mark:
            self._offer(self.corrected.pop()[1])
        for x in self.inference.undecided(touched):
            if x in self.part_of:
                self._offer(self._entry(x))
        if len(self.heap) > 4 * len(self.part_of):  # mostly superseded entries
            self.heap = sorted(self.entries.values())

    def _entry(self, x: int) -> Entry:
        return self.part_of[x], self.key(x), x

    def _offer(self, entry: Entry) -> None:
        x = entry[-1]
        if x not in self.entries or entry < self.entries[x]:
            self.entries[x] = entry
            heapq.heappush(self.heap, entry)


def make_agenda(inference: Inference, parts: list[list[int]], key: Key) -> Agenda:
    """The kind of agenda that suits the options and the number of variables."""
    if callable(inference.state.run.variable_order):
        return UserAgenda(inference, parts, key)
    size = sum(map(len, parts))
    scan = size <= SCAN_LIMIT or size <= UPDATE_COST * inference.state.network.mean_degree
    return (Agenda if scan else HeapAgenda)(inference, parts, key)
