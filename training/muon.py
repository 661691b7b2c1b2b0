"""Muon (Jordan et al., 2024): momentum, with each kernel's step made orthogonal."""

from collections.abc import Sequence

import torch
from torch import Tensor

MOMENTUM = 0.95
DECAY = 0.04
QUINTIC = (3.4445, -4.775, 2.0315)  # five rounds of it bring every singular value near 1


def step(kernels: Sequence[Tensor], velocities: Sequence[Tensor], rate: float) -> None:
    with torch.no_grad():
        for kernel, velocity in zip(kernels, velocities, strict=True):
            velocity.lerp_(kernel.grad, 1 - MOMENTUM)
            ahead = kernel.grad.lerp(velocity, MOMENTUM).permute(0, 2, 3, 1)
            change = _orthogonal(ahead.flatten(1)).view(ahead.shape).permute(0, 3, 1, 2)
            kernel.mul_(1 - DECAY * rate).sub_(change, alpha=0.2 * rate * kernel[0].numel() ** 0.5)


def _orthogonal(rows: Tensor) -> Tensor:
    """Newton and Schulz's iteration, run on the small matrix of the rows' products."""
    rows = rows / (rows.norm() + 1e-12)
    gram, identity = rows @ rows.T, torch.eye(len(rows))
    whole, (a, b, c) = identity, QUINTIC
    for _ in range(5):
        factor = torch.addmm(gram, gram, gram, beta=b, alpha=c).add_(identity, alpha=a)
        whole, gram = factor @ whole, factor @ gram @ factor
    return whole @ rows
