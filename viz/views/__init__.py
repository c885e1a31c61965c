"""The Panel components of the page."""
