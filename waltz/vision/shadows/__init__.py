"""The hard shadows beside and on solids that have been read: patches darker than the surface around them."""

from collections.abc import Iterator

from waltz.drawing import BACKGROUND, Box, Drawing
from waltz.drawing.borders import Border
from waltz.vision.arrays import Array
from waltz.vision.shadows.glance import glance
from waltz.vision.shadows.outline import borders_of
from waltz.vision.shadows.patches import Backdrop, dark_patches
from waltz.vision.shadows.shades import dim_regions

__all__ = ["dim_regions", "find_shadows"]

LARGE = 0.004  # of the square on a solid's longer side: a shadow on the floor that is worth the name
SAME_SHADE = 0.25  # of a shadow's contrast: the shadows of one sun on one floor differ by less


def find_shadows(pixels: Array, solids: Drawing, crop: Box | None = None) -> Iterator[list[Border]]:
    """The borders of each shadow in an RGB image, those on the floor first.

    A face of two shades may be painted, so it has a shadow only in a picture that has one on its floor.
    """
    if not (box := glance(pixels, solids, crop)):
        return
    backdrop = Backdrop.of(pixels, solids, box)
    patches = sorted(dark_patches(backdrop, BACKGROUND), key=lambda patch: -patch.area)
    if (
        not patches
        or (main := patches[0]).area < LARGE * backdrop.extent**2
        or not (borders := borders_of(main, backdrop))
    ):
        return
    yield borders
    alike = (
        patch for patch in patches[1:] if abs(patch.dark - main.dark) < SAME_SHADE * (main.lit - main.dark)
    )
    yield from filter(None, (borders_of(patch, backdrop) for patch in alike))
    for face in range(BACKGROUND + 1, len(solids.faces.regions)):
        yield from filter(None, (borders_of(patch, backdrop) for patch in dark_patches(backdrop, face)))
