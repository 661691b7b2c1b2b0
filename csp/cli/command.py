"""The arguments of the `csp` command."""

import errno
import io
import os
import re
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import click

import csp
from csp.cli import reports, showing
from csp.cli.menu import MENU, load
from csp.model.constraints import Value, Variable
from csp.run import CONSTRAINT_ORDERS, VALUE_ORDERS, VARIABLE_ORDERS
from csp.text.tokens import suggestion
from csp.traces import label, table

Option = Callable[[Callable[..., None]], Callable[..., None]]

FAILED = 2
INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports Ctrl-C, and a reader that has gone
QUESTIONS = ("all", "count", "best", "compare", "arc_consistent")
EPILOG = (
    "\b\nA file:\n"  # the mark that keeps a paragraph from being rewrapped
    "  Ann, Bob, Cy in 1..3\n  alldifferent(Ann, Bob, Cy)\n  abs(Ann - Bob) = 1 and Ann < Cy\n\n"
    "\b\nExamples:\n"
    + table([["", f"{name} {example.arguments}", example.summary] for name, example in MENU.items()])
    + "\n\nThe exit status is 0 if there is a solution, 1 if there is none, and 2 for anything else."
)


def _named(name: str, metavar: str, text: str, choices: Iterable[str]) -> Option:
    """An option that takes one of some names. The solver itself refuses any other."""
    return click.option(name, metavar=metavar, help=text.format(", ".join(choices)))


@click.command("csp", epilog=EPILOG, no_args_is_help=True)
@click.argument("source", metavar="FILE|EXAMPLE")
@click.argument("arguments", metavar="[ARGS]...", nargs=-1)
@_named("--method", "NAME", "{}. Default: mac.", csp.METHODS)
@_named("--variable-order", "ORDER", "{}, or a list like NSW,WA,T. Default: mrv.", VARIABLE_ORDERS)
@_named("--value-order", "ORDER", "{}.", VALUE_ORDERS)
@_named("--constraint-order", "ORDER", "{}.", CONSTRAINT_ORDERS)
@click.option("--first", metavar="X=V,...", help="Make these choices first. Min-conflicts repairs them.")
@click.option("--all", is_flag=True, help="Show every solution.")
@click.option("--count", is_flag=True, help="Count the solutions.")
@click.option("--best", is_flag=True, help="Find the solution of greatest weight.")
@click.option("--compare", is_flag=True, help="Tabulate the work of every method.")
@click.option("--arc-consistent", is_flag=True, help="Show the domains that AC-3 leaves, and do no search.")
@click.option("--trace", is_flag=True, help="Show the search tree, or AC-3's queue.")
@_named("--view", "VIEW", "Show a trace as one of {}.", showing.VIEWS)
@click.option("--graph", metavar="OUT", help="Draw the constraint graph: .svg, .png, .pdf or .tex.")
@click.option("--tree", metavar="OUT", help="Draw the search tree, likewise.")
@click.option("--steps", metavar="OUT.html", help="Write a page on which to step through the run.")
@click.option("--json", "as_json", is_flag=True, help="Print the answer as JSON.")
@click.option("--seed", metavar="N", default=0, help="The seed for random choices.")
@click.option("--max-steps", metavar="N", type=int, help="Give up after this many steps.")
@click.option("--max-seconds", metavar="S", type=float, help="Give up after this long.")
@click.help_option("-h", "--help")
def app(source: str, arguments: tuple[str, ...], as_json: bool, **flags: Any) -> None:
    """Solve a constraint satisfaction problem, typed in a file or built in, and show how."""
    with _plain_errors():
        question = _question([name for name in QUESTIONS if flags.pop(name)])
        wanted = showing.Wanted(*(flags.pop(name) for name in showing.Wanted._fields))
        wanted.check(question, flags["method"])
        problem, draw = load(source, list(arguments))
        options = _options(problem, flags)
        if wanted.follows_the_search and question in ("one", "best"):
            options["plain_arcs"] = True  # so that the answer is that of the run shown
        trace = wanted.text(problem, question, options)
        if trace and not as_json:
            print(trace, end="\n\n")
        reply = reports.ask(question, problem, None if as_json else draw, options)
        wanted.save(problem, question, options, reply, source)
        print(reply.json(trace) if as_json else reply.text, flush=True)
    sys.exit(reports.EXIT_STATUS[reply.status])


@contextmanager
def _plain_errors() -> Iterator[None]:
    """Give each warning and error one line. No failure may exit 1, which means that there is no solution."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: showing.remark(f"warning: {label(message)}")
            yield
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OSError as error:
        if error.filename is not None:
            _fail(f"{error.filename}: {error.strerror}")
        with suppress(OSError):  # Python would try the unwritten output again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno in (errno.EPIPE, errno.EINVAL):  # the second is Windows's word for it
            sys.exit(PIPE_CLOSED)
        _fail(f"cannot write the output: {error.strerror or error}")
    except (ValueError, csp.LimitReached) as error:
        _fail(str(error))
    except MemoryError:
        _fail("out of memory")
    except Exception as error:
        traceback.print_exc()
        _fail(f"internal error: {error!r}")


def _fail(cause: str) -> NoReturn:
    with suppress(OSError):
        showing.remark(f"csp: {label(cause)}")
    sys.exit(FAILED)


def _question(asked: list[str]) -> str:
    if len(asked) > 1:
        raise ValueError("choose one of --all, --count, --best, --compare and --arc-consistent")
    return asked[0] if asked else "one"


def _options(problem: csp.Problem, flags: dict[str, Any]) -> reports.Options:
    """The solver's keywords for the flags that were given."""
    options = {name: value for name, value in flags.items() if value is not None}
    if "variable_order" in options:
        options["variable_order"] = _variable_order(problem, options["variable_order"])
    if "first" in options:
        options["first"] = dict(_choice(problem, item) for item in _items(options["first"]))
    return options


def _variable_order(problem: csp.Problem, text: str) -> str | list[Variable]:
    if text in VARIABLE_ORDERS:
        return text
    names = _items(text)
    if len(names) == 1 and text.casefold() not in (label(x).casefold() for x in problem.domains):
        return text  # a misspelled heuristic, for the solver to name
    return [_find(name, problem.domains, "variable") for name in names]


def _choice(problem: csp.Problem, text: str) -> tuple[Variable, Value]:
    name, _, value = text.partition("=")
    x = _find(name, problem.domains, "variable")
    return x, _find(value, problem.domains[x], f"value of {label(x)}")


def _items(text: str) -> list[str]:
    """Split at the commas that are not within a name such as (4,4)."""
    return [item for item in re.split(r",(?![^(]*\))", text) if item.strip()]


def _find(text: str, things: Iterable[Any], what: str) -> Any:
    """The thing of this name, or failing that of this name in other capitals."""
    named = {label(thing).replace(" ", ""): thing for thing in things}
    wanted = text.replace(" ", "")
    for name in wanted, wanted.strip("\"'“”"):
        if name in named:
            return named[name]
        for known, thing in named.items():
            if known.casefold() == name.casefold():
                return thing
    near = suggestion(wanted, (thing for thing in named.values() if isinstance(thing, str)))
    raise ValueError(f"{text.strip()!r} is not a {what} in this problem{near}")


def main() -> None:
    """Run the command."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a puzzle's letters may be missing from a Windows code page
    app(prog_name="csp")
