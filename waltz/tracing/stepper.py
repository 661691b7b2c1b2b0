"""A trace as one web page that works offline. Its script only shows and hides the board's layers."""

import json
from base64 import b64encode
from importlib.resources import files
from pathlib import PurePath
from string import Template

from csp.paint.encoding import encode
from csp.paint.shapes import Group, Sheet
from waltz.render import colors
from waltz.render.figure.legend import key_row, label_keys, row_width
from waltz.tracing import board
from waltz.tracing.run import Trace
from waltz.tracing.transcript import agenda, caption, summary

LEGEND_SIZE = 20  # pixels


def page(trace: Trace) -> str:
    """The whole page."""
    layout = board.Board(trace)
    steps = []
    numbers: dict[board.Layer, int] = {}
    shown: set[board.Layer] = set()
    for moment in trace.moments():
        before, shown = shown, set(layout.layers(moment))
        action, reason = caption(moment.step)
        queue, choices = agenda(moment)
        toggles = [numbers.setdefault(layer, len(numbers)) for layer in sorted(before ^ shown)]
        steps.append(
            {"kind": moment.step.kind, "idle": moment.step.idle, "action": action, "reason": reason}
            | {"queue": queue, "waiting": moment.step.waiting, "choices": choices, "toggles": toggles}
        )
    groups = [Group(layout.paint(layer), name=f"layer{numbers[layer]}") for layer in sorted(numbers)]
    svg = encode(Sheet(groups, board.WIDTH, board.HEIGHT, colors.WHITE), "svg").decode()
    source = trace.result.source
    data = {"name": source and PurePath(source).name, "summary": summary(trace), "steps": steps}
    return Template(_asset("stepper.html")).substitute(
        style=_asset("stepper.css"),
        script=_asset("stepper.js"),
        board=svg[svg.index("<svg") :],
        legend=_legend(trace),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),  # no name can end the script
    )


def _legend(trace: Trace) -> str:
    keys = label_keys(trace.labels)
    row = Group(key_row(keys, 0, 0.8, colors.MUTED), scale=LEGEND_SIZE)
    sheet = Sheet([row], round((row_width(keys) + 0.5) * LEGEND_SIZE), round(1.6 * LEGEND_SIZE), colors.WHITE)
    return b64encode(encode(sheet, "svg")).decode()


def _asset(name: str) -> str:
    return (files("waltz.tracing") / "assets" / name).read_text(encoding="utf-8")
