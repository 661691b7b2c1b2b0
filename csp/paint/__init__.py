"""Pictures as plain shapes, and the one painter that writes them in any format. Solving never imports it."""
