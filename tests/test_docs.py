"""The examples in the README and in docs/, and the doctests, run as they stand.

A shell line runs if it starts with `waltz` or `csp`, and must exit 0 unless it ends in `# exits 1`.
A text block right after an example is its output, with `...` for what is left out.
A csp block is saved under the name in its first line.
"""

import doctest
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from click.testing import CliRunner

from csp.cli.command import app as csp_app
from waltz.cli.app import app as waltz_app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCES = sorted(path for package in ("csp", "waltz") for path in ROOT.glob(f"{package}/**/*.py"))
WITH_DOCTESTS = [path for path in SOURCES if ">>> " in path.read_text("utf-8")]
APPS = {"waltz": waltz_app, "csp": csp_app}
EXAMPLE = re.compile(r"^```(sh|python|csp)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)


def run_commands(script):
    output = ""
    for line in script.splitlines():
        command, *arguments = shlex.split(line, comments=True)
        if command in APPS:
            done = CliRunner().invoke(APPS[command], arguments, catch_exceptions=False)
            assert done.exit_code == line.endswith("# exits 1"), f"{line}\n{done.output}"
            output += done.output
    return output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "images", tmp_path / "images")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code, shown in EXAMPLE.findall(page.read_text("utf-8")):
        if language == "csp":
            Path(code.split()[1].rstrip(":")).write_text(code, "utf-8")
        if language == "python":
            exec(code, names)
        printed = run_commands(code) if language == "sh" else capsys.readouterr().out
        for piece in shown.split("..."):
            assert piece.strip() in printed


@pytest.mark.parametrize("path", WITH_DOCTESTS, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_the_doctests(path, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "images", tmp_path / "images")
    monkeypatch.chdir(tmp_path)
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    failed, attempted = doctest.testmod(import_module(name), optionflags=doctest.ELLIPSIS)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r'(?:\]\(|src=")([^)"#:]+)[)"#]', page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
