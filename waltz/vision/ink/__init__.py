"""From pixels to ink: the pen, a canvas that suits it, strokes, and steps in color."""
