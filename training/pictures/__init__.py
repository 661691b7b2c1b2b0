"""How the pictures look: figures drawn or photographed, with clutter and wear."""
