"""Reading puzzles as people type and save them."""

import codecs
import re
from os import PathLike
from pathlib import Path

Term = tuple[int, list[str]]  # a sign, and the words that are multiplied

CELL = re.compile(r"[0-9._*?xX·]")
RULE = re.compile(r"[^0-9]*[-=─━═]{3}[^0-9]*")  # a line between rows, whatever its corners are made of

# Well above the published benchmarks. A mistyped header must not fill the memory.
MAX_VERTICES = 1_000_000


def read_text(path: str | PathLike[str]) -> str:
    """A file in UTF-8 or UTF-16. Other encodings can differ only in comments, which do not matter."""
    data = Path(path).read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if wide else "utf-8-sig", errors="replace")


def read_sudoku(text: str) -> list[int]:
    """The 81 cells in reading order, with 0 for a blank."""
    lines = [line for line in text.splitlines() if not RULE.fullmatch(line)]
    marked = CELL.findall("".join(lines))
    readings = [marked]
    if set(marked) <= set("123456789"):  # then the blanks are dashes, or spaces
        filled = [line for line in lines if line.strip()]
        readings += [
            re.findall("[1-9-]", text),
            re.findall("[1-9 ]", "".join(lines)),
            *map(_aligned, (lines, filled)),
        ]
    for cells in readings:
        if len(cells) == 81:
            return [int(cell) if cell.isdecimal() else 0 for cell in cells]
    raise ValueError(f"a sudoku has 81 cells, and this has {len(marked)}: type a dot for each blank")


def _aligned(lines: list[str]) -> list[str]:
    """The cells of nine lines whose blanks are spaces, by the columns in which they have digits."""
    columns = sorted({match.start() for line in lines for match in CELL.finditer(line)})
    if len(lines) != 9 or not columns:
        return []
    return [
        line[column : column + 1] for line in lines for column in (range(9) if columns[-1] < 9 else columns)
    ]


def plain_equation(text: str) -> str:
    """An equation in capitals, without spaces or typographic signs."""
    return "".join(text.upper().split()).translate(str.maketrans("−–×", "--*")).replace("==", "=")


def read_equation(text: str) -> list[Term]:
    """The terms of an equation, all moved to the left side."""
    plain = plain_equation(text)
    side = r"[^\W_]+([-+*][^\W_]+)*"
    if not re.fullmatch(f"{side}={side}", plain) or not any(map(str.isalpha, plain)):
        raise ValueError(f"{text!r} is not a cryptarithm: type words with +, - or * and one =, as in A+B=CD")
    return [
        (-direction if sign == "-" else direction, term.split("*"))
        for direction, half in zip((1, -1), plain.split("="), strict=True)
        for sign, term in re.findall(r"([-+]?)([^-+]+)", half)
    ]


def read_dimacs(path: str | PathLike[str]) -> tuple[int, list[tuple[int, int]]]:
    """The number of vertices, and each edge once: files often list both directions."""
    vertices = None
    edges: dict[tuple[int, int], None] = {}
    for number, line in enumerate(read_text(path).lower().splitlines(), 1):
        try:
            match line.split():
                case ["p", _, count, _] if vertices is None:
                    vertices = _number(count, MAX_VERTICES, "the number of vertices")
                case ["e", first, second, *_] if vertices is not None:
                    a, b = sorted(_number(end, vertices, "a vertex") for end in (first, second))
                    if a == b:
                        raise ValueError(f"vertex {a} is joined to itself, so no coloring exists")
                    edges[a, b] = None
                case [kind, *_] if kind[0] not in "cn":  # comments, and the weights of vertices
                    raise ValueError(
                        "expected 'e FROM TO'" if vertices else "expected 'p edge VERTICES EDGES'"
                    )
        except ValueError as error:
            raise ValueError(f"{path}, line {number}: {error}") from None
    if vertices is None:
        raise ValueError(f"{path} is not a DIMACS graph: it has no line 'p edge VERTICES EDGES'")
    return vertices, list(edges)


def _number(text: str, most: int, what: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= most):
        raise ValueError(f"{what} must be from 1 to {most:,}, not {text!r}")
    return int(text)
