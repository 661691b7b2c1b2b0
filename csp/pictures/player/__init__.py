"""The one player: any run as a web page that works offline. `waltz trace` uses it too.

`steps` is what it plays, and `page` packs them with the script and the style in static/.
"""
