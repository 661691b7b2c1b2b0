"""The classifier of printed names: `python -m training.glyphs FONT...` makes its weights."""
