"""The learned edge map: which pixels lie on the visible edges of solids."""
