"""Shadows: which lines border them, what the solids are without them, and what they tell."""
