"""Placing the vertices of a planar grid in the hyperbolic plane, and finding the vertex at a point."""
