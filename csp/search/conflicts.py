"""The bookkeeping of local search: how many conflicts a value would have, and who may be in conflict."""

import math
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from csp.model.constraints import AllDifferent, Assignment, Constraint, Value, Variable, shifted
from csp.model.problem import Problem
from csp.run import Run

# Values. Trying this many finds one of the least conflicted nearly always, however large the domain.
SAMPLE = 100
# Slots for each variable. Up to this, an all-different counts in an array, which is quicker than a dict.
DENSE = 4


class Occupancy:
    """For one all-different, how many variables are in each slot, a slot being a value plus an offset."""

    def __init__(self, constraint: AllDifferent, domains: Mapping[Variable, Sequence[Value]]) -> None:
        self.offsets = dict(zip(constraint.scope, constraint.offsets, strict=True))
        self.counts: Any = defaultdict(int)
        self.latest: Any = {}  # the variable that came to each slot last
        self.vacancies: dict[int, list[Value]] = {}  # for each large domain, its values that may be free
        self.cursor = 0  # where the vacancies were last looked at
        used = list(map(domains.__getitem__, constraint.scope))
        distinct = dict(zip(map(id, used), used, strict=True)).values()
        if all(set(map(type, values)) == {int} for values in distinct):
            lowest = min(map(min, distinct)) + min(constraint.offsets)
            highest = max(map(max, distinct)) + max(constraint.offsets)
            size = max(highest, 0) + 1 - min(lowest, 0)  # negative slots count from the end
            if size <= DENSE * len(constraint.scope):
                self.counts, self.latest = array("i", [0]) * size, [None] * size

    def vacant(self, values: Sequence[Value]) -> list[Value]:
        """A domain's values that may be free. Those that are taken are dropped as they turn up."""
        if (key := id(values)) not in self.vacancies:
            self.vacancies[key] = [value for value in values if not self.counts[value]]
        return self.vacancies[key]


class Conflicts:
    """An assignment that may break constraints. Only constraints whose variables all have values count."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.domains, self.run = problem.domains, run
        self.assignment: Assignment = {}
        self.suspects: list[Variable] = []  # all that are in conflict, and some that no longer are
        self._suspected: set[Variable] = set()
        self._counted: dict[Variable, tuple[Occupancy, ...]] = dict.fromkeys(self.domains, ())
        self._tested: dict[Variable, list[Constraint]] = {}
        for constraint in problem.conditions:
            if isinstance(constraint, AllDifferent):
                self._count(constraint)
            else:
                for x in constraint.scope:
                    self._tested.setdefault(x, []).append(constraint)

    def _count(self, constraint: AllDifferent) -> None:
        """Give an all-different's variables one more counter. Those with the same ones share a tuple."""
        occupancy = Occupancy(constraint, self.domains)
        before = list(map(self._counted.__getitem__, constraint.scope))
        after = {groups: (*groups, occupancy) for groups in set(before)}
        self._counted.update(zip(constraint.scope, map(after.__getitem__, before), strict=True))

    def least_conflicted(self, x: Variable, candidates: Iterable[Value]) -> tuple[Value, float]:
        """The best of some values for x, which has none now, and its number of conflicts."""
        counters = [(group.counts, group.offsets[x]) for group in self._counted[x]]
        stats, tested = self.run.stats, x in self._tested
        best, fewest = None, math.inf
        for value in candidates:
            stats.checks += len(counters)
            conflicts = len(self._broken(x, value)) if tested else 0
            for counts, offset in counters:
                conflicts += counts[value + offset if offset else value]
            if not conflicts:
                return value, 0
            if conflicts <= fewest:  # the last of equals, so that a repair does not stay among the vacancies
                best, fewest = value, conflicts
        return best, fewest

    def candidates(self, x: Variable) -> list[Value]:
        """The values to try for x, in random order: all of them, or a sample if they are very many.

        Only a vacant value can be free of conflicts, so the sample begins with those.
        """
        values, rng = self.domains[x], self.run.rng
        group = self._vacancy_keeper(x)
        if group is None:
            return rng.sample(values, len(values))
        vacancies = group.vacant(values)
        vacancies[-SAMPLE:] = [value for value in vacancies[-SAMPLE:] if not group.counts[value]]
        return rng.sample(vacancies, min(SAMPLE, len(vacancies))) + rng.sample(values, SAMPLE)

    def place_freely(self, x: Variable) -> bool:
        """To start a large problem quickly: give x a vacant value with no conflict, if one turns up."""
        keeper = self._vacancy_keeper(x)
        if keeper is None or x in self._tested or not (vacancies := keeper.vacant(self.domains[x])):
            return False
        counters = [(group.counts, group.offsets[x], group.latest) for group in self._counted[x]]
        # Each looks a little way on from the last: neighbors in memory are far quicker to fetch.
        first = keeper.cursor = (keeper.cursor + int(self.run.rng.random() * SAMPLE)) % len(vacancies)
        for k in range(first, first - min(SAMPLE, len(vacancies)), -1):
            value = vacancies[k]
            for counts, offset, _ in counters:
                if counts[value + offset if offset else value]:
                    break
            else:
                for counts, offset, latest in counters:
                    slot = value + offset if offset else value
                    counts[slot], latest[slot] = 1, x
                self.assignment[x], vacancies[k] = value, vacancies[-1]
                vacancies.pop()
                self.run.stats.checks += len(counters) * (first - k + 1)
                return True
        return False

    def place(self, x: Variable, value: Value) -> None:
        """Give a value to a variable that has none."""
        for group in self._counted[x]:
            slot = shifted(value, group.offsets[x])
            if group.counts[slot]:
                self._suspect((x, group.latest[slot]))  # any others there are suspects already
            group.counts[slot] += 1
            group.latest[slot] = x
        if x in self._tested:
            for constraint in self._broken(x, value):
                self._suspect(constraint.scope)
        self.assignment[x] = value

    def lift(self, x: Variable) -> Value:
        """Take a variable's value away, and return it."""
        value = self.assignment.pop(x)
        for group in self._counted[x]:
            group.counts[shifted(value, group.offsets[x])] -= 1
        if (keeper := self._vacancy_keeper(x)) and not keeper.counts[value]:
            keeper.vacancies.get(id(self.domains[x]), []).append(value)
        return value

    def lift_conflicted(self) -> Iterator[Variable]:
        """Lift conflicted variables, one by one at random, until none is left. The caller places each."""
        suspects = self.suspects
        while suspects:
            k = self.run.rng.randrange(len(suspects))
            x = suspects[k]
            value, conflicts = self.least_conflicted(x, [self.lift(x)])
            if conflicts:
                yield x
            else:
                self.place(x, value)
                self._suspected.remove(x)
                suspects[k] = suspects[-1]
                suspects.pop()

    def _vacancy_keeper(self, x: Variable) -> Occupancy | None:
        """If x has a large domain, the first all-different that takes its values with no offset."""
        if len(self.domains[x]) > SAMPLE:
            for group in self._counted[x]:
                if not group.offsets[x]:
                    return group
        return None

    def _broken(self, x: Variable, value: Value) -> list[Constraint]:
        assignment = self.assignment
        assignment[x] = value
        complete = self._tested[x]
        if len(assignment) < len(self.domains):
            complete = [c for c in complete if all(map(assignment.__contains__, c.scope))]
        self.run.stats.checks += len(complete)
        broken = [constraint for constraint in complete if not constraint.holds(assignment)]
        del assignment[x]
        return broken

    def _suspect(self, variables: Iterable[Variable]) -> None:
        for x in variables:
            if x not in self._suspected:
                self._suspected.add(x)
                self.suspects.append(x)
