"""Local search for the likeliest coordinates: on a grid, and then in the plane."""
