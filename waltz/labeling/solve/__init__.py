"""What the solver finds: the count, the most plausible labeling, or a conflict."""
