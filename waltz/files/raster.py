"""An image, as vision takes it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Raster:
    """Upright, opaque RGB pixels (height × width × 3), and what of the file they leave out."""

    pixels: NDArray[np.uint8]
    warnings: tuple[str, ...] = ()
