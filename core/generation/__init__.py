"""Generating a planar grid from its local rule: states, types, and the way from an address to a vertex."""
