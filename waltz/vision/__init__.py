"""From pixels to a Drawing, by finding the faces first."""

from waltz.vision.pipeline import detect

__all__ = ["detect"]
