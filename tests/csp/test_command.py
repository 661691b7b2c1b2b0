import pytest
from click.testing import CliRunner

import csp
from csp.cli.command import app
from csp.cli.menu import MENU, SUDOKU
from csp.examples.grids import read_sudoku

ROWS = [SUDOKU[k : k + 9] for k in range(0, 81, 9)]
RULED = [" | ".join(" ".join(row[k : k + 3]) for k in (0, 3, 6)) for row in ROWS]


def run(*arguments, **options):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False, **options)


@pytest.mark.parametrize("example", [name for name in MENU if name != "dimacs"])
def test_every_example_solves_under_the_defaults(example):
    done = run(example)
    assert done.exit_code == 0
    assert "\n\nSolved" in done.stdout


def test_queens_stand_on_a_board():
    assert run("queens", 4).stdout.startswith(". . Q .\nQ . . .\n. . . Q\n. Q . .\n")


def test_counting_listing_and_maximizing():
    assert run("queens", 8, "--count").stdout == "92 solutions.\n"
    assert run("queens", 4, "--all").stdout.count("Q") == 8
    assert "term 5  Vision" in run("course-plan", "--best").stdout


def test_no_solution_is_explained():
    done = run("australia", 2)
    assert done.exit_code == 1
    assert done.stdout.endswith("  WA != NT\n  WA != SA\n  NT != SA\n")


def test_a_comparison_has_a_row_for_each_method():
    header, *rows = run("australia", "--compare").stdout.splitlines()
    assert header.split() == ["method", "outcome", "assignments", "backtracks", "checks", "seconds"]
    assert tuple(row.split()[0] for row in rows) == csp.METHODS


def test_a_trace_follows_the_prescribed_choices():
    done = run("australia", "--method", "forward-checking", "--first", "wa=RED,q=green,v=blue", "--trace")
    assert done.stdout.startswith("WA = red\n  Q = green\n    V = blue\n      dead end")


@pytest.mark.parametrize(
    "typed",
    [
        SUDOKU.replace(".", "0"),
        SUDOKU.replace(".", " "),
        " ".join(SUDOKU),
        "\r\n".join(ROWS) + "\r\n",
        "\n".join(row.replace(".", " ").rstrip() for row in ROWS),
        "\n------+-------+------\n".join("\n".join(RULED[k : k + 3]) for k in (0, 3, 6)),
        "\n".join(RULED).replace(".", " "),
    ],
)
def test_a_sudoku_as_people_type_it(typed):
    assert read_sudoku(typed) == [int(cell) for cell in SUDOKU.replace(".", "0")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_as_editors_save_them(tmp_path, encoding):
    puzzle, graph = tmp_path / "puzzle.txt", tmp_path / "triangle.col"
    puzzle.write_text("\n".join(ROWS), encoding, newline="\r\n")
    graph.write_text("c a triangle\np edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 1 3\n", encoding, newline="\r\n")
    assert run("sudoku", puzzle).stdout.startswith("5 3 4 | 6 7 8 | 9 1 2\n")
    assert run("dimacs", graph, 3, "--count").stdout == "6 solutions.\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["chess"], "unknown example 'chess'"),
        (["queens", "many"], "whole number"),
        (["queens", "--method", "magic"], "unknown method"),
        (["queens", "--method", "tree"], "not a tree"),
        (["australia", "--first", "WA=pink"], "'pink' is not a value of WA"),
        (["dimacs", "missing.col"], "missing.col"),
        (["queens", "--all", "--count"], "choose one"),
    ],
)
def test_a_mistake_is_one_line(arguments, cause):
    done = run(*arguments)
    assert done.exit_code == 2
    assert cause in done.output
    assert done.output.count("\n") == 1
