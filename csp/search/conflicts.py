"""The bookkeeping of local search: how many conflicts a value would have, and who may be in conflict."""

from collections.abc import Iterator

from csp.model.constraints import AllDifferent, Assignment, Constraint, Value, Variable
from csp.model.problem import Problem
from csp.run import Run

# For one all-different, the variables that hold each value plus offset. It counts conflicts at one look-up.
Holders = dict[Value, tuple[Variable, ...]]

# Values. Trying this many finds one of the least conflicted nearly always, however large the domain.
SAMPLE = 100


class Conflicts:
    """An assignment that may break constraints. Only constraints whose variables all have values count."""

    def __init__(self, problem: Problem, run: Run) -> None:
        self.domains, self.run = problem.domains, run
        self.assignment: Assignment = {}
        self.suspects: list[Variable] = []  # all that are in conflict, and some that no longer are
        self._suspected: set[Variable] = set()
        self._counted: dict[Variable, tuple[tuple[Holders, int], ...]] = dict.fromkeys(self.domains, ())
        self._tested: dict[Variable, list[Constraint]] = {}
        # The values of a domain that may be vacant in an all-different, shared by variables that have both.
        self._vacancies: dict[tuple[int, int], list[Value]] = {}
        for constraint in problem.conditions:
            if isinstance(constraint, AllDifferent):
                holders: Holders = {}
                for x, offset in zip(constraint.scope, constraint.offsets, strict=True):
                    self._counted[x] += ((holders, offset),)
            else:
                for x in constraint.scope:
                    self._tested.setdefault(x, []).append(constraint)

    def count(self, x: Variable, value: Value) -> int:
        """The conflicts that x, which has no value now, would have with this one."""
        count, counted = 0, self._counted[x]
        self.run.stats.checks += len(counted)
        for holders, offset in counted:
            count += len(holders.get(value + offset if offset else value, ()))
        return count + len(self._broken(x, value)) if x in self._tested else count

    def place(self, x: Variable, value: Value) -> None:
        """Give a value to a variable that has none."""
        alone = (x,)
        for holders, offset in self._counted[x]:
            slot = value + offset if offset else value
            if holders.setdefault(slot, alone) is not alone:
                holders[slot] += alone
                self._suspect(holders[slot])
        if x in self._tested:
            for constraint in self._broken(x, value):
                self._suspect(constraint.scope)
        self.assignment[x] = value

    def lift(self, x: Variable) -> Value:
        """Take a variable's value away, and return it."""
        value = self.assignment.pop(x)
        for holders, offset in self._counted[x]:
            slot = value + offset if offset else value
            if others := tuple(y for y in holders.pop(slot) if y != x):
                holders[slot] = others
        for holders, vacancies in self._vacancies_for(x):
            if value not in holders:
                vacancies.append(value)
        return value

    def lift_conflicted(self) -> Iterator[Variable]:
        """Lift conflicted variables, one by one at random, until none is left. The caller places each."""
        suspects = self.suspects
        while suspects:
            k = self.run.rng.randrange(len(suspects))
            x = suspects[k]
            value = self.lift(x)
            if self.count(x, value):
                yield x
            else:
                self.place(x, value)
                self._suspected.remove(x)
                suspects[k] = suspects[-1]
                suspects.pop()

    def candidates(self, x: Variable) -> Iterator[Value]:
        """The values to try for x, in random order: all of them, or a sample if they are very many.

        Only a vacant value can be free of conflicts, so the sample begins with those.
        """
        values, rng = self.domains[x], self.run.rng
        tries = len(values)
        for holders, vacancies in self._vacancies_for(x):
            tries = SAMPLE
            vacant = 0
            while vacancies and vacant < SAMPLE:
                k = int(rng.random() * len(vacancies))
                if vacancies[k] in holders:
                    vacancies[k] = vacancies[-1]
                    vacancies.pop()
                else:
                    vacant += 1
                    yield vacancies[k]
        yield from rng.sample(values, tries)

    def _vacancies_for(self, x: Variable) -> list[tuple[Holders, list[Value]]]:
        """For a large domain, x's first all-different without an offset, and the values it may have free."""
        values = self.domains[x]
        for holders, offset in self._counted[x] if len(values) > SAMPLE else ():
            if not offset:
                key = id(holders), id(values)
                if key not in self._vacancies:
                    self._vacancies[key] = list(values)
                return [(holders, self._vacancies[key])]
        return []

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

    def _suspect(self, variables: tuple[Variable, ...]) -> None:
        for x in variables:
            if x not in self._suspected:
                self._suspected.add(x)
                self.suspects.append(x)
