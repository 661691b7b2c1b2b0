"""An answer in a spreadsheet's rows: its header says which cell is which, in any order."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass

from waltz.labeling.problem.names import WORDS

TITLES = {
    "from": ("from", "start", "source", "tail"),
    "to": ("to", "end", "target", "head"),
    "line": ("line", "edge"),
    "label": ("label", "labels", "answer", "mark", "sign", "type"),  # the likeliest first
    "exercise": ("exercise", "figure", "question", "problem"),
}
SEPARATORS = ",;\t|: "
MOST_WORDS = 5  # in a header with only spaces between its titles: a longer row is a sentence


@dataclass(frozen=True)
class Header:
    """A table's separator, and the place of each column that matters."""

    separator: str
    columns: Mapping[str, int]

    def read(self, row: str) -> dict[str, str]:
        """A row's cells by their columns, with `from` and `to` joined as its `line`."""
        cells = _cells(row, self.separator)
        found = {name: cells[k] if k < len(cells) else "" for name, k in self.columns.items()}
        if "from" in found and "to" in found:
            ends = [found["from"].removesuffix(".0"), found["to"].removesuffix(".0")]
            meant = all(ends) or (any(ends) and found["label"] in WORDS)
            found["line"] = "-".join(end or "?" for end in ends) if meant else ""
        return found


def header(row: str) -> Header | None:
    """The header that a row is, if it names the columns for a line and its label."""
    for separator in SEPARATORS:
        cells = _cells(row, separator) if separator in row else []
        if separator == " " and (len(cells) > MOST_WORDS or re.search(r"\d", row)):
            continue
        titles = [(re.findall(r"[^\W\d_]+", cell) or [""]) for cell in cells]
        names = ["label" if "label" in words else words[0] for words in titles]
        columns = {
            column: names.index(title)
            for column, known in TITLES.items()
            for title in reversed(known)
            if title in names
        }
        if "label" in columns and ("line" in columns or columns.keys() >= {"from", "to"}):
            return Header(separator, columns)
    return None


def _cells(row: str, separator: str) -> list[str]:
    try:
        cells = next(
            csv.reader([row.strip() if separator == " " else row], delimiter=separator, skipinitialspace=True)
        )
    except (csv.Error, StopIteration):
        return []
    return [cell.strip() for cell in cells]
