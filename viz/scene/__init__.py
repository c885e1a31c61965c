"""Layers: state in, plain arrays of things to draw out."""
