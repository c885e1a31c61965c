"""Lessons: their files, what their text can speak of, and a visitor's way through them."""
