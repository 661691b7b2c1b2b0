"""Reading a sudoku as people type and save it: in a line, in rows, from a spreadsheet or in Markdown."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

Rows = Sequence[Sequence[str]]

MARK = re.compile(r"[0-9._*?xX·]")  # a digit, or a sign for a blank
FIELD = re.compile(r"[*_]*([0-9])(?:[.,]0+)?[*_]*|[-–—._*?xX·]?|&nbsp;")  # a table's cell, perhaps in bold
WORD = re.compile(r"[^\W\d_xX]")  # a letter, which no grid has
RULE = re.compile(r"[-=─━═]{3}|:-|-:")  # in a line between rows, whatever its corners are made of
SEPARATORS = "\t;,|"
NUMBERINGS = list("123456789"), list("012345678")


def read_sudoku(text: str) -> list[int]:
    """The 81 cells in reading order, with 0 for a blank."""
    lines = unicodedata.normalize("NFKC", text).replace("\ufeff", "").splitlines()  # which undoes Word's …
    for cells in _readings(lines):
        if len(cells) == 81:
            return [int(cell) if cell.isdecimal() else 0 for cell in cells]
    for separator in SEPARATORS:
        if stray := _stray(_fields(lines, separator)):
            raise ValueError(f"a sudoku's cell is a digit or a blank, and not {stray[:20]!r}")
    found = sum(len(MARK.findall(line)) for line in lines if not WORD.search(line))
    advice = "give one puzzle at a time" if found >= 2 * 81 else "type a dot for each blank"
    raise ValueError(f"a sudoku has 81 cells, and this has {found}: {advice}")


def _readings(lines: list[str]) -> Iterator[list[str]]:
    """The cells by each way of writing them, the surest first."""
    unruled = [line for line in lines if re.search("[0-9]", line) or not RULE.search(line)]
    for separator in SEPARATORS:
        yield _table(_fields(unruled, separator), separator)
    marked = [MARK.findall(line) for line in unruled]
    wordless = [line for line in unruled if not WORD.search(line)]
    yield MARK.findall("".join(wordless))
    for length in 9, 10:  # full rows, or numbered ones, among titles and notes
        yield _square([row for row in marked if len(row) == length])
    yield [mark for row in marked if len(row) == 81 for mark in row]
    if not re.search("[0._*?xX·]", "".join(wordless)):  # then the blanks are dashes, or spaces
        yield re.findall("[1-9-]", "".join(line for line in lines if not WORD.search(line)))
        yield re.findall("[1-9 ]", "".join(wordless))
        yield _aligned(wordless)
        yield _aligned([line for line in wordless if line.strip()])
    yield [mark for row in marked if len(row) >= 9 for mark in row]  # rows with words before them


def _fields(lines: list[str], separator: str) -> list[list[str]]:
    """The rows of a table, less any column of names on its left."""
    rows = []
    for line in lines:
        if separator in line:
            inner = line.strip().removeprefix("|").removesuffix("|") if separator == "|" else line
            rows.append([field.strip(" \t\"'") for field in inner.split(separator)])
    if any(_digit(row[0]) for row in rows):
        return rows
    return [["", *row[1:]] if len(row[0]) == 1 or any(map(_digit, row)) else row for row in rows]


def _digit(field: str) -> str:
    return (match[1] or "") if (match := FIELD.fullmatch(field)) else ""


def _stray(rows: Rows) -> str | None:
    """A field that is no cell, in a row that has digits and so is no title."""
    suspects = (field for row in rows if len(row) >= 9 and any(map(_digit, row)) for field in row)
    return next((field for field in suspects if not FIELD.fullmatch(field)), None)


def _table(fields: Rows, separator: str) -> list[str]:
    """The cells of a table whose blanks may be empty, and which may have titles, headings and margins."""
    if _stray(fields):
        return []
    rows = [list(map(_digit, row)) for row in fields if all(map(FIELD.fullmatch, row))]
    widths = set(map(len, rows))
    if len(widths) > 1 and separator != "\t":  # an editor may strip tabs, but a missing comma is a slip
        rows = [row for row in rows if len(row) == max(widths) or sum(map(bool, row)) > 1]
        return _square(rows) if len(set(map(len, rows))) == 1 else []
    return _square([row + [""] * (max(widths) - len(row)) for row in rows])


def _square(rows: Rows) -> list[str]:
    """The cells of rows of one length, if they make nine rows and nine columns."""
    columns = _nine(list(zip(*_nine(rows), strict=True)))
    return [cell for row in zip(*columns, strict=True) for cell in row]


def _nine(rows: Rows) -> Rows:
    """Nine of some rows or columns, less any numbering and any empty ones around or between them."""
    if len(rows) > 9 and [cell for cell in rows[0] if cell] in NUMBERINGS:
        if len(rows) == 10 and not any(rows[-1]):
            return []  # the numbering may as well be the puzzle's own first row
        rows = rows[1:]
    filled = [k for k, row in enumerate(rows) if any(row)]
    inner = rows[filled[0] : filled[-1] + 1] if filled else []
    return next((found for found in (rows, inner, [rows[k] for k in filled]) if len(found) == 9), [])


def _aligned(lines: list[str]) -> list[str]:
    """The cells of nine lines whose blanks are spaces, by the columns in which they have digits."""
    columns = sorted({match.start() for line in lines for match in MARK.finditer(line)})
    if len(lines) != 9 or not columns:
        return []
    return [
        line[column : column + 1] for line in lines for column in (range(9) if columns[-1] < 9 else columns)
    ]
