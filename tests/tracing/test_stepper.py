"""The stepper, in a real browser."""

import os
import re
import shutil
from pathlib import Path

import pytest

import waltz
from tests.labeling.figures import cube, staircase
from waltz.tracing.board import Board

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
VISIBLE = "[...document.querySelectorAll('[id^=layer]')].filter(g => getComputedStyle(g).display != 'none')"


def no_browser(reason):
    """Skip, unless REQUIRE_BROWSER says that these tests must run."""
    (pytest.fail if "REQUIRE_BROWSER" in os.environ else pytest.skip)(reason)


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        no_browser("Playwright is not installed")
    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, BROWSERS)), playwright.chromium.executable_path)
        if not Path(path).exists():
            no_browser("no Chromium on PATH, and none from `playwright install chromium`")
        try:
            chromium = playwright.chromium.launch(executable_path=path)
        except Error as error:  # such as Ubuntu's stand-in for a snap, or missing libraries
            no_browser(f"{path} does not start: {error.message.splitlines()[0]}")
        with chromium:
            yield chromium


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a file offline, and afterward checks that it raised no error and asked for nothing else."""
    file, faults = tmp_path / "steps.html", []
    with browser.new_context(offline=True, viewport={"width": 1280, "height": 720}) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda r: r.url.startswith(("data:", file.as_uri())) or faults.append(r.url))

        def opened(trace, notebook=False):
            file.write_text(trace._repr_html_(), encoding="utf-8") if notebook else trace.save(file)
            page.goto(file.as_uri())
            return page

        yield opened
    assert faults == []


def position(page):
    return int(page.input_value("#slider"))


def test_buttons_keys_and_slider_move_through_the_steps(visit):
    trace = waltz.trace(cube())
    page = visit(trace)
    page.keyboard.press("ArrowLeft")
    assert (position(page), page.inner_text("#waiting")) == (0, "18 in all")
    page.click("#next")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    page.click("#back")
    assert (position(page), page.inner_text("#action")) == (2, trace[2].action)
    page.fill("#slider", "13")
    page.keyboard.press("ArrowRight")  # with the slider in focus, still one step
    assert page.inner_text("#action") == trace[14].action
    assert page.locator("#queue li").first.inner_text() == "({}, {})".format(*trace[14].queue[0])
    page.keyboard.press("End")
    assert "29,160" in page.inner_text("#summary")


def test_the_layers_on_show_are_the_same_forward_and_back(visit):
    trace = waltz.trace(cube(), boundary="free")
    page, layout = visit(trace), Board(trace)
    walk = f"numbers => numbers.map(number => (show(number), {VISIBLE}.map(g => g.id)))"
    forward = page.evaluate(walk, list(range(len(trace))))
    assert [len(ids) for ids in forward] == [len(layout.layers(moment)) for moment in trace.moments()]
    assert page.evaluate(walk, list(range(len(trace)))[::-1]) == forward[::-1]


def test_choices_are_in_view_and_idle_steps_can_be_passed_over(visit):
    trace = waltz.trace(cube(), boundary="free")
    page = visit(trace)
    page.check("#skip")
    for number, step in [(number, step) for number, step in enumerate(trace) if not step.idle][1:]:
        page.keyboard.press("ArrowRight")
        assert position(page) == number
        if step.kind == "assign":
            break
    assert page.inner_text("#choices").startswith(f"{step.variable} = ")


def test_play_runs_pauses_and_stops_at_the_end(visit):
    trace = waltz.trace(cube())
    page = visit(trace)
    page.clock.install()
    page.click("#play")
    page.clock.run_for(2500)
    page.keyboard.press("Space")
    paused = position(page)
    page.clock.run_for(5000)
    assert 1 < paused == position(page)
    page.keyboard.press("Space")
    page.clock.run_for(60_000)
    assert (position(page), page.inner_text("#play")) == (len(trace) - 1, "Play")


def test_thirty_junctions_fit_a_projector_without_scrolling(visit):
    page = visit(waltz.trace(staircase(7)))
    for width, height in ((1024, 768), (1280, 720), (1920, 1080)):
        page.set_viewport_size({"width": width, "height": height})
        size = page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]")
        assert size == [width, height]
        assert page.locator("#board").bounding_box()["height"] > 0.7 * height


@pytest.mark.parametrize("notebook", [False, True])
def test_names_stay_text(visit, notebook):
    names = {"A": "</script><script>boom()</script>", "C": "<b>$x_$</b>", "E": '"&amp;${data}<!'}
    trace = waltz.trace(cube(), rename=names, order=[names["A"]])
    page = visit(trace, notebook).frames[-1]
    number = next(number for number, step in enumerate(trace) if step.against == names["C"])
    page.fill("#slider", str(number))
    assert page.text_content("#action") == trace[number].action
    assert not page.locator("b").count()
    assert re.search("<b>|&amp;", page.text_content("#queue"))
