"""A recording as steps, each with its reason in words."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import prod

from csp import events as ev
from csp.model.constraints import AllDifferent, Constraint, Factor, Value, Variable
from csp.model.numbers import exact
from csp.pictures.links import Cast, spelled, wording
from csp.pictures.player.steps import Arc, Step, Values, announce
from csp.search.branch_and_bound import BOUND_ROWS
from csp.traces import Recording, counted

QUEUE_KEPT = 60  # arcs of the queue that a step remembers: all of an exercise's
CLASHES_SOUGHT, CLASHES_NAMED = 12, 3  # of the values that plain backtracking passes over
QUEUEING = ("mac", "cutset", "decomposition")  # the methods that run AC-3

METHODS = {
    "backtracking": "Plain backtracking checks each value against the choices made",
    "forward-checking": "Forward checking takes what clashes with each choice from its neighbors",
    "singleton": "Forward checking goes on through each domain that is down to one value",
    "mac": "Every arc is made consistent, now and after each choice",
    "min-conflicts": "Min-conflicts gives every variable a value, and then repairs the conflicts",
    "tree": "From the leaves up, each parent is revised against its child. Then values are chosen downward",
    "cutset": "Values are tried for a cycle cutset, and the tree that is left is solved",
    "decomposition": "After arc consistency, variables are eliminated, and their values read back",
}


def comment(recording: Recording, cast: Cast) -> list[Step]:
    """The steps of a recording."""
    commentator = Commentator(recording, cast)
    for event in recording:
        commentator.hear(event)
    steps = commentator.steps or [commentator.start()]
    while steps[-1].kind == "backtrack":  # unwinding to the start shows nothing
        steps.pop()
    return steps


class Commentator:
    """Follows the domains and the choices, so that it can say why each value falls."""

    def __init__(self, recording: Recording, cast: Cast) -> None:
        self.recording, self.cast, self.names = recording, cast, cast.names
        self.steps: list[Step] = []
        self.domains: dict[Variable, ev.Values] = dict(cast.problem.domains)
        self.texts: dict[Variable, tuple[ev.Values, Values]] = {}
        self.chosen: dict[Variable, Value] = {}
        self.added: list[str] = []
        self.solutions = 0

    def hear(self, event: ev.Event) -> None:
        """Add the steps for an event."""
        match event:
            case ev.Start():
                self.steps.append(self.start())
            case ev.Add(x):
                self.added.append(self.names[x])
            case ev.Restrict():
                self.steps.append(self._restrict(event))
            case ev.Revise():
                self._revise(event)
            case ev.Assign():
                self.steps.append(self._assign(event))
            case ev.Backtrack():
                self.steps += [*self._bound(), self._backtrack(event)]
            case _:
                self.steps.append(self._remark(event))

    def start(self) -> Step:
        """The step before any work."""
        arcs = self.recording.goal == "arcs"
        reason = "AC-3 revises arcs until its queue is empty" if arcs else METHODS[self.recording.method]
        return Step("start", "Start", reason, domains=self._spelled(self.domains))

    def _restrict(self, event: ev.Restrict) -> Step:
        x, name, text = event.variable, self.names[event.variable], wording(event.constraint)
        removed, left = self.cast.values(x, event.removed), self.cast.values(x, event.left)
        self.domains[x] = event.left
        reason = (
            f"“{text}” rules out {name} = {spelled(removed)}" if removed else f"“{text}” rules out nothing"
        )
        return Step("pin", f"Restrict {name}", reason, name, removed=removed, domain=left)

    def _revise(self, event: ev.Revise) -> None:
        x, name, text = event.variable, self.names[event.variable], wording(event.constraint)
        removed, left = self.cast.values(x, event.removed), self.cast.values(x, event.left)
        self.domains[x] = event.left
        witnesses = tuple(self.names[y] for y in event.against)
        others = spelled(witnesses)
        cause = f"nothing left to {others} goes with {name} = {spelled(removed)}"
        idle = (
            f"each value of {name} has a match in {others}"
            if len(witnesses) == 1
            else f"{name} loses nothing"
        )
        step = Step(
            "revise",
            f"Add {', '.join(self.added)}. " * bool(self.added) + f"Revise {name} against {others}",
            f"Under “{text}”, {cause if removed else idle}",
            name,
            removed=removed,
            domain=left,
            added=tuple(self.added),
            queue=tuple(self._arc(*arc) for arc in event.queue[:QUEUE_KEPT]),
            waiting=len(event.queue),
            queued=event.queued,
            witnesses=witnesses,
            link=self.cast.link_of.get(event.constraint),
        )
        if not self.added and (self.recording.goal == "arcs" or self.recording.method in QUEUEING):
            announce(self.steps, step, self._arc(x, event.against))
        self.steps.append(step)
        self.added = []

    def _arc(self, x: Variable, against: Sequence[Variable]) -> Arc:
        others = [self.names[y] for y in against]
        return ("any", *others) if x is None and x not in self.names else (self.names[x], *others)

    def _assign(self, event: ev.Assign) -> Step:
        x, name = event.variable, self.names[event.variable]
        value, removed = self.cast.spellings[x][event.value], self.cast.values(x, event.removed)
        self.chosen[x] = event.value
        if self.recording.method == "min-conflicts":
            return Step("assign", f"Set {name} = {value}", "This is part of the start", name, value=value)
        self.domains[x] = (event.value,)
        reason = f"Its domain also has {spelled(removed)}" if removed else "It is the only value left"
        return Step(
            "assign", f"Try {name} = {value}", reason, name, value=value, removed=removed, domain=(value,)
        )

    def _backtrack(self, event: ev.Backtrack) -> Step:
        name, value = self.names[event.variable], self.cast.spellings[event.variable][event.value]
        self.chosen.pop(event.variable, None)
        self.domains |= event.domains
        reason = f"Take back {name} = {value}, and all that followed from it"
        return Step("backtrack", "Backtrack", reason, name, value=value, domains=self._spelled(self.domains))

    def _bound(self) -> Iterator[Step]:
        """Why branch and bound turns back where nothing has failed. The solver has no event for it."""
        if self.recording.goal == "best" and self.steps[-1].kind not in ("failure", "solution", "backtrack"):
            factors = self.cast.problem.factors
            weights = [weight for factor in factors if (weight := self._ceiling(factor)) is not None]
            known = all(len(self.domains[x]) == 1 for factor in factors for x in factor.scope)
            bound = f"{'' if known else 'at most '}{_weight(prod(weights))}"
            action = f"Weight {bound}" if len(weights) == len(factors) else "Bound"
            yield Step("bound", action, "Only something heavier than the best so far is of use, so turn back")

    def _ceiling(self, factor: Factor) -> int | Fraction | None:
        domains = [self.domains[x] for x in factor.scope]
        if prod(map(len, domains)) > BOUND_ROWS:
            return None
        return max((exact(factor.weight(row)) for row in product(*domains)), default=0)

    def _remark(self, event: ev.Reject | ev.Failure | ev.Restart | ev.Repair | ev.Solution) -> Step:
        match event:
            case ev.Reject():
                return self._reject(event)
            case ev.Failure(x):
                last, name = self.steps[-1], self.names[x]
                reason = f"{name} has no value left"
                return Step("failure", "Dead end", reason, name, queue=last.queue, waiting=last.waiting)
            case ev.Repair(x, value, conflicts):
                name, text = self.names[x], self.cast.spellings[x][value]
                reason = f"{name} was in conflict, and now has {counted(conflicts, 'conflict')}"
                return Step("repair", f"Repair {name} = {text}", reason, name, value=text)
            case ev.Solution(assignment):
                return self._solution(assignment)
        return Step("restart", "Restart", "The search was getting nowhere, so it shuffles its values")

    def _solution(self, assignment: Mapping[Variable, Value]) -> Step:
        self.solutions += 1
        domains = self._spelled({x: (value,) for x, value in assignment.items()})
        action = f"Solution {self.solutions}" if self.recording.goal == "all" else "Solution"
        if self.recording.goal == "best":
            action = f"Best solution, of weight {_weight(exact(self.cast.problem.weight(dict(assignment))))}"
        reason = ", ".join(f"{name} = {value}" for name, (value,) in domains.items())
        return Step("solution", action, reason, domains=domains)

    def _reject(self, event: ev.Reject) -> Step:
        x, name = event.variable, self.names[event.variable]
        values = self.cast.values(x, event.values)
        clashes = [self._clash(x, value) for value in event.values[:CLASHES_SOUGHT]]
        reasons = [
            f"{name} = {value} breaks " + (f"“{wording(clash[0])}”" if clash else "a constraint")
            for value, clash in zip(values[:CLASHES_NAMED], clashes, strict=False)
        ]
        reason = ", ".join(reasons + ["and so on"] * (len(values) > CLASHES_NAMED))
        witnesses = tuple({self.names[y]: None for clash in clashes if clash for y in clash[1] if y != x})
        return Step(
            "reject",
            f"Rule out {name} = {spelled(values)}",
            reason,
            name,
            removed=values,
            witnesses=witnesses,
        )

    def _clash(self, x: Variable, value: Value) -> tuple[Constraint, tuple[Variable, ...]] | None:
        """A constraint that the value breaks, given the choices, and the variables that are to blame."""
        trial = self.chosen | {x: value}
        for constraint in self.cast.constraints_on[x]:
            parts = _pairs_with(x, constraint) if isinstance(constraint, AllDifferent) else [constraint]
            for part in parts:
                if all(y in trial for y in part.scope) and not part.holds(trial):
                    return constraint, part.scope
        return None

    def _spelled(self, domains: Mapping[Variable, ev.Values]) -> dict[str, Values]:
        """Domains as text. One that has not changed is spelled once, however often the search backs up."""
        for x, values in domains.items():
            if x not in self.texts or self.texts[x][0] is not values:
                self.texts[x] = values, self.cast.values(x, values)
        return {self.names[x]: self.texts[x][1] for x in domains}


def _pairs_with(x: Variable, constraint: AllDifferent) -> Iterator[Constraint]:
    offsets = dict(zip(constraint.scope, constraint.offsets, strict=True))
    return (AllDifferent((x, y), (offsets[x], offset)) for y, offset in offsets.items() if y != x)


def _weight(weight: int | Fraction) -> str:
    return f"{Decimal(weight.numerator) / weight.denominator:.6g}"
