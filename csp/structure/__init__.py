"""Using the shape of the constraint graph: trees, cutsets and tree decompositions."""
