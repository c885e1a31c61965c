"""Local search for the likeliest coordinates: on a grid, and then in the plane.

`local_search` leads the search. It starts from the network's own coordinates or from `initial_layout`, moves
nodes between vertices in `on_grid`, and polishes their places in `in_plane`.
"""
