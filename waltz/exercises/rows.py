"""One row of an answer: which lines it names, and what it calls them. All text here is `plain`."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from waltz.drawing import Label, Line
from waltz.drawing.labels import TABLE
from waltz.errors import InputError
from waltz.labeling import Names
from waltz.labeling.catalog.marks import reverse
from waltz.labeling.problem.names import WORDS, read_label

LONGEST = 2000  # characters of a row that are read: the rest can only be a remark

_WORD = r"""[^\s\-=,;:|<>+?#/"“”‘’`*()\[\]]+"""
_GAP = r"""[\s=,;:|/"“”‘’'`*()\[\].]*+"""
_LETTER = r"[^\W\d]\d*'*|\d"
# Ids may have odd characters, so the plain form is tried before the loose one.
_PLAIN = re.compile(r"([^\s\-=,]+)(-)([^\s\-=,]+)(.*)")
_LOOSE = re.compile(rf"{_GAP}({_WORD}){_GAP}(-+>|<-+|[<>]|-+|to\b|){_GAP}(?<!\w)({_WORD})(.*)")
_JOINED = re.compile(rf"{_GAP}({_LETTER})()({_LETTER})(?!\w)(.*)")  # AB
_PAIR = re.compile(rf"(?<![^\s,;])({_WORD})(?:-|->)({_WORD})")

_COUNTER = rf"""\(?\w{{1,3}}[.):]\s+|\(?\d+\)|"?\d+"?[\s,;|"]+(?={_WORD}(?:-| - |[\s,;|"]+){_WORD})"""
_BULLET = re.compile(rf"^[\s,;|]*(?:[-*•·▪◦>]\s+|{_COUNTER})?(?:(?:line|edge)\s+)?")
_COMMENT = re.compile(r"#|//|%")
_DATE = re.compile(r"\W*\d{1,4}([-./])\d{1,2}\1\d{1,4}\b")
_PHRASES = "|".join(re.sub("[ -]", "[ _-]", word) for word in WORDS if re.fullmatch(r"\w+[ -]\w+", word))
_SIGN = re.compile(rf"(?:{_PHRASES})\b|\w+|-+>|<-+|[-+<>]|[^\s=,;:|/\"“”‘’'`*()\[\].?]+")
_REMARK = re.compile(r"[,;|\t(]")  # what may follow a bare minus, and is not the label that a dash sets off


def statements(names: Names, row: str) -> list[str]:
    """A row's statements. It may have several, or a label and then its lines, as in "convex: A-B, B-C"."""
    if not _split(names, row.partition(" ")[0]) or not _COMMENT.search(row.partition(" ")[0]):
        row = _COMMENT.split(row)[0]  # unless the sign is part of a name
    starts = [pair.start() for pair in _PAIR.finditer(row) if pair[1] in names or pair[2] in names]
    if not starts:
        return [row[:LONGEST]]
    head, *parts = (row[i:j][:LONGEST] for i, j in zip([0, *starts], [*starts, None], strict=True))
    label = re.sub(r"\b(lines?|edges?)\b", "", head).strip(' \t,;:="')
    if label in WORDS and head.strip() != "-" and all(_is_bare(part) for part in parts):
        return [f"{_PAIR.findall(part)[0][0]}-{_PAIR.findall(part)[0][1]} {label}" for part in parts]
    if _split(names, head):  # a row of cells, whose remark speaks of another line
        return [head]
    return [head + parts[0], *parts[1:]]


def read_statement(names: Names, text: str) -> tuple[Line, Label | None]:
    """The line that a statement names, in its direction, and its label if it has one."""
    loose = _LOOSE.fullmatch(_BULLET.sub("", text))
    if not (pieces := _split(names, text) or (loose and loose[2] and loose.groups())):
        raise InputError(f"cannot read {text[:40]!r}. Write a line and its label, such as A-B +.")
    first, link, second, rest = pieces
    line = names.line(second, first) if link.startswith("<") else names.line(first, second)
    return line, read_signs(rest) or (read_label(">") if link.strip("-to") else None)


def is_meant(names: Names, text: str) -> bool:
    """Whether text that cannot be read was meant as an answer, and is no title, date or greeting."""
    match = _LOOSE.fullmatch(_BULLET.sub("", text))
    if not match or _DATE.match(text):
        return False
    first, link, second, rest = match.groups()
    known, signs = (first in names) + (second in names), _SIGN.findall(rest)
    labeled = bool(signs) and _is_label(signs[0]) and (signs[0] != "-" or len(signs) == 1)
    return (labeled and bool(link or known or (first + second).isdigit())) or (bool(link) and known == 2)


def read_signs(text: str) -> Label | None:
    """The label after a line's name. A dash may set it off, a sign may repeat it, and a remark may follow."""
    text = _COMMENT.split(text)[0].lstrip(' \t,;:|=")')
    signs = _SIGN.findall(text)
    if len(_SIGN.findall(_REMARK.split(text)[0])) > 1 and signs[0] in ("-", "->", "is") and signs[1] != "or":
        del signs[0]
    if not signs:
        return None
    label = read_label(signs[0])
    for other in _repeats(signs[1:]):
        if label != reverse(label) and other.strip("-") in ("<", ">"):
            label = reverse(label) if "<" in other and signs[0][0].isalpha() else label
        elif read_label(other) != label:
            raise InputError(f"{' '.join(signs)[:40]!r} is more than one label")
    return label


def _repeats(signs: list[str]) -> Iterator[str]:
    """The further labels, up to the first word of a remark."""
    for k, sign in enumerate(signs):
        dash = sign == "-" and k + 1 < len(signs)
        if sign != "or" and not dash:
            if _spelled(sign) not in WORDS or (sign.isalpha() and len(sign) == 1):
                return
            yield sign


def _spelled(sign: str) -> str:
    return re.sub("[ _]", " ", sign)


def _is_label(sign: str) -> bool:
    """Whether a sign is a label, or a word that is nearly one."""
    return _spelled(sign) in WORDS or bool(get_close_matches(sign, TABLE, 1, 0.75))


def _is_bare(part: str) -> bool:
    return bool(re.fullmatch(r"[\s,;.]*(and\s*)?", _PAIR.sub("", part, 1)))


def _split(names: Names, text: str) -> tuple[str, ...] | None:
    """A statement's first junction, the link, its second junction and the rest, if both are known."""
    for form in (_BULLET.sub("", text[:LONGEST]), text[:LONGEST]):
        for pattern in (_PLAIN, _LOOSE, _JOINED):
            if (match := pattern.fullmatch(form)) and match[1] in names and match[3] in names:
                return match.groups()
    return None
