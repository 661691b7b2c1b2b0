"""Imports go one way: each part of the project uses only those that are listed for it."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "csp": "",
    "errors": "",
    "looks": "",
    "drawing": "errors waltz",  # the top of the package supplies the display
    "figures": "drawing",
    "files": "csp drawing errors",
    "vision": "drawing errors",
    "scenes": "drawing errors",
    "solid": "drawing errors waltz",
    "labeling": "csp drawing errors files",
    "render": "csp drawing errors labeling looks scenes",
    "result": "drawing files labeling waltz",
    "verdict": "csp drawing labeling result solid",
    "reading": "csp drawing errors figures labeling solid vision",
    "exercises": "csp drawing errors files labeling render result scenes verdict",
    "tracing": "csp drawing errors files labeling looks render result",
    "display": "drawing errors files looks render result",
    "api": "csp display drawing errors exercises figures files labeling "
    "reading render result scenes solid tracing verdict vision",
    "studio": "waltz drawing errors files labeling result",
    "cli": "csp waltz api display drawing errors exercises files labeling "
    "reading render result studio tracing",
}


def part(module):
    package, *rest = module.split(".")
    return rest[0] if package == "waltz" and rest else package


def imports(node):
    """The modules that code imports when it runs."""
    match node:
        case ast.If(test=ast.Name(id="TYPE_CHECKING")):
            return
        case ast.ImportFrom(module="waltz", names=names):
            yield from (f"waltz.{alias.name}" for alias in names)
        case ast.ImportFrom(module=module):
            yield module
        case ast.Import(names=names):
            yield from (alias.name for alias in names)
    for child in ast.iter_child_nodes(node):
        yield from imports(child)


@pytest.mark.parametrize("name", MAY_IMPORT)
def test_imports_go_one_way(name):
    files = [
        *ROOT.glob(f"{name}/**/*.py"),
        *ROOT.glob(f"waltz/{name}/**/*.py"),
        *ROOT.glob(f"waltz/{name}.py"),
    ]
    modules = {module for file in files for module in imports(ast.parse(file.read_text("utf-8")))}
    used = {part(module) for module in modules if module.split(".")[0] in ("waltz", "csp")}
    assert files
    assert used <= {name, *MAY_IMPORT[name].split()}
