"""A drawing and its assumptions, posed as a constraint problem."""
