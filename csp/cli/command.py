"""The arguments of the `csp` command."""

import io
import re
import sys
from collections.abc import Iterable
from typing import Annotated, Any

import typer

import csp
from csp.cli import reports
from csp.cli.menu import MENU, load
from csp.model.constraints import Value, Variable
from csp.run import CONSTRAINT_ORDERS, VALUE_ORDERS, VARIABLE_ORDERS, Domains, require_one_of
from csp.traces import label, table

EPILOG = (
    "\b\nExamples:\n"  # the mark that keeps a paragraph from being rewrapped
    + table([["", f"{name} {example.arguments}", example.summary] for name, example in MENU.items()])
    + "\n\nThe exit status is 0 if there is a solution, 1 if there is none, and 2 for anything else."
)

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


def _option(metavar: str, text: str, choices: Iterable[str] = ()) -> Any:
    return typer.Option(metavar=metavar, help=text.format(", ".join(choices)), show_default=False)


@app.command(epilog=EPILOG, no_args_is_help=True, context_settings={"help_option_names": ["-h", "--help"]})
def command(
    example: Annotated[str, typer.Argument(metavar="EXAMPLE", help="One of the examples below.")],
    arguments: Annotated[list[str] | None, typer.Argument(metavar="ARGS", help="Its arguments.")] = None,
    method: Annotated[str | None, _option("NAME", "One of {}. The default is mac.", csp.METHODS)] = None,
    variable_order: Annotated[
        str, _option("ORDER", "One of {}, or a list such as NSW,WA,T. The default is mrv.", VARIABLE_ORDERS)
    ] = "mrv",
    value_order: Annotated[str, _option("ORDER", "One of {}.", VALUE_ORDERS)] = "given",
    constraint_order: Annotated[str, _option("ORDER", "One of {}.", CONSTRAINT_ORDERS)] = "given",
    first: Annotated[
        str | None, _option("X=V,...", "Make these choices first, as an exercise prescribes, or repair them.")
    ] = None,
    trace: Annotated[bool, typer.Option("--trace", help="Show the search tree.")] = False,
    view: Annotated[str | None, _option("VIEW", "Show a trace as one of {}.", reports.VIEWS)] = None,
    every: Annotated[bool, typer.Option("--all", help="Show every solution.")] = False,
    count: Annotated[bool, typer.Option("--count", help="Count the solutions.")] = False,
    best: Annotated[bool, typer.Option("--best", help="Find the solution of greatest weight.")] = False,
    compare: Annotated[bool, typer.Option("--compare", help="Tabulate the work of every method.")] = False,
    seed: Annotated[int, _option("N", "The seed for random choices.")] = 0,
    max_steps: Annotated[int | None, _option("N", "Give up after this many steps.")] = None,
    max_seconds: Annotated[float | None, _option("S", "Give up after this long.")] = None,
) -> None:
    """Solve a classic constraint satisfaction problem, and show how."""
    try:
        view = view or ("tree" if trace else None)
        _check(view, every + count + best + compare, compare and bool(method or view))
        problem, draw = load(example, arguments or [])
        given = {
            "method": method,
            "variable_order": _variable_order(problem, variable_order),
            "value_order": value_order,
            "constraint_order": constraint_order,
            "seed": seed,
            "max_steps": max_steps,
            "max_seconds": max_seconds,
        }
        options: reports.Options = {name: value for name, value in given.items() if value is not None}
        if first:
            options |= _first_choices(problem, first, options)
        if view:
            reports.trace(problem, view, options, best, every or count)
        if compare:
            status = reports.compare(problem, options)
        elif count:
            status = reports.tally(csp.count(problem, **options))
        elif every:
            status = reports.every_answer(problem, draw, options)
        else:
            status = reports.answer(problem, draw, options, best)
    except BrokenPipeError:
        raise  # Typer ends quietly
    except (ValueError, OSError, csp.LimitReached) as error:
        cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else error
        print(f"csp: {label(cause)}", file=sys.stderr)
        status = 2
    raise typer.Exit(status)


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
