"""`python -m training` makes the weights of the edge network."""

from pathlib import Path

import click
import cv2


@click.command()
@click.option(
    "--minutes", default=100.0, show_default=True, help="Processor time in all, resumed runs included."
)
@click.option(
    "--folder", type=Path, default="build/training", show_default=True, help="For checkpoints and samples."
)
@click.option("--output", type=Path, help="Where to write the weights.  [default: FOLDER/edges.onnx]")
@click.option(
    "--start", type=click.Path(exists=True, dir_okay=False, path_type=Path), help="Weights to train further."
)
@click.option("--helpers", default=0, help="Further processes, which use idle time. Not on Windows.")
@click.option("--seed", default=0, show_default=True)
def main(
    minutes: float, folder: Path, output: Path | None, start: Path | None, helpers: int, seed: int
) -> None:
    """Train the edge network on generated pictures, or go on from the checkpoint in the folder."""
    try:
        import torch
    except ImportError:
        raise click.ClickException("training needs PyTorch and ONNX: pip install torch onnx") from None
    from training.fit import Trainer

    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    folder.mkdir(parents=True, exist_ok=True)
    for news in Trainer(folder, 60 * minutes, seed, start).run(output or folder / "edges.onnx", helpers):
        click.echo(news)


if __name__ == "__main__":
    main()
