"""Ruling values out: a problem as a network of arcs, and the algorithms that make it consistent."""
