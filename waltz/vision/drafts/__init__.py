"""Drafts: rough plane graphs that are drawn from an edge map, fitted to it, and edited."""
