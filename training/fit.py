"""The training loop. It runs by the processor's clock, and can be stopped and resumed.

Helpers are processes that use only idle time. They make samples ahead, and when there are enough, they train
too, on the same weights and without locks.
"""

import copy
import multiprocessing
import os
import random
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch

from training import muon
from training.net import UNet, export, load, loss
from training.pool import Pool
from training.samples import Generator
from waltz.vision.edges.network import features

BATCHES = {128: 8, 176: 5, 256: 3, 336: 2}  # pictures of each side in a step
EARLY, LATE = (
    (75, 22, 3, 0),
    (30, 42, 22, 6),
)  # how often each side is used: small pictures teach more in a second
AHEAD = 300  # samples of each side that helpers keep ready
STALE = 4  # steps: a gradient is dropped if so many were taken while it was worked out
RATE = 3e-3
WARM_UP = 60  # steps
DECAYING = 0.7  # the last share of the time, in which the rate falls to zero
AVERAGING = 0.005  # each step's share in the weights that are kept
HEAD_START = 0.6  # the share of the schedule that is skipped when weights are trained further
CALIBRATING = 64  # pictures, from which such weights get their normalizations back
ROUND = 120  # seconds between checkpoints


class Trainer:
    def __init__(self, folder: Path, seconds: float, seed: int, start: Path | None = None) -> None:
        torch.manual_seed(seed)
        self.folder, self.seconds, self.skipped = folder, seconds, HEAD_START if start else 0
        self.net = UNet()
        if start:
            generator = Generator(seed)
            pictures = [features(generator.sample(176)[..., :3]) for _ in range(CALIBRATING)]
            load(self.net, start, torch.from_numpy(np.stack(pictures)).permute(0, 3, 1, 2))
        self.net.to(memory_format=torch.channels_last).share_memory()
        self.average = copy.deepcopy(self.net)
        weights = dict(self.net.named_parameters())
        inner = [name for name, weight in weights.items() if weight.ndim == 4 and "head" not in name]
        self.kernels = [weights.pop(name) for name in inner]
        self.velocities = [torch.zeros_like(kernel) for kernel in self.kernels]
        self.adam = torch.optim.AdamW(weights.values(), RATE, (0.9, 0.99), fused=True)
        self.steps, self.spent = multiprocessing.RawValue("q"), multiprocessing.RawValue("d")
        if (folder / "checkpoint.pt").exists():
            self._resume()
        self._seed(seed + self.steps.value)

    def run(self, weights: Path, helpers: int) -> Iterator[str]:
        """Train until the time is used up. After each round, save, and yield a line of news."""
        for _ in range(helpers):
            job = os.getpid(), self.rng.getrandbits(32)
            multiprocessing.get_context("fork").Process(target=self._help, args=job, daemon=True).start()
        while self.spent.value < self.seconds:
            end, errors = min(self.spent.value + ROUND, self.seconds), []
            while self.spent.value < end:
                start = time.process_time()
                errors.append(self._step())
                self._blend(max(AVERAGING, 10 / (self.steps.value + 10)))
                self.spent.value += time.process_time() - start
            self._save()
            export(self.average, weights)
            yield f"{self.spent.value / 60:.0f} min, {self.steps.value} steps, error {np.mean(errors):.3f}"

    def _seed(self, seed: int) -> None:
        self.rng, self.generator = random.Random(seed), Generator(seed)
        self.pools = [Pool(self.folder, side, seed) for side in BATCHES]

    def _help(self, parent: int, seed: int) -> None:
        os.nice(40)
        self._seed(seed)
        while os.getppid() == parent and self.spent.value < self.seconds:
            emptiest = min(self.pools, key=lambda pool: pool.unseen)
            if emptiest.unseen < AHEAD:
                emptiest.add(self.generator)
            else:
                self._step()

    def _step(self) -> float:
        progress = self.skipped + (1 - self.skipped) * self.spent.value / self.seconds
        (pool,) = self.rng.choices(self.pools, LATE if self.rng.random() < progress * 1.3 else EARLY)
        while pool.unseen < BATCHES[pool.side]:
            pool.add(self.generator)
        slots, pictures, maps = pool.draw(BATCHES[pool.side])
        before = self.steps.value
        total, errors = loss(self.net(torch.from_numpy(pictures).permute(0, 3, 1, 2)), torch.from_numpy(maps))
        pool.report(slots, errors.numpy())
        self.net.zero_grad()
        total.backward()
        if self.steps.value - before < STALE:
            self.steps.value += 1
            self._descend(RATE * min(self.steps.value / WARM_UP, 1, (1 - progress) / DECAYING))
        return float(errors.mean())

    def _descend(self, rate: float) -> None:
        torch.nn.utils.clip_grad_norm_(self.net.parameters(), 2, foreach=True)
        self.adam.param_groups[0]["lr"] = rate
        self.adam.step()
        muon.step(self.kernels, self.velocities, rate)

    def _blend(self, share: float) -> None:
        for kept, new in zip(self.average.state_dict().values(), self.net.state_dict().values(), strict=True):
            if kept.is_floating_point():
                kept.lerp_(new, share)

    def _save(self) -> None:
        draft = self.folder / "checkpoint.part"
        states = [part.state_dict() for part in (self.net, self.average, self.adam)]
        torch.save((states, self.velocities, self.steps.value, self.spent.value), draft)
        draft.replace(self.folder / "checkpoint.pt")

    def _resume(self) -> None:
        states, self.velocities, self.steps.value, self.spent.value = torch.load(
            self.folder / "checkpoint.pt"
        )
        for part, state in zip((self.net, self.average, self.adam), states, strict=True):
            part.load_state_dict(state)
