"""The marks on one answer."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from waltz.drawing import Line


@dataclass(frozen=True)
class Hint:
    """Where to look next, with no label given away."""

    text: str
    junction: str | None = None
    line: Line | None = None


@dataclass(frozen=True)
class Report:
    """The marks on an answer, in the answer's own names for the junctions. Print it to read them."""

    missing: tuple[Line, ...]
    wrong: Mapping[str, str]  # junction -> why
    warnings: tuple[str, ...] = ()  # about the reading of the drawing
    lines: tuple[Line, ...] = ()  # all that were to be labeled
    score: int = 0  # the most lines that agree with any one valid labeling
    wrong_lines: tuple[Line, ...] = ()  # the labeled lines that differ from that labeling
    problems: tuple[str, ...] = ()  # what could not be read
    bad_rows: int = 0  # how many of those were meant as answers
    remark: str = ""  # on whether the drawing is impossible, if it is or the answer says so
    hint: Hint | None = None  # None if the answer is correct

    @property
    def total(self) -> int:
        """The score of a correct answer: the number of lines."""
        return len(self.lines)

    @property
    def correct(self) -> bool:
        """Whether the answer is one of the drawing's labelings, or rightly says that it has none."""
        return self.score == self.total and not self.missing and not self.wrong

    def __bool__(self) -> bool:
        return self.correct

    def __str__(self) -> str:
        return "\n".join(self.sentences())

    def sentences(self, hint: bool = False) -> Iterator[str]:
        """The report, row by row. As a `hint` it says where the answer is wrong, and no more."""
        if self.correct:
            yield f"Correct: {self.remark or 'every junction has an entry of the catalog.'}"
        elif hint and self.hint:
            yield self.hint.text
        else:
            yield from self._faults()
        yield from (f"problem: {problem}" for problem in self.problems)
        yield from (f"warning: {warning}" for warning in self.warnings)

    def to_dict(self, hint: bool = False) -> dict[str, Any]:
        """The report as JSON values. With `hint`, one stands in for the reasons, which give labels away."""
        document: dict[str, Any] = {"score": self.score, "total": self.total, "correct": self.correct}
        document |= {"problems": list(self.problems), "missing": spelled(self.missing)}
        document["wrong_lines"] = spelled(self.wrong_lines)
        document |= {"hint": self.hint and self.hint.text} if hint else {"wrong": dict(self.wrong)}
        return document | {"warnings": list(self.warnings)}

    def _faults(self) -> Iterator[str]:
        if self.wrong:
            yield f"Wrong at {counted('junction', list(self.wrong))}."
            yield from (f"  {name}: {why}" for name, why in self.wrong.items())
        if self.missing:
            yield f"Missing: no label for {counted('line', spelled(self.missing))}."
        if self.remark:
            yield f"Wrong: {self.remark}"
        change = f" Change {counted('line', spelled(self.wrong_lines))}." if self.wrong_lines else ""
        yield f"Score: {self.score} of {self.total}.{change}"


def spelled(lines: tuple[Line, ...]) -> list[str]:
    """Lines as they are typed."""
    return ["-".join(line) for line in lines]


def counted(noun: str, names: list[str]) -> str:
    """Such as "line A-B" and "lines A-B, B-C"."""
    return f"{noun}{'s' * (len(names) > 1)} {', '.join(names)}"
