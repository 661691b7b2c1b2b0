"""Trying values: backtracking with its heuristics, branch and bound, and local search."""
