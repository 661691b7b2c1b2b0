"""A whole run of the solver on a drawing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from math import prod
from os import PathLike
from pathlib import Path
from typing import Literal, overload

from waltz.drawing import Drawing, Label, Labeling, Line
from waltz.errors import InputError
from waltz.labeling.catalog.marks import LABELS, OPPOSITE
from waltz.result import Result
from waltz.tracing.steps import Domains, Moment, Step, replay
from waltz.tracing.words import line_name

Schedule = Literal["ac3", "waltz"]
Variables = Literal["junctions", "lines"]

SUFFIXES = (".html", ".htm", ".gif", ".pdf")
NOTEBOOK_JUNCTIONS = 100  # a notebook shows a larger trace as text


def check_suffix(path: str | PathLike[str]) -> str:
    """A path's suffix, if a trace can be written to it."""
    suffix = Path(path).suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"cannot write a trace to {path}: its name must end in .html, .gif or .pdf")
    return suffix


@dataclass(frozen=True, eq=False, repr=False)
class Trace(Sequence[Step]):
    """The steps in order. Printed, it is a line for each, and in a notebook it is the stepper."""

    result: Result
    drawing: Drawing
    steps: tuple[Step, ...]
    schedule: Schedule
    variables: Variables
    complete: bool  # whether the search went through every labeling

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self.steps[index]

    def __len__(self) -> int:
        return len(self.steps)

    @cached_property
    def lines_of(self) -> Mapping[str, tuple[Line, ...]]:
        """For each variable, the line that each mark of its values is about, and is seen along."""
        if self.variables == "lines":
            return {line_name(line): (line,) for line in self.drawing.lines}
        return {a: tuple((a, b) for b in ring) for a, ring in self.drawing.rings.items()}

    @property
    def labels(self) -> set[Label]:
        """Every label that some candidate has."""
        domains = next(self.moments()).domains
        return {LABELS[mark] for values in domains.values() for value in values for mark in value}

    def moments(self) -> Iterator[Moment]:
        """Each step, with the domains and the choices that stand after it."""
        return replay(self.steps, self.lines_of if self.schedule == "waltz" else ())

    def forced(self, domains: Domains) -> dict[Line, Label]:
        """The label of each line on which all of some variable's values agree, unless its two ends differ."""
        marks: dict[Line, set[str]] = {line: set() for line in self.drawing.lines}
        for variable, lines in self.lines_of.items():
            for (a, b), column in zip(lines, zip(*domains[variable], strict=True), strict=False):
                if len(set(column)) == 1 and (a, b) in marks:
                    marks[a, b].add(column[0])
                elif len(set(column)) == 1:
                    marks[b, a].add(OPPOSITE[column[0]])
        return {line: LABELS[min(seen)] for line, seen in marks.items() if len(seen) == 1}

    def labelings(self) -> list[Labeling]:
        """The labelings that the search reached."""
        return [self.forced(step.domains) for step in self.steps if step.kind == "solution" and step.domains]

    @property
    def before(self) -> int:
        """The product of the domains' sizes at the start."""
        return prod(map(len, next(self.moments()).domains.values()))

    @property
    def after_propagation(self) -> int:
        """The same product once filtering has done all it can, before any search."""
        domains: Domains = {}
        for moment in self.moments():
            if moment.step.kind == "assign":
                break
            domains = moment.domains
        return prod(map(len, domains.values()))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the stepper (.html), an animation (.gif) or a handout (.pdf)."""
        from waltz.files import write_atomically

        suffix = check_suffix(path)
        from waltz.tracing import slides, stepper

        write = {".gif": slides.animation, ".pdf": slides.handout}.get(suffix)
        write_atomically(path, write(self) if write else stepper.page(self).encode())

    def __str__(self) -> str:
        from waltz.tracing.transcript import transcript

        return "\n".join(transcript(self))

    def __repr__(self) -> str:
        return f"Trace(steps={len(self)}, verdict={self.result.verdict!r})"

    def _repr_html_(self) -> str | None:
        from waltz.tracing.stepper import page

        if len(self.drawing.junctions) > NOTEBOOK_JUNCTIONS:
            return None
        # A frame keeps the page's style, ids and keys apart from the notebook's.
        style = "width:100%;aspect-ratio:16/10;min-height:480px;border:0"
        return f'<iframe title="Waltz filtering" style="{style}" srcdoc="{escape(page(self))}"></iframe>'
