"""Samples on disk, each used a few times over, and the more often the worse the network did on it."""

from pathlib import Path

import numpy as np
from numpy.lib.format import open_memmap

from training.samples import Generator
from waltz.vision.arrays import Array
from waltz.vision.edges.network import features

CAPACITY = 12_000  # samples of one size. A new one takes the place of the stalest
NEW = 0.3  # the share of a batch that has not been used before
UNSEEN = 1.0  # the claim of such a sample to be kept
CLAIMS = (0.03, 0.3)  # that of another, and to be drawn, is its error: bounded, lest hopeless ones take over
STALING = 0.7  # and each use lowers it by this factor


class Pool:
    def __init__(self, folder: Path, side: int, seed: int) -> None:
        self.side, self._rng = side, np.random.default_rng([side, seed])
        self._samples = _array(folder / f"samples-{side}.npy", np.uint8, (CAPACITY, side, side, 7))
        self._claims, self._uses = _array(folder / f"claims-{side}.npy", np.float64, (2, CAPACITY))

    @property
    def unseen(self) -> int:
        """How many samples have not been used yet."""
        return int(np.count_nonzero(self._claims == UNSEEN))

    def add(self, generator: Generator) -> None:
        sample = generator.sample(self.side)
        slot = self._claims.argmin()
        self._samples[slot], self._claims[slot], self._uses[slot] = sample, UNSEEN, 0

    def draw(self, count: int) -> tuple[Array, Array, Array]:
        """Some samples' slots, features and maps. A share of them are new."""
        claims = self._claims.copy()
        new = np.flatnonzero(claims == UNSEEN)
        claims[new] = 1e-9
        new = self._rng.permutation(new)[: int(count * NEW + self._rng.random())]
        claims[new] = 0
        slots = np.append(
            new, self._rng.choice(CAPACITY, count - len(new), replace=False, p=claims / claims.sum())
        )
        pictures, maps = zip(*(self._varied(self._samples[slot]) for slot in slots), strict=True)
        return slots, np.stack([features(picture) for picture in pictures]), np.stack(maps)

    def report(self, slots: Array, errors: Array) -> None:
        self._uses[slots] += 1
        self._claims[slots] = errors.clip(*CLAIMS) * STALING ** self._uses[slots]

    def _varied(self, sample: Array) -> tuple[Array, Array]:
        """Mirrored, on its side or in other colors."""
        mirror, tip, swap, invert = self._rng.random(4) < (0.5, 0.1, 0.6, 0.03)
        sample = sample[:, ::-1] if mirror else sample
        sample = sample.transpose(1, 0, 2) if tip else sample
        picture = sample[..., self._rng.permutation(3) if swap else [0, 1, 2]]
        return 255 - picture if invert else picture, sample[..., 3:].transpose(2, 0, 1)


def _array(path: Path, dtype: type, shape: tuple[int, ...]) -> Array:
    return np.asarray(open_memmap(path, "r+" if path.exists() else "w+", dtype, shape))
