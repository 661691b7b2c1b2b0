"""From pixels to a Drawing, by finding the faces first. `pipeline.py` has the steps in order."""

from waltz.vision.pipeline import detect
from waltz.vision.stages import stages

__all__ = ["detect", "stages"]
