"""A workspace as a link and as a file, and back."""
