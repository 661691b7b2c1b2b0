"""Whether a graph is a figure at all, and where it may be wrong."""
