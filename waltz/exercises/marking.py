"""Marking an answer: how near is it to any one of the valid labelings, and where does it go wrong?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

import csp
from waltz.drawing import Line
from waltz.errors import InputError
from waltz.exercises.answer import AnswerRow, Submission, read_submission
from waltz.exercises.faults import faults, fitting, too_unusual
from waltz.exercises.report import Hint, Report, counted, spelled
from waltz.labeling import Puzzle
from waltz.labeling.catalog.marks import Entry, entries_of, labeling_of
from waltz.labeling.problem.names import plain
from waltz.labeling.problem.puzzle import Domains, as_weights, network, quarters
from waltz.labeling.solve.counting import survey
from waltz.labeling.solve.plausible import most_plausible

TIES = 100  # equally near labelings, of which the most like the most plausible one counts
MOST_PROBLEMS = 20  # that a report lists
NO_LABELING = "the drawing is impossible, as no labeling fits every junction."
HAS_LABELING = "the drawing is not impossible."
TOO_TANGLED = "the drawing's labelings are too tangled to mark an answer against. Pin some lines."


class Marker:
    """Marks answers to one exercise. They may use its ids, or the names that are `printed` beside them."""

    def __init__(self, puzzle: Puzzle, printed: Mapping[str, str] | None = None) -> None:
        self.puzzle = puzzle
        new = _aliases(list(puzzle.drawing.points), printed or {})
        self.alias = Marker(_renamed(puzzle, new)) if new else None

    def read(self, rows: Sequence[AnswerRow]) -> tuple["Marker", Submission]:
        """What some rows say, and the marker whose names they use."""
        markers = [self, self.alias] if self.alias else [self]
        read = [(marker, read_submission(marker.puzzle.drawing, rows)) for marker in markers]
        most = max(len(said.labeling) for _, said in read)
        best = [(marker, said) for marker, said in read if len(said.labeling) == most]
        return best[0] if len(best) == 1 else max(best, key=lambda each: each[0].mark(each[1]).score)

    def mark(self, said: Submission) -> Report:
        """The marks on what an answer says. Any valid labeling is correct, not only the most plausible."""
        drawing = self.puzzle.drawing
        report = self._claim(said) if said.impossible else self._labels(said)
        problems = (
            *said.problems,
            *said.skipped,
            *(said.closing if report.missing else ()),
            *report.problems,
        )
        if len(problems) > MOST_PROBLEMS:
            problems = (*problems[: MOST_PROBLEMS - 1], f"and {len(problems) - MOST_PROBLEMS + 1:,} more")
        return replace(
            report,
            lines=drawing.lines,
            problems=problems,
            bad_rows=len(said.problems),
            warnings=drawing.warnings,
        )

    def _claim(self, said: Submission) -> Report:
        """To say that a drawing is impossible is worth all or nothing."""
        if not self._favorite:
            return Report((), {}, score=len(self.puzzle.drawing.lines), remark=NO_LABELING)
        unmarked = ("it says impossible, so its labels were not marked",) * bool(said.labeling)
        hint = Hint("Not right yet. Work through the junctions again, starting from the outline.")
        return Report((), {}, remark=HAS_LABELING, problems=unmarked, hint=hint)

    def _labels(self, said: Submission) -> Report:
        puzzle, given = self.puzzle, said.labeling
        drawing, seen = puzzle.drawing, entries_of(puzzle.drawing, given)
        missing, wrong = tuple(line for line in drawing.lines if line not in given), faults(puzzle, seen)
        if not self._favorite:
            return Report(missing, wrong, remark=NO_LABELING, hint=self._hint(seen, wrong, (), missing))
        nearest = self._nearest(seen)
        valid = labeling_of(drawing, nearest)
        differing = tuple(line for line in drawing.lines if given.get(line, valid[line]) != valid[line])
        if differing and not wrong and not missing:
            wrong = too_unusual(puzzle, seen, nearest)
        hint = self._hint(seen, wrong, differing, missing)
        return Report(missing, wrong, score=len(given) - len(differing), wrong_lines=differing, hint=hint)

    def _hint(
        self,
        seen: Mapping[str, Entry],
        wrong: Mapping[str, str],
        lines: tuple[Line, ...],
        missing: tuple[Line, ...],
    ) -> Hint | None:
        """The junctions at fault, or the wrong lines, or else the junction that is nearest to settled."""
        if wrong:
            name = next((name for name in wrong if any(name in line for line in lines)), next(iter(wrong)))
            line = next((line for line in lines if name in line), None)
            return Hint(f"Look again at {counted('junction', list(wrong))}.", name, line)
        if lines:
            text = f"Each junction fits so far, but look again at {counted('line', spelled(lines))}."
            return Hint(text, line=lines[0])
        if not missing:
            return None
        left = {name: fitting(self.puzzle.pinned[name], seen[name]) for line in missing for name in line}
        name = min(left, key=left.__getitem__)
        fit = "1 entry fits" if left[name] == 1 else f"{left[name]} entries fit"
        text = f"Still to label: {counted('line', spelled(missing))}. Try junction {name}, where {fit}."
        return Hint(text, name, next(line for line in missing if name in line))

    @cached_property
    def _domains(self) -> Domains:
        return survey(self.puzzle).domains

    @cached_property
    def _favorite(self) -> Mapping[str, Entry]:
        """The most plausible labeling. It is empty if there is none."""
        try:
            return (all(self._domains.values()) and most_plausible(self.puzzle, self._domains)) or {}
        except csp.LimitReached:
            raise InputError(TOO_TANGLED) from None

    def _nearest(self, seen: Mapping[str, Entry]) -> Mapping[str, Entry]:
        """Of the cheapest labelings, one that differs from the marks that are seen on the fewest lines."""
        puzzle, favorite = self.puzzle, self._favorite
        choices = {name: entries for name, entries in self._domains.items() if len(entries) > 1}
        if not choices:
            return favorite
        problem, unit = network(puzzle.drawing, choices), 1 + sum(len(seen[name]) for name in choices)
        for name, entries in choices.items():
            # A line that can vary does so at both its ends, so each counts twice.
            differences = {e: sum(m not in ("?", e[k]) for k, m in enumerate(seen[name])) for e in entries}
            penalties = {e: quarters(puzzle.cost(name, e)) * unit + differences[e] for e in entries}
            problem.add_factor([name], as_weights(penalties))
        try:
            ties = list(islice(csp.survey(problem, optimal=True, **puzzle.limits).solutions(), TIES))
        except csp.LimitReached:
            raise InputError(TOO_TANGLED) from None
        return {**favorite, **max(ties, key=lambda tie: sum(tie[name] == favorite[name] for name in tie))}


def _aliases(ids: Sequence[str], printed: Mapping[str, str]) -> dict[str, str]:
    """A second name for every junction, if the printed ones differ from the ids and from each other."""
    taken = set(map(plain, printed.values()))
    if len(taken) < len(printed) or all(name == alias for name, alias in printed.items()):
        return {}
    return {name: printed.get(name, f"_{name}" if plain(name) in taken else name) for name in ids}


def _renamed(puzzle: Puzzle, new: Mapping[str, str]) -> Puzzle:
    return replace(
        puzzle,
        drawing=puzzle.drawing.renamed(new),
        domains={new[name]: entries for name, entries in puzzle.domains.items()},
        pins=tuple(replace(pin, line=(new[pin.line[0]], new[pin.line[1]])) for pin in puzzle.pins),
        readings={new[name]: readings for name, readings in puzzle.readings.items()},
    )
