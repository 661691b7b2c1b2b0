"""Pictures as plain shapes, and the one painter that writes them in any format. Solving never imports it.

Start at `shapes`, which a picture is made of, and `encoding`, which hands it to the writer of a format.
"""
