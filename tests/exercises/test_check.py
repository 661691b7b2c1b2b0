import json

import pytest
from click.testing import CliRunner

import waltz
from tests.labeling.figures import OBLIQUE, cube, cubes, pyramid
from waltz.cli.app import app
from waltz.files import graph_to_dict
from waltz.scenes import draw

RIGHT = "B-C >\nC-D >\nD-E >\nE-F >\nF-G >\nG-B >\nA-C +\nA-E +\nA-G +\n"


@pytest.mark.parametrize(
    "answer",
    [
        RIGHT,
        RIGHT.lower(),
        RIGHT.replace("B-C >", "C-B <"),
        RIGHT.replace(">", "occluding").replace("+", "Convex"),
        RIGHT.replace("-", "–").replace(">", "→"),
        RIGHT.replace("-", ",").replace(" ", ","),
        RIGHT.replace(" ", "\t"),
        RIGHT.replace(" ", ": "),
        RIGHT.replace(" ", "="),
        RIGHT.replace("-", ""),
        RIGHT.replace("\n", "; "),
        RIGHT.replace("\n", "  # I think\n\n"),
        f"My answer to exercise 3\n{RIGHT}",
        "from,to,label\n" + RIGHT.replace("-", ",").replace(" ", ","),
        "Label;From;To;Sure?\n" + "".join(f"{row[-1]};{row[0]};{row[2]};yes\n" for row in RIGHT.splitlines()),
        dict(row.split() for row in RIGHT.splitlines()),
    ],
)
def test_an_answer_as_a_student_types_it(answer):
    assert waltz.check(cube(), answer).correct


def test_any_labeling_is_correct():
    for labeling in waltz.label(cube(), boundary="free").labelings():
        assert waltz.check(cube(), labeling, boundary="free").correct


@pytest.mark.parametrize("minus", ["-", "−", "concave"])
def test_a_wrong_label_is_blamed_on_both_its_junctions(minus):
    report = waltz.check(cube(), RIGHT.replace("A-E +", f"A-E {minus}"))
    assert (list(report.wrong), report.missing) == (["A", "E"], ())
    assert "It would fit with A-E as convex" in report.wrong["A"]


def test_missing_lines_are_listed():
    report = waltz.check(cube(), RIGHT.replace("A-E +", "A-E ?").replace("B-C >\n", ""))
    assert (report.correct, report.wrong, report.missing) == (False, {}, (("B", "C"), ("A", "E")))


def test_the_outline_is_held_to_the_boundary():
    standing = RIGHT.replace("D-E >", "D-E -").replace("E-F >", "E-F -")
    assert "on the outline" in str(waltz.check(cube(), standing))
    assert waltz.check(cube(), standing, boundary="free").correct


def test_the_extended_catalog():
    stack = draw(cubes((0, 0, 0), (0, 0, 1)), OBLIQUE, 500)
    assert waltz.check(stack.drawing, stack.labeling).correct
    right = waltz.label(pyramid()).labeling
    assert waltz.check(pyramid(), right).correct
    assert not waltz.check(pyramid(), right | {("A", "C"): "concave"}).correct


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ("A-C +\nA-Z +", "row 2: there is no junction 'z'"),
        ("A-B +", "no line A-B"),
        ("A-C convx", "Did you mean convex"),
        ("A-C +\nC-A -", "another label"),
        ("nothing to say", "labels no line"),
    ],
)
def test_an_answer_that_cannot_be_read(answer, cause):
    with pytest.raises(waltz.InputError, match=cause):
        waltz.check(cube(), answer)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(("answer", "status"), [(RIGHT, 0), (RIGHT.replace("+", "−"), 1), ("A-Z +", 2)])
def test_the_commands_exit_status(tmp_path, answer, status, encoding):
    (tmp_path / "cube.json").write_text(json.dumps(graph_to_dict(cube())))
    (tmp_path / "answer.txt").write_text(answer, encoding, newline="\r\n")
    done = CliRunner().invoke(app, ["check", str(tmp_path / "cube.json"), str(tmp_path / "answer.txt")])
    assert done.exit_code == status
