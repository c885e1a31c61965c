"""What is computed from a visitor's state: distances, counts and the metrics of a network."""
