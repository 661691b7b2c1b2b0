"""Random choices, in the forms that the generator needs."""

from collections.abc import Mapping
from math import exp, log, tau
from random import Random
from typing import TypeVar

import numpy as np

from waltz.vision.arrays import Array

T = TypeVar("T")


class Luck(Random):
    """A seeded source of numbers, arrays and colors. A color is RGB from 0 to 1."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.arrays = np.random.default_rng(seed)

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def scale(self, low: float, high: float) -> float:
        """A size, as likely in one octave as in another."""
        return exp(self.uniform(log(low), log(high)))

    def angle(self) -> float:
        return self.uniform(0, tau)

    def weighted(self, weights: Mapping[T, float]) -> T:
        return self.choices(list(weights), list(weights.values()))[0]

    def row(self, rows: Array) -> Array:
        return np.asarray(rows[self.randrange(len(rows))])

    def rows(self, rows: Array, most: int) -> Array:
        """Between one and `most` different rows."""
        return np.asarray(self.arrays.permutation(rows)[: self.randint(1, most)])

    def jitter(self, spread: float, *shape: int) -> Array:
        return self.arrays.normal(0, spread, shape or 2)

    def gray(self, low: float, high: float) -> Array:
        """A gray, at times a little tinted."""
        return (self.uniform(low, high) + self.jitter(self.choice((0, 0, 0.015, 0.06)), 3)).clip(0, 1)

    def vivid(self) -> Array:
        channels = [self.uniform(0.55, 1), self.uniform(0, 0.85), self.uniform(0, 0.4)]
        return self.arrays.permutation(channels)

    def pastel(self) -> Array:
        return np.asarray(1 - (1 - self.vivid()) * self.uniform(0.15, 0.6))
