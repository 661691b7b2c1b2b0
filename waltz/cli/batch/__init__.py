"""What `waltz label` does with its inputs: a plan, a job for each, and a summary of every result."""
