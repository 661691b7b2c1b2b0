"""The entries that a junction may have, and the marks that they are written in."""
