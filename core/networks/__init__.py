"""Networks with a place in the hyperbolic plane for each node."""
