"""One drawing with its labels, names and legend."""
