"""Pictures of several things: charts, grids, exercises and views."""
