"""SVG and PDF, which a process of its own draws."""
