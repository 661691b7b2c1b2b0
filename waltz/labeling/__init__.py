"""From a drawing to its labelings: the catalogs, the constraint problem, and why one has no solution."""
