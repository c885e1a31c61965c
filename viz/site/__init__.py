"""Building the static site, in which the dashboard runs in the visitor's browser."""
