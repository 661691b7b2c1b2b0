"""waltz trace: the solver's steps, as text, as JSON, or as something to watch."""

from typing import Any

import click

from waltz.cli.console import FAILED, NO, complain, say
from waltz.cli.options import Reading, choice_option, output_option, reads_drawing, refuse_overwrite


@click.command()
@click.argument("source", metavar="INPUT")
@output_option("OUT", "Write a stepper (.html), an animation (.gif) or a handout (.pdf).")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each step.")
@click.option("--order", metavar="A,B,...", default="", help="The junctions to visit first, in this order.")
@choice_option("--schedule", "ac3|waltz", "Work through a queue of arcs, or add one junction at a time.")
@choice_option("--variables", "junctions|lines", "What the variables are. The others are the constraints.")
@reads_drawing
def trace(source: str, output: str | None, as_json: bool, reading: Reading, **how: Any) -> None:
    """Show Waltz filtering step by step, with the reason for each.

    INPUT is an image, or a graph as JSON.
    """
    import json

    import waltz
    from waltz.tracing import transcript
    from waltz.tracing.run import check_suffix

    if output:
        check_suffix(output)
        refuse_overwrite(output, [source])
    steps = waltz.trace(source, **reading, **how)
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
        raise SystemExit(FAILED if steps.result.verdict == "gave-up" else NO)
