"""Where the vertices of a grid lie in the hyperbolic plane."""
