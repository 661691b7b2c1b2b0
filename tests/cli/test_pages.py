import json
from pathlib import Path

import pypdfium2
import pytest
from click.testing import CliRunner
from PIL import Image

import waltz
from tests.api.pages import CUBE, FORK, blank, page_of, printed
from tests.files.samples import cube_graph
from waltz.api import handout
from waltz.cli.app import app

HOMEWORK = str(Path(__file__).parents[2] / "images/homework.pdf")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*arguments, **options):
    return CliRunner().invoke(app, arguments, **options)


def book(*pages):
    first, *rest = map(Image.fromarray, pages)
    first.save("book.tif", save_all=True, append_images=rest)


def test_a_homework_page_is_labeled_under_its_own_names():
    done = run("label", HOMEWORK, "--split", "--names", "printed", "--json", "-o", "out.png")
    results = [json.loads(line) for line in done.stdout.splitlines()]
    assert (done.exit_code, [each["verdict"] for each in results]) == (
        1,
        ["labeled", "labeled", "impossible"],
    )
    for result in results:
        assert "".join(junction["id"] for junction in result["junctions"]) in "ABCDEFGHIJKLM"
        assert result["warnings"] == []
    assert Path("out.png").exists()


def test_the_summary_lists_the_figures_and_says_what_to_do():
    Image.fromarray(printed(page_of(CUBE, FORK), names=True)).save("page.png")
    lines = run("label", "page.png").stdout.splitlines()
    assert lines[0] == "page.png: impossible, 2 figures"
    assert [line.split(": ")[1] for line in lines[1:3]] == ["labeled, 1 labeling, 1 object", "impossible"]
    assert any("--figure N" in line for line in lines)
    assert any("--names printed" in line for line in lines)


def test_every_page_with_a_figure_goes_into_one_pdf():
    book(printed(page_of(CUBE)), blank(), printed(page_of(FORK)))
    done = run("label", "book.tif", "--page", "all", "--json", "-o", "all.pdf")
    results = [json.loads(line) for line in done.stdout.splitlines()]
    assert [(each["page"], each["verdict"], each["warnings"]) for each in results] == [
        (1, "labeled", []),
        (3, "impossible", []),
    ]
    assert (done.exit_code, len(pypdfium2.PdfDocument("all.pdf"))) == (1, 2)
    same = waltz.label("book.tif", page="all")
    assert [each.to_dict() for each in same] == results
    assert len(pypdfium2.PdfDocument(waltz.picture(same, "pdf"))) == 2
    assert "must name a PDF" in run("label", "book.tif", "--page", "all", "-o", "all.png").stderr
    assert "Only page 1 of 3" in waltz.label("book.tif").warnings[0]


def test_a_file_with_no_figure_or_too_many_pages_says_so_once(monkeypatch):
    book(blank(), blank())
    done = run("label", "book.tif", "--page", "all")
    assert (done.exit_code, done.stderr) == (2, f"waltz: book.tif: {handout.NO_FIGURE}\n")
    monkeypatch.setattr(handout, "MOST_PAGES", 1)
    [line] = run("label", "book.tif", "--page", "all").stderr.splitlines()
    assert "has 2 pages, and the limit" in line
    assert "takes one page" in run("trace", "book.tif", "--page", "all").stderr


def test_a_graph_may_come_from_standard_input():
    graph = json.dumps(cube_graph() | {"assume": {"boundary": "free"}})
    assert json.loads(run("label", "-", "--json", input=graph).stdout)["count"] == 4
    assert (
        json.loads(run("label", "-", "--json", "--boundary", "occluding", input=graph).stdout)["count"] == 1
    )
    assert run("trace", "-", input=graph).exit_code == 0
    assert "must hold a graph" in run("label", "-", input="").stderr


def test_the_look_reaches_the_picture():
    Path("cube.json").write_text(json.dumps(cube_graph()))
    for k, flags in enumerate([[], ["--style", "print"], ["--no-names"], ["--no-legend"]]):
        assert run("label", "cube.json", "-o", f"{k}.tex", *flags).exit_code == 0
    assert len({path.read_bytes() for path in Path().glob("*.tex")}) == 4
