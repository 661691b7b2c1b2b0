"""Backtracking search. The textbook's recursion is a stack here, so that no problem is too deep."""

import math
from collections.abc import Callable, Iterator

from csp import events
from csp.propagation.bitsets import members
from csp.search.agenda import make_agenda
from csp.search.heuristics import ordered_values, variable_key
from csp.search.inference import Inference

# Backtracks before the first restart: more than any exercise needs. It doubles, so the search stays complete.
FIRST_RESTART = 1000

Choice = tuple[int, Iterator[int], int]  # a variable, its untried values, and the trail's length before it


class Search:
    """Backtracking with one kind of inference, and the heuristics in the run's options."""

    def __init__(self, inference: Inference, restarts: bool = False) -> None:
        self.inference, self.state = inference, inference.state
        self.key = variable_key(inference)
        self.patience = FIRST_RESTART if restarts else math.inf
        self.shuffle = False

    def parts(self) -> list[list[int]]:
        """The undecided variables, as independent components unless the caller prescribes their order."""
        undecided = self.inference.undecided(range(len(self.state)))
        order = self.state.run.variable_order
        return (
            self.state.components(undecided) if isinstance(order, str) and order != "given" else [undecided]
        )

    def explore(self, parts: list[list[int]], promising: Callable[[], bool] | None = None) -> Iterator[None]:
        """Pause each time that these variables are all decided: the state then holds their values.

        The parts must be independent. A branch is cut wherever `promising` says no.
        """
        state, infer, stats = self.state, self.inference.infer, self.state.run.stats
        agenda = make_agenda(self.inference, parts, self.key)
        stack: list[Choice] = []
        mark, restart_at, found = len(state.trail), stats.backtracks + self.patience, False
        while True:
            x = agenda.pick(mark)
            if x is None:
                found = True
                yield
            else:
                stack.append((x, self._values(x), len(state.trail)))

            while stack:  # until some choice has a next value that survives inference
                x, untried, mark = stack[-1]
                if state.assigned[x]:
                    state.retract(x, mark)
                if bit := next(untried, 0):
                    if stats.backtracks > restart_at:
                        mark = self._restart(stack, agenda.part_of)
                        restart_at = stats.backtracks + self.patience
                        break
                    state.assign(x, bit)
                    if infer(x) and (promising is None or promising()):
                        break
                else:
                    stack.pop()
                    if not found and stack and agenda.part_of[stack[-1][0]] != agenda.part_of[x]:
                        return  # this part has no solution, whatever is chosen in the earlier ones
            else:
                return

    def _values(self, x: int) -> Iterator[int]:
        state, legal = self.state, self.inference.legal(x)
        if state.listener and legal != state.domains[x]:
            rejected = members(state.network.values[x], state.domains[x] ^ legal)
            state.listener(events.Reject(state.network.names[x], rejected))
            if not legal:
                state.fail(x)
        return ordered_values(self.inference, x, legal, self.shuffle)

    def _restart(self, stack: list[Choice], part_of: dict[int, int]) -> int:
        """Escape an early bad choice by taking back all choices in the current part. Returns the mark."""
        state, (x, _, mark) = self.state, stack.pop()
        while stack and part_of[stack[-1][0]] == part_of[x]:
            x, _, mark = stack.pop()
            state.retract(x, mark)
        self.patience *= 2
        self.shuffle = True
        state.run.stats.restarts += 1
        if state.listener:
            state.listener(events.Restart())
        return mark
