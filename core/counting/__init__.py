"""Counts of weighted vertices by distance, on any segment tree graph."""
