"""The searches for coordinates.

`inference` embeds a plain graph, from the `initial_layout` that its `communities` give. `local_search`
improves a map. Both move nodes between vertices in `on_grid`, or between points in `in_plane`.
"""
