"""The training loop. It runs by the processor's clock, and can be stopped and resumed."""

import copy
import random
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch

from training import muon
from training.net import UNet, export, loss
from training.pool import Pool
from training.samples import Generator

BATCHES = {128: 8, 176: 5, 256: 3}  # pictures of each side in a step
EARLY, LATE = (85, 15, 0), (35, 45, 20)  # how often each side is used: small pictures teach more in a second
USES = 4  # of a sample, on average
RATE = 3e-3
WARM_UP = 60  # steps
DECAYING = 0.6  # the last share of the time, in which the rate falls to zero
AVERAGING = 0.005  # each step's share in the weights that are kept
ROUND = 120  # seconds between checkpoints


class Trainer:
    def __init__(self, folder: Path, seed: int) -> None:
        torch.manual_seed(seed)
        self.checkpoint = folder / "checkpoint.pt"
        self.net = UNet().to(memory_format=torch.channels_last)
        self.average = copy.deepcopy(self.net)
        weights = dict(self.net.named_parameters())
        self.kernels = [
            weights.pop(name) for name, w in list(weights.items()) if w.ndim == 4 and "head" not in name
        ]
        self.velocities = [torch.zeros_like(kernel) for kernel in self.kernels]
        self.adam = torch.optim.AdamW(weights.values(), RATE, (0.9, 0.99), fused=True)
        self.steps, self.seconds = 0, 0.0
        if self.checkpoint.exists():
            self._resume()
        self.rng, self.generator = random.Random(seed + self.steps), Generator(seed + self.steps)
        self.pools = [Pool(folder, side, seed + self.steps) for side in BATCHES]

    def run(self, seconds: float, weights: Path) -> Iterator[str]:
        """Train until so many seconds are used in all. After each round, save, and yield a line of news."""
        while self.seconds < seconds:
            end, errors = min(self.seconds + ROUND, seconds), []
            while self.seconds < end:
                start = time.process_time()
                errors.append(self._step(self.seconds / seconds))
                self.seconds += time.process_time() - start
            self._save()
            export(self.average, weights)
            yield f"{self.seconds / 60:.0f} min, {self.steps} steps, error {np.mean(errors):.3f}"

    def _step(self, progress: float) -> float:
        (pool,) = self.rng.choices(self.pools, LATE if self.rng.random() < progress * 1.3 else EARLY)
        count = BATCHES[pool.side]
        while len(pool) < count:
            pool.add(self.generator)
        for _ in range(int(count / USES + self.rng.random())):
            pool.add(self.generator)
        slots, features, maps = pool.draw(count)
        total, errors = loss(self.net(torch.from_numpy(features).permute(0, 3, 1, 2)), torch.from_numpy(maps))
        pool.report(slots, errors.numpy())
        self.net.zero_grad()
        total.backward()
        torch.nn.utils.clip_grad_norm_(self.net.parameters(), 2, foreach=True)
        self.steps += 1
        self.adam.param_groups[0]["lr"] = rate = RATE * min(
            self.steps / WARM_UP, 1, (1 - progress) / DECAYING
        )
        self.adam.step()
        muon.step(self.kernels, self.velocities, rate)
        if self.steps % 4 == 0:
            self._blend(max(4 * AVERAGING, min(1, 40 / self.steps)))
        return float(errors.mean())

    def _blend(self, share: float) -> None:
        for kept, new in zip(self.average.state_dict().values(), self.net.state_dict().values(), strict=True):
            if kept.is_floating_point():
                kept.lerp_(new, share)

    def _save(self) -> None:
        draft = self.checkpoint.with_suffix(".part")
        parts = [part.state_dict() for part in (self.net, self.average, self.adam)]
        torch.save((parts, self.velocities, self.steps, self.seconds), draft)
        draft.replace(self.checkpoint)

    def _resume(self) -> None:
        states, self.velocities, self.steps, self.seconds = torch.load(self.checkpoint)
        for part, state in zip((self.net, self.average, self.adam), states, strict=True):
            part.load_state_dict(state)
