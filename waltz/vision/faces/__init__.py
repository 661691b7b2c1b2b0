"""From ink to faces: regions, the borders between them, and what is no border."""
