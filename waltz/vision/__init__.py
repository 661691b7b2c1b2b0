"""From pixels to graphs: from the ink in `pipeline.py`, and from a learned map in `candidates.py`."""
