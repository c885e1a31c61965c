"""Layers: state in, plain data to draw out."""
