"""Pictures of a problem: its constraint graph, its search tree, and a stepper."""
