"""Images that are made of pixels: files, PIL images and NumPy arrays."""
