"""The words around a figure: ink that is on no line, grouped, and spelled by a small classifier."""
