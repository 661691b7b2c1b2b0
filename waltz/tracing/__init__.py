"""Traces: the solver's own events as steps, to read or to watch.

`record` runs the solver, and `narrator` hears it. `transcript` is the text. `board` is the picture of a
step, which `stepper` puts on a web page and `slides` into a GIF or a PDF.
"""

from waltz.tracing.record import trace
from waltz.tracing.run import Schedule, Trace, Variables
from waltz.tracing.steps import Step

__all__ = ["Schedule", "Step", "Trace", "Variables", "trace"]
