"""Reading equations and graphs as people type and save them."""

import re
from os import PathLike

from csp.text.decoding import read_text

Addend = tuple[int, list[str]]  # a sign, and the words that are multiplied

# Well above the published benchmarks. A mistyped header must not fill the memory.
MAX_VERTICES = 1_000_000
# The binary form begins with the length of its preamble, alone on a line.
BINARY_DIMACS = re.compile(r"[0-9]+\r?\n[cp]\s")


def plain_equation(text: str) -> str:
    """An equation in capitals, without spaces or typographic signs."""
    return "".join(text.upper().split()).translate(str.maketrans("−–×", "--*")).replace("==", "=")


def read_equation(text: str) -> list[Addend]:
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
    text = read_text(path)
    if BINARY_DIMACS.match(text):
        raise ValueError(
            f"{path} is in the binary DIMACS form: convert it to the text form, with 'e FROM TO'"
        )
    vertices, declared, edges = 0, 0, list[tuple[int, int]]()
    for number, line in enumerate(text.lower().splitlines(), 1):
        try:
            match line.split():
                case ["p", _, count, edge_count] if not vertices:
                    vertices = _number(count, MAX_VERTICES, "the number of vertices")
                    declared = int(edge_count) if edge_count.isdecimal() else 0
                case ["e", first, second, *_] if vertices:
                    a, b = sorted(_number(end, vertices, "a vertex") for end in (first, second))
                    edges.append((a, b))
                case [kind, *_] if kind[0] not in "cn#%\x1a":  # comments, and the weights of vertices
                    raise ValueError(
                        "expected 'e FROM TO'" if vertices else "expected 'p edge VERTICES EDGES'"
                    )
        except ValueError as error:
            raise ValueError(f"{path}, line {number}: {error}") from None
    if not vertices:
        raise ValueError(f"{path} is not a DIMACS graph: it has no line 'p edge VERTICES EDGES'")
    if len(edges) < declared:
        raise ValueError(
            f"{path} is cut short: it declares {declared:,} edges and has {len(edges):,}. "
            "If it is whole, correct its 'p' line"
        )
    return vertices, list(dict.fromkeys(edges))


def _number(text: str, most: int, what: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= most):
        raise ValueError(f"{what} must be from 1 to {most:,}, not {text!r}")
    return int(text)
