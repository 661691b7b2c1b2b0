"""Fit the glyph classifier. It is small enough for NumPy: about a minute on one core."""

from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import click
import numpy as np
from numpy.random import Generator

from training.glyphs.samples import NONE, face_of, samples
from waltz.vision.arrays import Array
from waltz.vision.names.glyphs import features, probabilities

HIDDEN = 256
BATCH, EPOCHS = 250, 10
RATE, DECAY, DROPOUT = 3e-3, 0.05, 0.2
MOMENTA = (0.9, 0.99)  # Adam's, for the gradient and its square


def fit(inputs: Array, classes: Array, luck: Generator) -> list[Array]:
    """The weights that minimize cross-entropy, by AdamW with a rate that falls to 0."""
    shapes = [(inputs.shape[1], HIDDEN), (HIDDEN,), (HIDDEN, NONE + 1), (NONE + 1,)]
    weights = [
        luck.normal(0, (len(shape) - 1) / shape[0] ** 0.5, shape).astype(np.float32) for shape in shapes
    ]
    means, squares = ([np.zeros_like(each) for each in weights] for _ in MOMENTA)
    batches = np.concatenate([luck.permutation(len(inputs)) for _ in range(EPOCHS)]).reshape(-1, BATCH)
    for step, rows in enumerate(batches, 1):
        rate = RATE * min(step / 100, 1 - step / len(batches))
        gradients = _gradients(weights, inputs[rows], classes[rows], luck)
        for weight, gradient, mean, square in zip(weights, gradients, means, squares, strict=True):
            mean += (1 - MOMENTA[0]) * (gradient - mean)
            square += (1 - MOMENTA[1]) * (gradient**2 + 1e-16 - square)
            weight -= rate * (mean / np.sqrt(square) + DECAY * weight)
    return weights


def _gradients(weights: Sequence[Array], inputs: Array, classes: Array, luck: Generator) -> list[Array]:
    first, first_bias, second, second_bias = weights
    sums = inputs @ first + first_bias
    live = ((sums > 0) & (luck.random(sums.shape, np.float32) > DROPOUT)) / np.float32(1 - DROPOUT)
    hidden = sums * live
    scores = hidden @ second + second_bias
    errors = np.exp((scores - scores.max(axis=1, keepdims=True)).clip(-30))
    errors /= errors.sum(axis=1, keepdims=True)
    errors[np.arange(len(classes)), classes] -= 1
    back = errors @ second.T * live
    return [inputs.T @ back, back.sum(axis=0), hidden.T @ errors, errors.sum(axis=0)]


@click.command()
@click.argument("fonts", type=Path, nargs=-1, required=True)
@click.option("--thousands", default=140, show_default=True, help="Samples to train on.")
@click.option("--output", type=Path, default="waltz/vision/names/glyphs.npz", show_default=True)
def main(fonts: tuple[Path, ...], thousands: int, output: Path) -> None:
    """Train the classifier of printed names on some TrueType or OpenType FONTS."""
    luck = np.random.default_rng(0)
    stream = samples([face_of(path) for path in fonts], luck)
    rows, kinds = [], list[int]()
    for _ in range(4 * (thousands + 2)):
        patches, some = zip(*islice(stream, BATCH), strict=True)
        rows.append(features(patches))
        kinds += some
    inputs, classes, kept = np.concatenate(rows), np.array(kinds), 1000 * thousands
    weights = fit(inputs[:kept], classes[:kept], luck)
    np.savez_compressed(output, *(each.astype(np.float16) for each in weights))
    right = probabilities(inputs[kept:], weights).argmax(axis=1) == classes[kept:]
    click.echo(f"{output}: {right.mean():.1%} right on new samples of the same fonts, case included")


if __name__ == "__main__":
    main()
