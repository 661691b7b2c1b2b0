"""A problem as text. It is data: it is parsed into a tree, and nothing in it is run as Python."""
