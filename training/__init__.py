"""Makes the weights of the edge network from generated pictures. See docs/training.md."""
