"""The segment tree graph, with distances and canonical paths on it."""
