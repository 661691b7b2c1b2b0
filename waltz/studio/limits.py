"""The studio's own limits. A file has those of `waltz.files.limits`."""

MOST_JUNCTIONS = 5_000  # that a page can draw and edit smoothly
MOST_LINES = 3 * MOST_JUNCTIONS  # no plane graph has more
MOST_LABELINGS = 1_000  # that one can go through: each is found by listing those before it
REQUEST_BYTES = 8_000_000  # the largest graph takes under 2 MB
WORKERS = 4  # for files, and as many for graphs, so that neither kind can hold up the other
SECONDS = 120  # for one request
