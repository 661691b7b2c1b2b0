"""Remakes training.jpg. Run it from the repository's root: python -m docs.pictures.training"""

from pathlib import Path

import numpy as np
from PIL import Image

from training.samples import Generator

COLORS = np.array([(1, 1, 1), (2, -2, -2), (0, 0.25, 0), (0, 0.1, 0.7)])  # of the four maps

generator = Generator(11)
samples = np.hstack([generator.sample(160) for _ in range(7)])
maps = (samples[..., 3:] @ COLORS).clip(0, 255).astype(np.uint8)
Image.fromarray(np.vstack([samples[..., :3], maps])).save(Path(__file__).with_suffix(".jpg"), quality=82)
