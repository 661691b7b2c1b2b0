"""What the pictures show: solids, impossible figures and flat diagrams, as geometry."""
