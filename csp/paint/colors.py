"""The colors that all pictures share. A color is written as "#rrggbb"."""

WHITE = "#ffffff"
BLACK = "#000000"
INK = "#1f2933"
MUTED = "#66727f"
RULE = "#cbd2d9"
PALE = "#f1f4f7"
HIGHLIGHT = "#f5b800"  # what the eye should go to
FAULT = "#d1341f"  # a conflict, or a candidate struck out


def rgb(color: str) -> tuple[int, int, int]:
    """A color's red, green and blue, from 0 to 255."""
    red, green, blue = bytes.fromhex(color[1:])
    return red, green, blue


def gray(color: str) -> float:
    """How light a color looks, from 0 to 255."""
    red, green, blue = rgb(color)
    return 0.299 * red + 0.587 * green + 0.114 * blue


def printed(color: str) -> str:
    """A color in black and white. Ink is pure black, which a printer does not have to screen."""
    return BLACK if color == INK else "#" + f"{round(gray(color)):02x}" * 3
