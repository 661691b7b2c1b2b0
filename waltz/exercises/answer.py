"""An answer as a student types it, as a spreadsheet saves it, or as a result has it."""

import csv
import json
import os
import re
from collections.abc import Iterator, Mapping
from typing import Any

from waltz.drawing import Drawing, Label, Labeling, Line
from waltz.errors import InputError
from waltz.files import read_text
from waltz.files.disk import naming
from waltz.labeling import Names
from waltz.labeling.catalog.marks import reverse
from waltz.labeling.problem.names import plain, read_label
from waltz.result import Result

Answer = str | os.PathLike[str] | Result | Mapping[Any, Any]
Statement = tuple[str, Line, Label | None]  # where it stands, for messages, and what it says

_WORD = r"""[^\s\-=,;:|<>+?#/"“”‘’`*()]+"""
_GAP = r"""[\s=,;:|/"“”‘’'`*().]*"""
# Ids may have odd characters, so the plain form is tried before the loose one.
_PLAIN = re.compile(r"([^\s\-=,]+)(-)([^\s\-=,]+)(.*)")
_LOOSE = re.compile(rf"{_GAP}({_WORD}){_GAP}(-+>|<-+|[<>]|-+|to\b|){_GAP}(?<!\w)({_WORD})(.*)")
_JOINED = re.compile(rf"{_GAP}(\w)()(\w)\b(.*)")  # AB
_BULLET = re.compile(r"^(?:[-*•]\s+|\d+[.):]\s+)?(?:(?:line|edge)\s+)?")
_NEXT = re.compile(rf"[,;]\s*(?={_WORD}-{_WORD})")
_COMMENT = re.compile(r"#|//|%")
_SIGN = re.compile(r"occluding[\s_-]reversed|\w+|-+>|<-+|[-+<>]|[^\s=,;:|/\"“”‘’'`*().?]+")


def read_answer(drawing: Drawing, answer: Answer) -> Labeling:
    """The labels that an answer gives, which may be only some. Raises InputError if it cannot be read."""
    if isinstance(answer, os.PathLike) or (isinstance(answer, str) and _is_path(answer)):
        text = read_text(answer)
        with naming(answer):
            return _labeling(drawing, _from_text(Names(drawing), text))
    if isinstance(answer, str):
        return _labeling(drawing, _from_text(Names(drawing), answer))
    return _labeling(
        drawing, _from_json(Names(drawing), answer.to_dict() if isinstance(answer, Result) else answer)
    )


def _is_path(text: str) -> bool:
    return os.path.isfile(text) or not re.search(r"[\s=+<>]", text)  # noqa: PTH113 (Path raises on long text)


def _labeling(drawing: Drawing, statements: Iterator[Statement]) -> Labeling:
    """The statements' labels, by the drawing's own direction for each line."""
    lines, said = set(drawing.lines), list(statements)
    if not said:
        raise InputError("the answer labels no line. Write one to a row, such as A-B convex or A-B +.")
    labeling: dict[Line, Label] = {}
    for where, (a, b), label in said:
        if label:
            line, label = ((a, b), label) if (a, b) in lines else ((b, a), reverse(label))
            if labeling.setdefault(line, label) != label:
                raise InputError(f"{where}: {a}-{b} already has another label. Keep one of the two.")
    return labeling


def _from_json(names: Names, document: object) -> Iterator[Statement]:
    """A result's lines, or a mapping from lines to labels."""
    if isinstance(document, Mapping) and not document.keys() & {"lines", "verdict"}:
        for line, label in document.items():
            ends = "-".join(map(str, line)) if isinstance(line, tuple) else line
            yield _statement(names, repr(ends), f"{ends} {label or ''}")
        return
    lines = document.get("lines") if isinstance(document, Mapping) else document
    for number, line in enumerate(lines if isinstance(lines, list) else [], 1):
        if not isinstance(line, Mapping) or not line.keys() >= {"from", "to"}:
            raise InputError(f'item {number} of "lines" needs "from" and "to"')
        yield _statement(
            names, f'item {number} of "lines"', f"{line['from']}-{line['to']} {line.get('label') or ''}"
        )


def _from_text(names: Names, text: str) -> Iterator[Statement]:
    if re.match(r"\s*(\{|\[\s*\{)", text):
        try:
            document = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"not valid JSON: {error}") from None
        yield from _from_json(names, document)
        return
    if table := _table(text):
        for number, cells in enumerate(table, 2):
            if (cells["from"] + cells["to"]).strip():
                yield _statement(names, f"row {number}", "{from}-{to} {label}".format_map(cells))
        return
    begun = False
    for number, row in enumerate(map(plain, text.splitlines()), 1):
        if not _split(names, row):
            row = _COMMENT.split(row)[0]
        # Rules, and a title or a header above the first answer, say nothing.
        if re.search(r"\w", row) and (begun or _split(names, row) or _names_a_line(names, row)):
            begun = True
            for part in _NEXT.split(row) if not _COMMENT.search(row) else [row]:
                yield _statement(names, f"row {number}", part)


def _table(text: str) -> list[dict[str, str]]:
    """A spreadsheet's rows, if its header names the columns from, to and label, in any order."""
    header, *rows = text.splitlines() or [""]
    delimiter = max(",;\t", key=header.count)
    try:
        columns = [plain(name) for name in next(csv.reader([header], delimiter=delimiter))]
        if {"from", "to", "label"} <= set(columns):
            return list(csv.DictReader(rows, columns, restval="", delimiter=delimiter))
    except csv.Error:
        pass  # no table, then
    return []


def _names_a_line(names: Names, row: str) -> bool:
    """Whether a row is meant as an answer, though a name in it is wrong."""
    match = _LOOSE.fullmatch(_BULLET.sub("", row))
    return bool(
        match and match[2] and (match[1] in names or match[3] in names or len(match[1] + match[3]) <= 4)
    )


def _split(names: Names, text: str) -> tuple[str, ...] | None:
    """A statement's first junction, the link, its second junction and the rest, if both are known."""
    for form in (text, _BULLET.sub("", text)):
        for pattern in (_PLAIN, _LOOSE, _JOINED):
            if (match := pattern.fullmatch(form)) and match[1] in names and match[3] in names:
                return match.groups()
    return None


def _statement(names: Names, where: str, text: str) -> Statement:
    text = plain(text)
    loose = _LOOSE.fullmatch(_BULLET.sub("", text))
    try:
        if not (pieces := _split(names, text) or (loose and loose[2] and loose.groups())):
            raise InputError(f"cannot read {text[:40]!r}. Write a line and its label, such as A-B +.")
        first, link, second, rest = pieces
        line = names.line(second, first) if link.startswith("<") else names.line(first, second)
        return where, line, _label(rest) or ("occluding" if link.strip("-to") else None)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _label(text: str) -> Label | None:
    """The label after a line's name. A dash may set it off, and a sign may repeat the word."""
    signs = _SIGN.findall(_COMMENT.split(text)[0])
    if len(signs) > 1 and signs[0] in ("-", "->", "is"):
        del signs[0]
    labels = set(map(read_label, signs))
    if labels == {"occluding", "occluding-reversed"} and signs[0] == "occluding":
        return "occluding-reversed"  # occluding <
    if len(labels) > 1:
        raise InputError(f"{' '.join(signs)!r} is more than one label")
    return labels.pop() if labels else None
