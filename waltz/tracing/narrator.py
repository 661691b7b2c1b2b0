"""The listener that turns the solver's events into steps."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import cast

from csp import events
from waltz.drawing import Line
from waltz.labeling.catalog.marks import MARKS, OPPOSITE
from waltz.labeling.problem.names import listed
from waltz.labeling.problem.pins import Pin
from waltz.labeling.problem.puzzle import Puzzle
from waltz.tracing import words
from waltz.tracing.steps import Arc, Step, Values

QUEUE_KEPT = 16  # arcs of the queue that a step remembers: as many as a picture shows


def name(variable: Hashable) -> str:
    """A junction's id, or a line as `A-B`."""
    return variable if isinstance(variable, str) else words.line_name(cast(Line, variable))


class Narrator:
    """Follows the domains, so that it can say why each value falls."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle = puzzle
        self.steps: list[Step] = []
        self._domains: dict[str, Values] = {}
        self._added: list[str] = []
        self._solutions = 0

    def __call__(self, event: events.Event) -> None:
        if isinstance(event, events.Add):
            self._added.append(name(event.variable))
            return
        if isinstance(event, events.Restrict) and not isinstance(event.constraint.name, Pin):
            return  # a junction's costs, which forbid nothing
        step = self._step(event)
        if step.variable and step.domain is not None:
            self._domains[step.variable] = step.domain
        if self._added:
            action = f"Add {listed(self._added)}. {step.action}"
            step, self._added = replace(step, action=action, added=tuple(self._added)), []
        elif step.kind == "revise":
            self._announce(step)
        self.steps.append(step)

    def _announce(self, revision: Step) -> None:
        """The solver shows its queue only as it revises, so give it to the steps that led up to that."""
        queue = ((revision.variable or "", revision.against or ""), *revision.queue[: QUEUE_KEPT - 1])
        index = len(self.steps) - 1
        while index >= 0 and self.steps[index].kind in ("start", "pin", "assign"):
            self.steps[index] = replace(self.steps[index], queue=queue, waiting=revision.waiting + 1)
            index -= 1

    def _step(self, event: events.Event) -> Step:
        match event:
            case events.Start():
                return self._start(event)
            case events.Restrict():
                return self._pin(event)
            case events.Revise():
                return self._revise(event)
            case events.Assign():
                return self._assign(event)
            case events.Backtrack():
                return self._backtrack(event)
            case events.Solution():
                return self._solution(event)
            case events.Failure():
                variable = name(event.variable)
                return Step(
                    "failure", "Failure", f"{words.opening(variable)} has no candidate left", variable
                )
        raise TypeError(f"a search that maintains arc consistency has no such event: {event}")

    def _restore(self, domains: Mapping[Hashable, Sequence[str]]) -> dict[str, Values]:
        self._domains |= {name(variable): tuple(values) for variable, values in domains.items()}
        return dict(self._domains)

    def _start(self, event: events.Start) -> Step:
        domains = self._restore(event.domains)
        extended = self.puzzle.catalog == "extended"
        which = "any of its cheaper extended entries" if extended else "any catalog entry of its type"
        if isinstance(next(iter(event.domains)), str):
            reason = f"Each of the {len(domains)} junctions may be {which}"
        else:
            reason = f"Each of the {len(domains)} lines may have any label"
        return Step("start", "Start", reason, domains=domains)

    def _pin(self, event: events.Restrict) -> Step:
        pin, variable = cast(Pin, event.constraint.name), name(event.variable)
        action = f"Apply the {'outline' if pin.source == 'boundary' else 'pin'} to {variable}"
        subject = f"Line {name(pin.line)}" if isinstance(event.variable, str) else "It"
        given = f"{subject} is {words.labels(pin.line, MARKS[pin.label])}"
        loss = words.loss(variable, len(event.removed), len(event.left))
        reason = f"{given}, {'so' if event.removed else 'and'} {loss}"
        return Step("pin", action, reason, variable, line=pin.line, removed=event.removed, domain=event.left)

    def _revise(self, event: events.Revise) -> Step:
        variable, against = _arc(event.variable, event.against)
        action = f"Revise {variable} against {against}"
        if isinstance(event.variable, str):
            line = (variable, against)
            action += f" over line {name(line)}"
            seen = self.puzzle.drawing.rings[against].index(variable)
            allowed = {OPPOSITE[entry[seen]] for entry in self._domains[against]}
            cause = f"{words.opening(against)} needs it {words.labels(line, allowed)}"
        else:
            line = cast(Line, event.variable)
            barred = words.labels(line, event.removed)
            cause = f"With its other lines, {words.called(against)} cannot have it {barred}"
        loss = words.loss(variable, len(event.removed), len(event.left))
        return Step(
            "revise",
            action,
            f"{cause}, so {loss}" if event.removed else f"Each candidate has a match, so {loss}",
            variable,
            against,
            line,
            removed=event.removed,
            domain=event.left,
            queue=tuple(_arc(*arc) for arc in event.queue[:QUEUE_KEPT]),
            waiting=len(event.queue),
        )

    def _assign(self, event: events.Assign) -> Step:
        variable, value = name(event.variable), event.value
        reason = f"Filtering leaves {words.plural(len(event.removed) + 1, 'candidate')} to choose from"
        if self.puzzle.catalog == "extended":
            reason += ", and a cheapest labeling has this one"
        action = f"Try {variable} = {value}"
        return Step("assign", action, reason, variable, value=value, removed=event.removed, domain=(value,))

    def _backtrack(self, event: events.Backtrack) -> Step:
        variable = name(event.variable)
        reason = f"Take back {variable} = {event.value}, and all that followed from it"
        domains = self._restore(event.domains)
        return Step("backtrack", "Backtrack", reason, variable, value=event.value, domains=domains)

    def _solution(self, event: events.Solution) -> Step:
        self._solutions += 1
        domains = {name(variable): (value,) for variable, value in event.assignment.items()}
        reason = "Every line has one label, on which its two junctions agree"
        return Step("solution", f"Labeling {self._solutions}", reason, domains=domains)


def _arc(variable: Hashable, others: Sequence[Hashable]) -> Arc:
    """A line is revised against the junction that it shares with the constraint's other lines."""
    if isinstance(variable, str):
        return variable, name(others[0])
    return name(variable), next(end for end in cast(Line, variable) if end in cast(Line, others[0]))
