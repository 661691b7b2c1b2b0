"""An answer as a student types it, as a spreadsheet saves it, or as a result has it."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from waltz.drawing import Drawing, Label, Labeling, Line
from waltz.errors import InputError
from waltz.exercises import rows, tables
from waltz.files import parse_json, read_text
from waltz.labeling import Names
from waltz.labeling.catalog.marks import reverse
from waltz.labeling.problem.names import plain
from waltz.result import Result

Answer = str | os.PathLike[str] | Result | Mapping[Any, Any]

NO_LABELS = "the answer labels no line. Write one to a row, such as A-B convex or A-B +."
MOST_ROWS = 200_000

_IMPOSSIBLE = re.compile(
    r"\W*(\d+\W+)?((my |final )?(answer|verdict)( is)?\W+|so\W+|i think\W+)?"
    r"((it|this|that|there|(this |the )?(figure|drawing|object|one))( is|'s|’s| has)?\W+(an )?)?"
    r"(impossible( figure| object| drawing| to label)?|not possible|unsatisfiable|can(no|'|’)t be labell?ed"
    r"|no (valid |consistent |possible )?(labell?ings?|solutions?)( exists?| is possible| possible)?)"
    r"\s*($|[^\w\s?]|(because|since|as|at)\b)"
)
_HEADING = re.compile(
    r"\W*(?:(?:exercise|ex|figure|fig|problem|question|q|task|no)\W*(\d{1,4})\b(?!-\w)[\s.):#*]*(.*)"
    r"|(\d{1,4})[\s.):*,;]*(|[^\W\d].{7,}))"
)
_GREETING = re.compile(r"\W*(thank|thx|cheers|regards|best|kind|sincerely|yours|sent from|end\b|done|total)")


class AnswerRow(NamedTuple):
    """A row of an answer, in plain text. `where` it stands is for messages."""

    where: str
    text: str
    exercise: int | None = None  # that a heading or a column puts it under
    sure: bool = False  # that it is meant as an answer


@dataclass(frozen=True)
class Submission:
    """What an answer says of one drawing."""

    labeling: Labeling
    impossible: bool = False
    problems: tuple[str, ...] = ()  # rows that were meant as answers, and cost their lines
    skipped: tuple[str, ...] = ()  # prose between the answers
    closing: tuple[str, ...] = ()  # prose after the last one


def is_path(answer: Answer) -> bool:
    """Whether an answer is a file's name. So is one word that means nothing else."""
    if not isinstance(answer, str):
        return isinstance(answer, os.PathLike)
    return os.path.exists(answer) or not (re.search(r"[\s=+<>]", answer) or _IMPOSSIBLE.match(plain(answer)))  # noqa: PTH110 (Path raises on long text)


def read_rows(answer: Answer) -> list[AnswerRow]:
    """The rows of an answer. Raises InputError if it cannot be read at all."""
    if isinstance(answer, Result):
        return list(_from_json(answer.to_dict()))
    if isinstance(answer, Mapping):
        return list(_from_json(answer))
    if not isinstance(answer, str | os.PathLike):
        raise InputError(f"an answer is a path, text, a Result or a mapping, not {type(answer).__name__}")
    text = read_text(answer) if is_path(answer) else str(answer)
    if re.match(r"%PDF|PK\x03\x04|\{\\rtf", text) or "\x00" in text[:1000].rstrip("\x00"):
        raise InputError("this is not plain text. Save the answer as text or CSV.")
    if re.match(r"\s*((//|#|```).*\s*+)*+(\{|\[\s*\{)", text):
        return list(_from_json(parse_json(text)))
    if text.count("\n") > MOST_ROWS:
        raise InputError(f"the answer is too long: the limit is {MOST_ROWS:,} rows")
    return list(_from_text(text))


def read_submission(drawing: Drawing, answer: Sequence[AnswerRow]) -> Submission:
    """What some rows say, by the drawing's own direction for each line."""
    names, lines = Names(drawing), set(drawing.lines)
    said: dict[Line, Label | None] = {}
    problems: list[str] = []
    skipped: list[str] = []
    prose: list[str] = []  # since the last answer
    impossible = begun = greeted = False
    for row, text in _statements(names, answer, primed=any("'" in name for name in drawing.points)):
        if _IMPOSSIBLE.match(text):
            impossible = True
            continue
        try:
            (a, b), label = rows.read_statement(names, text)
        except InputError as error:
            if not row.sure and not rows.is_meant(names, text):
                greeted = greeted or bool(_GREETING.match(text))
                prose += [f"{row.where}: {text[:40]!r} was skipped"] * (begun and not greeted)
                continue
            problems.append(f"{row.where}: {error}")
        else:
            line, label = ((a, b), label) if (a, b) in lines else ((b, a), label and reverse(label))
            if label and said.setdefault(line, label) != label:
                said[line] = None  # two tries at a line earn nothing
                problems.append(f"{row.where}: {a}-{b} already has another label. Keep one of the two.")
        skipped, prose, begun, greeted = skipped + prose, [], True, False
    labeling = {line: label for line, label in said.items() if label}
    problems += [NO_LABELS] * (not begun and not impossible)
    skipped += ["no line has a label"] * (begun and not (labeling or impossible or problems))
    return Submission(labeling, impossible, tuple(problems), tuple(skipped), tuple(prose))


def _statements(names: Names, answer: Sequence[AnswerRow], primed: bool) -> Iterator[tuple[AnswerRow, str]]:
    for row in answer:
        text = re.sub(r"(?<=\w)[’′`´]", "'", row.text) if primed else row.text
        for statement in [text] if row.sure else rows.statements(names, text):
            # Rules say nothing, and nor does a subheading.
            if re.search(r"\w", statement) and not re.fullmatch(r"[^\W\d][^\d:-]{3,}:", statement):
                yield row, statement.strip()


def _from_json(document: object) -> Iterator[AnswerRow]:
    """A result's lines, or a mapping from lines to labels."""
    if isinstance(document, Mapping) and not document.keys() & {"lines", "verdict"}:
        for line, label in document.items():
            ends = "-".join(map(str, line)) if isinstance(line, tuple) else line
            yield AnswerRow(repr(ends), plain(f"{ends} {label or ''}"), sure=True)
        return
    lines = document.get("lines") if isinstance(document, Mapping) else document
    lines = lines if isinstance(lines, list) else []
    labeled = any(isinstance(line, Mapping) and line.get("label") for line in lines)
    if isinstance(document, Mapping) and document.get("verdict") == "impossible" and not labeled:
        yield AnswerRow('"verdict"', "impossible", sure=True)
        return
    for number, line in enumerate(lines, 1):
        whole = isinstance(line, Mapping) and line.keys() >= {"from", "to"}
        text = f"{line['from']}-{line['to']} {line.get('label') or ''}" if whole else 'no "from" and "to"'
        yield AnswerRow(f'item {number} of "lines"', plain(text), sure=True)


def _from_text(text: str) -> Iterator[AnswerRow]:
    """The rows under their headings. After a table's header, each row's cells are put in the usual order."""
    header, exercise = None, None
    for number, typed in enumerate(text.splitlines(), 1):
        where, row = (
            f"row {number}",
            "\t".join(map(plain, typed.split("\t"))),
        )  # an empty cell keeps its place
        if found := tables.header(row):
            header = found
            continue
        cells = header.read(row) if header else {}
        if numbers := re.findall(r"\d{1,4}", cells.get("exercise", "")):
            exercise = int(numbers[0])
        if cells.get("line") and re.search(r"\w", cells["line"]) and not _IMPOSSIBLE.match(cells["line"]):
            yield AnswerRow(where, f"{cells['line']} {cells['label']}", exercise, sure=bool(cells["label"]))
        elif any(_IMPOSSIBLE.match(cell) for cell in cells.values()):
            yield AnswerRow(where, "impossible", exercise)
        elif (heading := _HEADING.fullmatch(row.strip(' \t,;"'))) and _is_heading(heading):
            exercise = int(heading[1] or heading[3])
            yield AnswerRow(where, heading[2] or heading[4] or "", exercise)
        else:
            yield AnswerRow(where, row.strip(), exercise)


def _is_heading(heading: re.Match[str]) -> bool:
    """A bare number heads an exercise if nothing follows it but the word that it is impossible."""
    return not heading[4] or bool(_IMPOSSIBLE.match(heading[4]))
