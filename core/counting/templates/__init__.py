"""Counts of coloured templates by distance: the main theorem of the paper. See docs/counting.md."""
