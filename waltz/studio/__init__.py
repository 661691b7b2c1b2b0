"""The studio: a page for mending and drawing graphs, and the local server that labels them for it.

The page holds all of the work and sends it whole, so the server remembers nothing between requests.
"""
