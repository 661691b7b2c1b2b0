"""Marking an answer: is it one of the labelings, and if not, where does it go wrong?"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import csp
from waltz.drawing import Labeling, Line
from waltz.labeling import Puzzle
from waltz.labeling.catalog.marks import Entry, entries_of
from waltz.labeling.problem.names import listed, type_in_words
from waltz.labeling.solve.conflict import in_words
from waltz.labeling.solve.counting import survey
from waltz.labeling.solve.plausible import most_plausible


@dataclass(frozen=True)
class Report:
    """The marks on an answer. Print it to read them."""

    missing: tuple[Line, ...]
    wrong: Mapping[str, str]  # junction -> why
    warnings: tuple[str, ...] = ()  # about the reading of the drawing

    @property
    def correct(self) -> bool:
        """Whether the answer is one of the drawing's labelings."""
        return not self.missing and not self.wrong

    def __bool__(self) -> bool:
        return self.correct

    def __str__(self) -> str:
        return "\n".join(self._sentences())

    def _sentences(self) -> Iterator[str]:
        if self.correct:
            yield "Correct: every junction has an entry of the catalog."
        if self.wrong:
            yield f"Wrong at junction{'s' * (len(self.wrong) > 1)} {', '.join(self.wrong)}."
            yield from (f"  {name}: {why}" for name, why in self.wrong.items())
        if self.missing:
            lines = ", ".join(map("-".join, self.missing))
            yield f"Missing: no label for line{'s' * (len(self.missing) > 1)} {lines}."
        yield from (f"warning: {warning}" for warning in self.warnings)


def check(puzzle: Puzzle, answer: Labeling) -> Report:
    """Mark an answer. Any labeling is correct, not only the most plausible."""
    drawing = puzzle.drawing
    seen = entries_of(drawing, answer)
    missing = tuple(line for line in drawing.lines if line not in answer)
    faults = {j.id: _no_entry(puzzle, j.id, type_in_words(j.type), seen[j.id]) for j in drawing.junctions}
    for name, fault in _broken_pins(puzzle, seen):
        faults[name] = f"{faults[name]} {fault}".strip()
    wrong = {name: fault for name, fault in faults.items() if fault}
    if not wrong and not missing and puzzle.readings:
        wrong = _too_unusual(puzzle, seen)
    return Report(missing, wrong, drawing.warnings)


def _differences(seen: Entry, entry: Entry) -> list[int]:
    return [k for k, mark in enumerate(seen) if mark not in ("?", entry[k])]


def _no_entry(puzzle: Puzzle, name: str, kind: str, seen: Entry) -> str:
    """Why the marks at a junction are in none of its entries. "" if they are in one."""
    entries, ring = puzzle.domains[name], puzzle.drawing.rings[name]
    differences = {entry: _differences(seen, entry) for entry in entries}
    if not all(differences.values()):
        return ""
    if not entries:
        return f"the trihedral catalog has no entry for {len(ring)} lines."
    given = listed(
        [
            f"{name}-{end} as {in_words(name, end, mark)}"
            for end, mark in zip(ring, seen, strict=True)
            if mark != "?"
        ]
    )
    fault = f"{kind} has no entry with {given}"
    if any(not _differences(seen, entry) for entry in puzzle.readings.get(name, ())):
        fault = f"{given} would be more unusual than this drawing needs"
    mends = []
    for k, end in enumerate(ring):
        if marks := [entry[k] for entry in entries if differences[entry] == [k]]:
            mends.append(f"{name}-{end} as {in_words(name, end, marks)}")
    return f"{fault}. It would fit with {', or with '.join(mends)}." if mends else f"{fault}."


def _broken_pins(puzzle: Puzzle, seen: Mapping[str, Entry]) -> Iterator[tuple[str, str]]:
    for pin in puzzle.pins:
        for a, b, mark in pin.ends():
            if seen[a][puzzle.drawing.rings[a].index(b)] not in ("?", mark):
                why = "on the outline" if pin.source == "boundary" else "pinned"
                yield a, f"{a}-{b} is {why}, so it must be {in_words(a, b, mark)}."


def _too_unusual(puzzle: Puzzle, seen: Mapping[str, Entry]) -> dict[str, str]:
    """The junctions to blame if a consistent answer assumes more than the cheapest labelings do."""
    try:
        best = most_plausible(puzzle, survey(puzzle).domains)
    except csp.LimitReached:  # no cheaper labeling is known
        return {}
    if best is None or puzzle.total_cost(seen) <= puzzle.total_cost(best):
        return {}
    dearer = (name for name in seen if puzzle.cost(name, seen[name]) > puzzle.cost(name, best[name]))
    return dict.fromkeys(dearer, "its entry is possible, but more unusual than this drawing needs.")
