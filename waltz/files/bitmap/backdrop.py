"""The color to put behind transparency, so that dark lines, light lines and filled faces all show."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Color = tuple[int, ...]
Values = NDArray[np.int16]

BACKDROPS = ((255, 255, 255), (0, 0, 0), (128, 128, 128))  # the most usual first
SAMPLES = 200  # rows, and as many columns, that are looked at
DEPTH = 4  # pixels of the outline that are looked at: a cut-out figure has a fringe of its old paper
FAINT = 40  # levels of 255: colors closer than this in every channel are hard to tell apart
LOST = 0.1  # of a figure's outline: this much may be faint against its backdrop
SHEET = 0.9  # of its bounding box: an opaque area that fills this much may be paper, with corners cut off


def backdrop_for(image: Image.Image) -> Color:
    """The color of the image's own paper if it has any, or else one that its outline stands out from."""
    rows = _sample(image, image.width, SAMPLES)
    columns = _sample(image, SAMPLES, image.height).swapaxes(0, 1)
    half = max(rows[..., 3].max(), columns[..., 3].max()) // 2
    outline = np.concatenate(
        [_entries(scan, half) for way in (rows, columns) for scan in (way, way[:, ::-1])]
    )
    solid = rows[..., 3] > half
    if not len(outline) or not solid.any():
        return BACKDROPS[0]

    def lost(backdrop: Color) -> float:
        return max(LOST, float(np.mean(np.abs(outline - backdrop).max(axis=(1, 2)) < FAINT)))

    colors = rows[solid][:, :3]
    paper = tuple(int(level) for level in np.median(colors, axis=0))
    oblong = solid.sum() >= SHEET * solid.any(axis=0).sum() * solid.any(axis=1).sum()
    inked = np.abs(colors - paper).max() >= FAINT
    return paper if oblong and inked and lost(paper) >= SHEET else min(BACKDROPS, key=lost)


def _sample(image: Image.Image, width: int, height: int) -> Values:
    """RGBA values of evenly spread rows or columns. Averaging would mix a thin outline with its face."""
    return np.asarray(image.resize((width, height), Image.Resampling.NEAREST).convert("RGBA"), np.int16)


def _entries(scans: Values, half: int) -> Values:
    """Wherever a scan enters the figure, the colors of its first few pixels."""
    solid = scans[..., 3] > half
    scan, before = np.nonzero(solid[:, 1:] & ~solid[:, :-1])
    scan, first = scan[:, None], before[:, None] + 1
    inward = np.minimum(first + np.arange(DEPTH), scans.shape[1] - 1)
    return scans[scan, np.where(solid[scan, inward], inward, first), :3]
