"""Least squares. The unknowns are a projection's three numbers, which have limits, and then free ones."""

from collections.abc import Callable

import numpy as np

from waltz.solid.projection import LIMITS, Array

Misfits = Callable[[Array], Array]  # of the unknowns, or of many rows of them at once
Fitter = Callable[[Misfits, Array], Array]

STEPS = 40  # in one fit, at most
SETTLED = 1e-4  # a step that gains a smaller share of the cost is the last
NUDGE = 1e-7  # by which derivatives are measured
DAMPINGS = 10.0 ** np.arange(-2, 3)  # tried at each step, as multiples of the last one


def trust_region(misfits: Misfits, start: Array) -> Array:
    """SciPy's fit, which open models are made with."""
    from scipy.optimize import least_squares

    return np.asarray(least_squares(misfits, start, bounds=_bounds(start), ftol=SETTLED, max_nfev=STEPS).x)


def marquardt(misfits: Misfits, start: Array) -> Array:
    """Levenberg and Marquardt's fit, with all of a step's trials in one call.

    A whole solid takes a dozen fits, which this finishes in less time than SciPy takes to load.
    """
    low, high = _bounds(start)
    unknowns, damping = start, 1.0
    for _ in range(STEPS):
        here, *nudged = misfits(unknowns + NUDGE * np.eye(len(start) + 1, len(start), -1))
        slopes = (np.array(nudged) - here) / NUDGE
        downhill = -slopes @ here
        free = np.where(downhill < 0, unknowns > low, unknowns < high)
        slopes *= free[:, None]
        damped = slopes @ slopes.T + damping * DAMPINGS[:, None, None] * np.eye(len(start))
        trials = np.clip(unknowns + np.linalg.solve(damped, downhill * free), low, high)
        costs = (misfits(trials) ** 2).sum(axis=1)
        best = costs.argmin()
        gain = here @ here - costs[best]
        if gain > 0:
            unknowns, damping = trials[best], max(damping * DAMPINGS[best], NUDGE)
            if gain < SETTLED * costs[best]:
                break
        elif (damping := damping * DAMPINGS[-1] ** 2) > 1 / NUDGE:
            break
    return unknowns


def forgiving(errors: Array, doubt: float) -> Array:
    """Small errors as they are, while large ones level off (Geman and McClure's loss)."""
    return np.asarray(errors * doubt / np.sqrt(errors**2 + doubt**2))


def _bounds(unknowns: Array) -> Array:
    bounds = np.full((2, len(unknowns)), [[-np.inf], [np.inf]])
    bounds[:, :3] = LIMITS
    return bounds
