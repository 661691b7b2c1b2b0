"""The arguments of the `csp` command."""

import io
import re
import sys
from collections.abc import Callable, Iterable
from typing import Any

import click

import csp
from csp.cli import reports
from csp.cli.menu import MENU, Draw, load
from csp.model.constraints import Value, Variable
from csp.run import CONSTRAINT_ORDERS, VALUE_ORDERS, VARIABLE_ORDERS, Domains, require_one_of
from csp.traces import label, table

Option = Callable[[Callable[..., None]], Callable[..., None]]

INTERRUPTED = 130  # the exit status after Ctrl-C, as a shell reports it
EPILOG = (
    "\b\nExamples:\n"  # the mark that keeps a paragraph from being rewrapped
    + table([["", f"{name} {example.arguments}", example.summary] for name, example in MENU.items()])
    + "\n\nThe exit status is 0 if there is a solution, 1 if there is none, and 2 for anything else."
)


def _named(name: str, metavar: str, text: str, choices: Iterable[str], default: str | None = None) -> Option:
    """An option that takes one of some names. The solver itself refuses any other."""
    return click.option(name, metavar=metavar, default=default, help=text.format(", ".join(choices)))


@click.command("csp", epilog=EPILOG, no_args_is_help=True)
@click.argument("example")
@click.argument("arguments", metavar="[ARGS]...", nargs=-1)
@_named("--method", "NAME", "{}. Default: mac.", csp.METHODS)
@_named("--variable-order", "ORDER", "{}, or a list like NSW,WA,T. Default: mrv.", VARIABLE_ORDERS, "mrv")
@_named("--value-order", "ORDER", "{}.", VALUE_ORDERS, "given")
@_named("--constraint-order", "ORDER", "{}.", CONSTRAINT_ORDERS, "given")
@click.option("--first", metavar="X=V,...", help="Make these choices first. Min-conflicts repairs them.")
@click.option("--trace", is_flag=True, help="Show the search tree.")
@_named("--view", "VIEW", "Show a trace as one of {}.", reports.VIEWS)
@click.option("--all", "every", is_flag=True, help="Show every solution.")
@click.option("--count", is_flag=True, help="Count the solutions.")
@click.option("--best", is_flag=True, help="Find the solution of greatest weight.")
@click.option("--compare", is_flag=True, help="Tabulate the work of every method.")
@click.option("--seed", metavar="N", default=0, help="The seed for random choices.")
@click.option("--max-steps", metavar="N", type=int, help="Give up after this many steps.")
@click.option("--max-seconds", metavar="S", type=float, help="Give up after this long.")
@click.help_option("-h", "--help")
def app(example: str, arguments: tuple[str, ...], trace: bool, view: str | None, **rest: Any) -> None:
    """Solve a classic constraint satisfaction problem, and show how."""
    try:
        sys.exit(_report(*load(example, list(arguments)), view or ("tree" if trace else None), **rest))
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except BrokenPipeError:
        raise  # Click ends quietly
    except (ValueError, OSError, csp.LimitReached) as error:
        cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else error
        print(f"csp: {label(cause)}", file=sys.stderr)
        sys.exit(2)


def _report(
    problem: csp.Problem,
    draw: Draw,
    view: str | None,
    first: str | None,
    every: bool,
    count: bool,
    best: bool,
    compare: bool,
    **given: Any,
) -> int:
    """Answer the question that the flags ask, and return the exit status."""
    _check(view, every + count + best + compare, compare and bool(given["method"] or view))
    options = {name: value for name, value in given.items() if value is not None}
    options["variable_order"] = _variable_order(problem, options["variable_order"])
    if first:
        options |= _first_choices(problem, first, options)
    if view:
        reports.trace(problem, view, options, best, every or count)
    if compare:
        return reports.compare(problem, options)
    if count:
        return reports.tally(csp.count(problem, **options))
    return (
        reports.every_answer(problem, draw, options)
        if every
        else reports.answer(problem, draw, options, best)
    )


def _check(view: str | None, questions: int, compares_one: bool) -> None:
    if view:
        require_one_of(reports.VIEWS, view, "view")
    if questions > 1:
        raise ValueError("choose one of --all, --count, --best and --compare")
    if compares_one:
        raise ValueError("--compare runs every method, so it takes no --method, --trace or --view")


def _variable_order(problem: csp.Problem, text: str) -> str | list[Variable]:
    if text in VARIABLE_ORDERS:
        return text
    names = _items(text)
    if len(names) == 1 and text.casefold() not in (label(x).casefold() for x in problem.domains):
        return text  # a misspelled heuristic, for the solver to name
    return [_find(name, problem.domains, "variable") for name in names]


def _first_choices(problem: csp.Problem, text: str, options: reports.Options) -> reports.Options:
    """The options that make a search begin with the choices X=V,..."""
    choices: dict[Variable, Value] = {}
    for item in _items(text):
        name, _, value = item.partition("=")
        x = _find(name, problem.domains, "variable")
        choices[x] = _find(value, problem.domains[x], f"value of {label(x)}")
    if options.get("method") == "min-conflicts":
        return {"start": choices}
    if (options["variable_order"], options["value_order"]) != ("mrv", "given"):
        raise ValueError("--first sets the order of variables and of values, so it takes no other")

    def chosen_first(x: Variable, domains: Domains) -> list[Value]:
        return sorted(domains[x], key=lambda value: value != choices.get(x))

    return {"variable_order": list(choices), "value_order": chosen_first}


def _items(text: str) -> list[str]:
    """Split at the commas that are not within a name such as (4,4)."""
    return [item for item in re.split(r",(?![^(]*\))", text) if item.strip()]


def _find(text: str, things: Iterable[Any], what: str) -> Any:
    for thing in things:
        if label(thing).casefold().replace(" ", "") == text.casefold().replace(" ", ""):
            return thing
    raise ValueError(f"{text.strip()!r} is not a {what} in this example")


def main() -> None:
    """Run the command."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a puzzle's letters may be missing from a Windows code page
    app(prog_name="csp")
