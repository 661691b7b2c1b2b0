"""Traces: the solver's own events as steps, to read or to watch.

`record` runs the solver, and `narrator` hears it. `transcript` is the text, `tables` the candidates after
each step, and `ending` what came of it all. `diagram` is the drawing at any step, which `stepper` hands to
csp's player, and around which `board` and `slides` make a picture. `output` writes them all.
"""

from csp.pictures.player.steps import Step
from waltz.tracing.output import Trace
from waltz.tracing.record import trace
from waltz.tracing.run import Schedule, Variables

__all__ = ["Schedule", "Step", "Trace", "Variables", "trace"]
