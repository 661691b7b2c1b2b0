"""waltz check: mark a student's answer, or a class's."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from waltz.cli import console
from waltz.cli.options import Reading, output_option, reads_drawing, refuse_overwrite
from waltz.errors import InputError

if TYPE_CHECKING:
    from pathlib import Path

    from waltz.exercises import Grade


@click.command()
@click.argument("source", metavar="DRAWING")
@click.argument("answers", metavar="ANSWER...", nargs=-1, required=True)
@output_option("grades.csv", "Write a table with a row for each answer.")
@click.option("--json", "as_json", is_flag=True, help="Print each answer's marks as a line of JSON.")
@click.option("--hint", is_flag=True, help="Say where an answer is wrong, but not what is right.")
@reads_drawing
def check(
    source: str, answers: tuple[str, ...], output: str | None, as_json: bool, hint: bool, reading: Reading
) -> None:
    """Mark an answer or a whole class, and say what goes wrong.

    DRAWING is an image, a graph as JSON, or a sheet from `waltz generate --count`. ANSWER is a folder of
    answers, a result as JSON, a spreadsheet as CSV, or a text file with a row for each line of the drawing:

    \b
      A-B convex     or  A-B +
      B-C concave    or  B-C -
      C-D occluding  or  C-D >   (the arrow points from C to D)

    Any valid labeling is correct, and so is the word impossible if there is none. For a sheet, a heading such
    as Exercise 1 goes above each exercise's rows. The exit status is 0 if every answer is correct, and 1 if
    not. It is 2 if a single answer cannot be read, unless --json or a table is there to say so.
    """
    import json
    from pathlib import Path

    import waltz

    paths = [Path(answer) for answer in answers]
    if output is not None:
        _check_table(Path(output), source, paths)
    if not any(path.exists() for path in paths) and answers != ("impossible",):
        raise InputError(f"{answers[0]}: no such file")
    grades = waltz.mark(source, answers if answers == ("impossible",) else paths, **reading)
    if output is not None:
        grades.save(output, hint)
    if as_json:
        console.say(*(json.dumps(grade.to_dict(hint)) for grade in grades))
    elif output is not None:
        problems = (f"{grade.answer}: {problem}" for grade in grades for problem in grade.problems[:1])
        console.say(*grades.summary(), *problems, f"Wrote {output}")
    elif len(paths) > 1 or paths[0].is_dir():
        console.say(*(row for grade in grades for row in _briefly(grade, hint)), "", *grades.summary())
    else:
        _report(grades.grades[0], hint)
    if not all(grade.correct for grade in grades):
        raise SystemExit(console.NO)


def _check_table(table: "Path", source: str, answers: list["Path"]) -> None:
    """A table may replace an earlier one, but no answer."""
    from waltz.exercises.classwork import files_in

    if table.suffix.lower() != ".csv":
        raise InputError(f"cannot write the table to {table}: its name must end in .csv")
    refuse_overwrite(table, [source, *(file for each in answers for file in files_in(each))])


def _briefly(grade: "Grade", hint: bool) -> Iterator[str]:
    yield f"{grade.answer}: {grade.score} of {grade.total}{', correct' * grade.correct}"
    if hint and grade.hints:
        yield f"  {grade.hints}"
    yield from (f"  problem: {problem}" for problem in grade.problems)


def _report(grade: "Grade", hint: bool) -> None:
    """One answer in full. What cannot be read is an error, after the marks for the rest."""
    reports = grade.reports
    if grade.unread and not grade.score:
        raise InputError(f"{grade.answer}: {grade.unread[0]}")
    if any(report.score or report.wrong or not report.bad_rows for report in reports.values()):
        for number, report in reports.items():
            rows = report.sentences(hint)
            console.say(
                *([f"Exercise {number}", *(f"  {row}" for row in rows)] if len(reports) > 1 else rows)
            )
    if len(reports) > 1:
        console.say(f"Score: {grade.score} of {grade.total}.")
    if grade.unread or any(report.bad_rows for report in reports.values()):
        raise InputError(f"{grade.answer}: {grade.problems[0]}")
