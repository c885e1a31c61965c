"""Families of grids, and the names that select them."""
