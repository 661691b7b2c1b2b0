"""A class's answers, marked: a table with a row for each, and the lines that were most often wrong."""

import csv
import io
import os
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from statistics import fmean, median
from typing import Any, NamedTuple

from waltz.exercises.report import Report
from waltz.files import write_atomically

COLUMNS = ("answer", "score", "total", "correct", "problems")
MOST_MISTAKES = 8  # that the summary lists
FORMULA = r"""(?=[\s"]*[-=+@＝＋－＠])"""  # where Excel would begin to calculate


class Mistake(NamedTuple):
    """A line, and how many answers labeled it wrongly. A drawing that is on no sheet is exercise 0."""

    exercise: int
    line: str
    answers: int


@dataclass(frozen=True)
class Grade:
    """One student's marks: a report for each exercise, by its number."""

    answer: str  # its path
    reports: Mapping[int, Report]
    unread: tuple[str, ...] = ()  # what could not be given to any exercise

    @property
    def score(self) -> int:
        """The lines that are right."""
        return sum(report.score for report in self.reports.values())

    @property
    def total(self) -> int:
        """The lines that there are."""
        return sum(report.total for report in self.reports.values())

    @property
    def correct(self) -> bool:
        """Whether every exercise is right."""
        return all(self.reports.values())

    @property
    def problems(self) -> list[str]:
        """All that could not be read."""
        title = "exercise {}, " if len(self.reports) > 1 else ""
        own = (title.format(n) + problem for n, report in self.reports.items() for problem in report.problems)
        return [*self.unread, *own]

    @property
    def hints(self) -> str:
        """Where to look again."""
        title = "Exercise {}: " if len(self.reports) > 1 else ""
        return " ".join(title.format(n) + each.hint.text for n, each in self.reports.items() if each.hint)

    def to_dict(self, hint: bool = False) -> dict[str, Any]:
        """The marks as JSON values: the table's columns, and then the report or one for each exercise."""
        document = {name: getattr(self, name) for name in COLUMNS}
        reports = [{"exercise": number} | report.to_dict(hint) for number, report in self.reports.items()]
        if len(reports) > 1:
            return document | {"exercises": reports}
        return document | {
            key: value for key, value in reports[0].items() if key not in ("exercise", *COLUMNS)
        }


@dataclass(frozen=True)
class Grades:
    """A class's marks. Print it for a summary."""

    grades: tuple[Grade, ...]
    lines: Mapping[int, list[str]]  # each exercise's lines as the class knows them

    def __iter__(self) -> Iterator[Grade]:
        return iter(self.grades)

    def __len__(self) -> int:
        return len(self.grades)

    def rows(self, hint: bool = False) -> list[dict[str, Any]]:
        """The table, as `pandas.DataFrame` takes it. A sheet has a further column for each exercise."""
        rows = []
        for grade in self:
            row = {name: getattr(grade, name) for name in COLUMNS} | {"problems": " | ".join(grade.problems)}
            if len(grade.reports) > 1:
                row |= {f"exercise {number}": report.score for number, report in grade.reports.items()}
            rows.append(row | ({"hint": grade.hints} if hint else {}))
        return rows

    def mistakes(self) -> list[Mistake]:
        """Each exercise's lines that were labeled wrongly, with how often, the most often first."""
        counts = Counter(
            (number, self.lines[number][report.lines.index(line)])
            for grade in self
            for number, report in grade.reports.items()
            for line in report.wrong_lines
        )
        return [Mistake(number, line, count) for (number, line), count in counts.most_common()]

    def save(self, path: str | os.PathLike[str], hint: bool = False) -> None:
        """Write the table as CSV that Excel opens, in which no cell can run as a formula."""
        rows, file = self.rows(hint), io.StringIO()
        writer = csv.writer(file)
        writer.writerow(rows[0] if rows else COLUMNS)
        for row in rows:
            row["answer"] = re.sub(f"^{FORMULA}", "./", row["answer"])  # still the file's path
            writer.writerow(map(_cell, row.values()))
        text = file.getvalue()
        # Excel reads UTF-8 only after a byte order mark.
        write_atomically(path, text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace"))

    def __str__(self) -> str:
        return "\n".join(self.summary())

    def summary(self) -> Iterator[str]:
        """How the class did, and where it went wrong."""
        scores, right = [grade.score for grade in self], sum(grade.correct for grade in self)
        yield (
            f"{len(self)} answer{'s' * (len(self) != 1)}, {right} correct. "
            f"Mean {fmean(scores):.1f} and median {median(scores):g}, of {self.grades[0].total}."
        )
        several = len(self.lines) > 1
        for number, lines in self.lines.items() if several else ():
            reports = [grade.reports[number] for grade in self]
            mean = fmean(report.score for report in reports)
            yield f"  exercise {number}: {sum(map(bool, reports))} correct, mean {mean:.1f} of {len(lines)}"
        if mistakes := self.mistakes()[:MOST_MISTAKES]:
            yield "Most often wrong:"
            for number, line, count in mistakes:
                yield f"  {f'exercise {number}, ' * several}line {line}: {count} of {len(self)}"
        reports = [report for grade in self for report in grade.reports.values()]
        if misjudged := sum(bool(r.remark and not r.correct and (r.wrong or not r.missing)) for r in reports):
            yield f"Wrong about whether a drawing is impossible: {misjudged}."
        warnings = dict.fromkeys(warning for report in reports for warning in report.warnings)
        yield from (f"warning: {warning}" for warning in warnings)


def _cell(value: object) -> str:
    """Text on one row. Where lists are written with semicolons, Excel starts a cell after each."""
    text = str(value).lower() if isinstance(value, bool) else re.sub(r"[\x00-\x1f\x7f]", " ", str(value))
    return re.sub(f"(^|;){FORMULA}", r"\1'", text)
