"""waltz trace: the solver's steps, as text, as JSON, or as something to watch."""

from typing import Annotated, Literal

from typer import Argument, Exit, Option

from waltz.cli.console import FAILED, NO, complain, say
from waltz.cli.options import Reading, reads_drawing, refuse_overwrite


@reads_drawing
def trace(
    source: Annotated[str, Argument(metavar="INPUT", help="An image, or a graph as JSON.")],
    reading: Reading,
    output: Annotated[
        str | None,
        Option(
            "-o",
            "--output",
            metavar="OUT",
            help="Write a stepper (.html), an animation (.gif) or a handout (.pdf).",
        ),
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print a line of JSON for each step.")] = False,
    order: Annotated[
        str,
        Option(metavar="A,B,...", show_default=False, help="The junctions to visit first, in this order."),
    ] = "",
    schedule: Annotated[
        Literal["ac3", "waltz"],
        Option(help="Work through a queue of arcs, or add one junction at a time and propagate back."),
    ] = "ac3",
    variables: Annotated[
        Literal["junctions", "lines"], Option(help="What the variables are. The others are the constraints.")
    ] = "junctions",
) -> None:
    """Show Waltz filtering step by step, with the reason for each."""
    import json

    import waltz
    from waltz.tracing import transcript
    from waltz.tracing.run import check_suffix

    if output:
        check_suffix(output)
        refuse_overwrite(output, [source])
    steps = waltz.trace(source, **reading, order=order, schedule=schedule, variables=variables)
    if output:
        steps.save(output)
    if as_json:
        say(*(json.dumps(step.to_dict()) for step in steps))
    elif output:
        say(*transcript.outcome(steps), f"Wrote {output}")
    else:
        say(*transcript.transcript(steps))
    for warning in steps.result.warnings:
        complain(f"warning: {warning}")
    if steps.result.verdict != "labeled":
        raise Exit(FAILED if steps.result.verdict == "gave-up" else NO)
