"""Old names that the chart still imports."""

from waltz.labeling.catalog.fan import BEARINGS, Fan

Shape = Fan
__all__ = ["BEARINGS", "Shape"]
