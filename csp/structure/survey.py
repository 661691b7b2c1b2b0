"""Reading the solutions back from a tree decomposition, from its roots down and with no backtracking."""

from collections.abc import Iterator
from functools import cached_property

from csp.model.constraints import Assignment, Value, Variable
from csp.propagation.bitsets import Positions, bitset, members
from csp.propagation.network import Network
from csp.structure.elimination import Bucket
from csp.structure.tables import projection


class Survey:
    """All the solutions of a problem in a compact form, or all those of the greatest weight."""

    def __init__(
        self, network: Network, domains: list[int] | None, buckets: list[Bucket], count: int
    ) -> None:
        self.count = count
        self._names, self._values, self._domains = network.names, network.values, domains
        self._buckets = buckets[::-1]  # parents first

    @cached_property
    def filtered(self) -> dict[Variable, list[Value]] | None:
        """The values that arc consistency leaves to each variable, or None if a domain empties."""
        return None if self._domains is None else self._as_lists(self._domains)

    @cached_property
    def possible(self) -> dict[Variable, list[Value]]:
        """The values that each variable has in some solution."""
        if not self.count or self._domains is None:
            return {name: [] for name in self._names}
        domains = list(self._domains)
        reached: dict[Bucket, set[Positions]] = {}  # the rows of each separator that occur in a solution
        for bucket in self._buckets:
            scope = bucket.variables + bucket.separator
            rows = [own + given for given in reached.pop(bucket, {()}) for own in bucket.choices[given]]
            for column, x in enumerate(bucket.variables):
                domains[x] = bitset({row[column] for row in rows})
            for child in bucket.children:
                reached[child] = set(map(projection(scope, child.separator), rows))
        return self._as_lists(domains)

    def solutions(self) -> Iterator[Assignment]:
        """Each solution in turn, at once, however many there are."""
        if not self.count or self._domains is None:
            return
        chosen = [domain.bit_length() - 1 for domain in self._domains]
        untried: list[Iterator[Positions]] = []  # for each bucket that has made a choice
        while True:
            if len(untried) < len(self._buckets):
                untried.append(iter(self._buckets[len(untried)].given(chosen)))
            else:
                columns = zip(self._names, self._values, chosen, strict=True)
                yield {name: values[k] for name, values, k in columns}
            while untried and (row := next(untried[-1], None)) is None:
                untried.pop()
            if not untried or row is None:
                return
            for x, k in zip(self._buckets[len(untried) - 1].variables, row, strict=True):
                chosen[x] = k

    def _as_lists(self, domains: list[int]) -> dict[Variable, list[Value]]:
        return dict(zip(self._names, map(list, map(members, self._values, domains)), strict=True))
