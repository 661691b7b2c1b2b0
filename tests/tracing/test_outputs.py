import json
from itertools import combinations

import pypdfium2
import pytest
import shapely
from click.testing import CliRunner
from PIL import Image

import waltz
from tests.labeling.figures import cube, pyramid, staircase, twisted_cube
from waltz.cli.app import app
from waltz.errors import InputError
from waltz.files import graph_to_dict
from waltz.tracing import board, slides
from waltz.tracing.board import Board, Layer, Part


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, drawing in (("cube", cube()), ("twisted", twisted_cube())):
        (tmp_path / f"{name}.json").write_text(json.dumps(graph_to_dict(drawing)))
    return lambda command: CliRunner().invoke(app, ["trace", *command.split()])


def test_json_is_a_line_a_step_and_nothing_else(run):
    ran = run("cube.json --json --boundary free --pin E-F=concave -o steps.html")
    kinds = [json.loads(line)["kind"] for line in ran.stdout.splitlines()]
    assert (ran.exit_code, kinds[:2], kinds[-1]) == (0, ["start", "pin"], "solution")


def test_exit_statuses(run, tmp_path):
    assert run("twisted.json").exit_code == 1
    for bad in ("missing.json", "cube.json --order Q", "cube.json -o steps.txt"):
        ran = run(bad)
        assert (ran.exit_code, ran.stdout, len(ran.stderr.splitlines())) == (2, "", 1)
    assert len(list(tmp_path.iterdir())) == 2


def test_the_gif_and_the_pdf_have_a_slide_for_each_step_that_changes_something(run):
    busy = [step for step in waltz.trace(cube()) if not step.idle]
    assert run("cube.json -o steps.gif").exit_code == run("cube.json -o steps.PDF").exit_code == 0
    handout = pypdfium2.PdfDocument("steps.PDF")
    with Image.open("steps.gif") as animation:
        assert animation.n_frames == len(handout) == len(busy)
        assert busy[1].action in handout[1].get_textpage().get_text_bounded()


def test_a_long_trace_skips_to_its_last_slide(monkeypatch):
    monkeypatch.setattr(slides, "MOST_SLIDES", 4)
    trace = waltz.trace(cube())
    moments = [moment for moment, _ in slides.slides(trace)]
    assert (len(moments), moments[-1].step) == (4, trace[-1])


@pytest.mark.parametrize("variables", ["junctions", "lines"])
@pytest.mark.parametrize("steps", [1, 7, 30])
def test_cards_cover_neither_each_other_nor_the_drawing(steps, variables):
    layout = Board(waltz.trace(staircase(steps), variables=variables))
    boxes = [shapely.box(c.x, c.y, c.x + c.width, c.y + c.height) for c in layout.cards.values()]
    drawing = shapely.MultiPoint(list(layout.page.points.values())).envelope
    assert not any(a.intersects(b) for a, b in combinations([*boxes, drawing], 2))
    assert shapely.box(0, 0, board.WIDTH, board.HEIGHT).contains(shapely.union_all(boxes))


def test_a_card_that_cannot_hold_every_candidate_keeps_the_winner(monkeypatch):
    monkeypatch.setattr(board, "MOST_TILES", 3)
    trace = waltz.trace(pyramid())
    layout, (*_, last) = Board(trace), trace.moments()
    assert all(value in layout.shown[name] for name, (value,) in last.domains.items())
    assert not any(layer.part == Part.MORE for layer in layout.layers(last))
    assert Layer(Part.MORE, "B", f"+{len(trace[0].domains['B']) - 2}") in layout.layers(next(trace.moments()))


def test_a_drawing_too_large_to_watch_is_refused(tmp_path):
    with pytest.raises(InputError, match="up to 200 junctions"):
        waltz.trace(staircase(50)).save(tmp_path / "steps.html")
