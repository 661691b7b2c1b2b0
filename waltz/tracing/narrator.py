"""The listener that turns the solver's events into steps."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import cast

from csp import events
from csp.pictures.player.steps import Step, Values, announce
from csp.traces import counted
from waltz.drawing import Line
from waltz.labeling.catalog.marks import MARKS, OPPOSITE
from waltz.labeling.catalog.notation import Notation
from waltz.labeling.problem.names import listed
from waltz.labeling.problem.pins import Pin
from waltz.labeling.problem.puzzle import Puzzle
from waltz.tracing import words

QUEUE_KEPT = 16  # arcs of the queue that a step remembers: as many as a picture shows
SHOWN = "waltz label shows this one"


def name(variable: Hashable) -> str:
    """A junction's id, or a line as `A-B`."""
    return variable if isinstance(variable, str) else words.line_name(cast(Line, variable))


class Narrator:
    """Follows the domains, so that it can say why each value falls. `answer` is the labeling to point out."""

    def __init__(self, puzzle: Puzzle, notation: Notation, answer: Mapping[Hashable, str] | None) -> None:
        self.puzzle, self.answer = puzzle, answer
        self.steps: list[Step] = []
        self.entries: dict[
            str, dict[str, str]
        ] = {}  # for each variable, the marks that each value stands for
        self._notation = notation
        self._types = {junction.id: junction.type for junction in puzzle.drawing.junctions}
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
        elif step.variable and step.against:
            announce(self.steps, step, (step.variable, step.against))
        self.steps.append(step)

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
                variable, last = name(event.variable), self.steps[-1]
                reason = f"{words.opening(variable)} has no candidate left"
                return Step("failure", "Failure", reason, variable, queue=last.queue, waiting=last.waiting)
        raise TypeError(f"a search that maintains arc consistency has no such event: {event}")

    def _called(self, variable: Hashable, entries: Iterable[str]) -> Values:
        """Some of a variable's values in the notation. A line's marks have no other name."""
        if not self._notation or not isinstance(variable, str):
            return tuple(entries)
        return tuple(self._notation.name(self._types[variable], entry) for entry in entries)

    def _restore(self, domains: Mapping[Hashable, Sequence[str]]) -> dict[str, Values]:
        self._domains |= {name(x): self._called(x, values) for x, values in domains.items()}
        return dict(self._domains)

    def _start(self, event: events.Start) -> Step:
        domains = self._restore(event.domains)
        for x, entries in event.domains.items():
            self.entries[name(x)] = dict(zip(domains[name(x)], entries, strict=True))
        which = "any of its cheaper entries" if self.puzzle.readings else "any catalog entry of its type"
        if isinstance(next(iter(event.domains)), str):
            reason = f"Each of the {len(domains)} junctions may be {which}"
        else:
            reason = f"Each of the {len(domains)} lines may have any label"
        return Step("start", "Start", reason, domains=domains)

    def _pin(self, event: events.Restrict) -> Step:
        pin, variable = cast(Pin, event.constraint.name), name(event.variable)
        action = f"Apply the {'outline' if pin.source == 'boundary' else pin.source} to {variable}"
        subject = f"Line {name(pin.line)}" if isinstance(event.variable, str) else "It"
        given = f"{subject} is {words.labels(pin.line, MARKS[pin.label])}"
        loss = words.loss(variable, len(event.removed), len(event.left))
        reason = f"{given}, {'so' if event.removed else 'and'} {loss}"
        removed, left = self._called(event.variable, event.removed), self._called(event.variable, event.left)
        return Step("pin", action, reason, variable, line=pin.line, removed=removed, domain=left)

    def _revise(self, event: events.Revise) -> Step:
        variable, against = _arc(event.variable, event.against)
        action = f"Revise {variable} against {against}"
        if isinstance(event.variable, str):
            line = (variable, against)
            action += f" over line {name(line)}"
            seen = self.puzzle.drawing.rings[against].index(variable)
            allowed = {OPPOSITE[self.entries[against][value][seen]] for value in self._domains[against]}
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
            removed=self._called(event.variable, event.removed),
            domain=self._called(event.variable, event.left),
            queue=tuple(_arc(*arc) for arc in event.queue[:QUEUE_KEPT]),
            waiting=len(event.queue),
            queued=event.queued,
            witnesses=tuple(map(name, event.against)),
        )

    def _assign(self, event: events.Assign) -> Step:
        variable, (value, *removed) = (
            name(event.variable),
            self._called(event.variable, (event.value, *event.removed)),
        )
        reason = f"Filtering leaves {counted(len(removed) + 1, 'candidate')} to choose from"
        if self.puzzle.readings and self.answer:
            reason += ", and a cheapest labeling has this one"
        action = f"Try {variable} = {value}"
        return Step("assign", action, reason, variable, value=value, removed=tuple(removed), domain=(value,))

    def _backtrack(self, event: events.Backtrack) -> Step:
        variable, (value,) = name(event.variable), self._called(event.variable, [event.value])
        reason = f"Take back {variable} = {value}, and all that followed from it"
        return Step(
            "backtrack", "Backtrack", reason, variable, value=value, domains=self._restore(event.domains)
        )

    def _solution(self, event: events.Solution) -> Step:
        self._solutions += 1
        domains = {name(x): self._called(x, [value]) for x, value in event.assignment.items()}
        shown = event.assignment == self.answer
        reason = "Every line has one label, on which its two junctions agree" + f": {SHOWN}" * shown
        return Step("solution", f"Labeling {self._solutions}", reason, domains=domains, shown=shown)


def _arc(variable: Hashable, others: Sequence[Hashable]) -> tuple[str, str]:
    """A line is revised against the junction that it shares with the constraint's other lines."""
    if isinstance(variable, str):
        return variable, name(others[0])
    return name(variable), next(end for end in cast(Line, variable) if end in cast(Line, others[0]))
