"""From lines to a plane graph: junctions, angles, curves and tangles."""
