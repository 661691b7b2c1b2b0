"""From files and folders of answers to their marks."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from waltz.errors import InputError
from waltz.exercises.answer import Answer, AnswerRow, Submission, is_path, read_rows
from waltz.exercises.grades import COLUMNS, Grade, Grades
from waltz.exercises.marking import Marker
from waltz.exercises.report import Report, spelled

# What a file manager, an archiver or an open editor leaves in a folder.
LITTER = re.compile(r"\..*|~\$.*|.*~|__macosx|thumbs\.db|desktop\.ini", re.IGNORECASE)
NO_HEADINGS = "no row is under an exercise. Put a heading such as Exercise 1 above each one's rows."
UNANSWERED = "no answer was found"


def check_answer(marker: Marker, answer: Answer, exercise: int | None = None) -> Report:
    """The marks on one answer. Raises InputError if it, or a row of it, cannot be read."""
    if isinstance(answer, Mapping) and not answer:
        return marker.mark(Submission({}))
    try:
        marker, said = marker.read(_under(read_rows(answer), exercise))
        if said.problems:
            raise InputError(said.problems[0])
    except InputError as error:
        raise InputError(f"{_name(answer)}: {_cause(error, answer)}" if is_path(answer) else error) from None
    return marker.mark(said)


def mark_class(markers: Mapping[int, Marker], answers: Iterable[Answer]) -> Grades:
    """A class's marks for some exercises, by their numbers. What cannot be read costs only itself.

    If there are several, each answer has a heading above each exercise.
    """
    grades = tuple(_grade(markers, answer, k) for k, answer in enumerate(_each(answers), 1))
    if not grades:
        raise InputError("there is no answer to mark")
    known = {number: marker.alias or marker for number, marker in markers.items()}
    return Grades(grades, {number: spelled(marker.puzzle.drawing.lines) for number, marker in known.items()})


def is_table(path: Path) -> bool:
    """Whether a file is a table of grades, which is no answer."""
    try:
        with path.open("rb") as file:
            return file.read(64).removeprefix(b"\xef\xbb\xbf").startswith(",".join(COLUMNS).encode())
    except OSError:
        return False


def files_in(folder: Path) -> list[Path]:
    """The answers in a folder and its subfolders, with student2 before student10. A file is its own."""
    if not folder.is_dir():
        return [] if is_table(folder) else [folder]
    files = (path for path in folder.rglob("*") if path.is_file() and not is_table(path))
    kept = [path for path in files if not any(map(LITTER.fullmatch, path.relative_to(folder).parts))]
    return sorted(kept, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(12), str(path).casefold()))


def _each(answers: Iterable[Answer]) -> Iterator[Answer]:
    for answer in answers:
        if not is_path(answer) or not os.path.isdir(_name(answer)):  # noqa: PTH112 (Path raises on a long name)
            yield answer
        elif files := files_in(Path(_name(answer))):
            yield from files
        else:
            raise InputError(f"{_name(answer)}: the folder has no answers")


def _grade(markers: Mapping[int, Marker], answer: Answer, place: int) -> Grade:
    name = _name(answer) if is_path(answer) else f"answer {place}"
    try:
        rows = read_rows(answer)
        if len(markers) > 1 and not any(row.exercise for row in rows):
            raise InputError(NO_HEADINGS)
    except InputError as error:
        blank = {number: marker.mark(Submission({})) for number, marker in markers.items()}
        return Grade(name, blank, (_cause(error, answer),))
    reports = {}
    for number, marker in markers.items():
        own = _under(rows, number) if len(markers) == 1 else [row for row in rows if row.exercise == number]
        chosen, said = marker.read(own)
        reports[number] = chosen.mark(said if own else replace(said, problems=(UNANSWERED,)))
    return Grade(name, reports, tuple(_strays(markers, rows)) if len(markers) > 1 else ())


def _under(rows: Sequence[AnswerRow], exercise: int | None) -> Sequence[AnswerRow]:
    """An exercise's own rows, if the answer has it among others. Otherwise a heading is only a title."""
    numbers = {row.exercise for row in rows} - {None}
    return [row for row in rows if row.exercise == exercise] if len(numbers) > 1 and exercise else rows


def _strays(numbers: Collection[int], rows: Sequence[AnswerRow]) -> Iterator[str]:
    """The first row that seems an answer, under each heading that the sheet does not have."""
    firsts: dict[int | None, AnswerRow] = {}
    for row in rows:
        if row.exercise not in numbers and re.search(r"^\W*\d+-\d+\W*(\s|$)|^impossible", row.text):
            firsts.setdefault(row.exercise, row)
    for number, row in firsts.items():
        yield f"{row.where}: " + (f"there is no exercise {number}" if number else "it is under no exercise")


def _name(answer: Answer) -> str:
    return os.fspath(answer) if isinstance(answer, str | os.PathLike) else ""


def _cause(error: InputError, answer: Answer) -> str:
    return str(error).removeprefix(f"{_name(answer)}: ")
