"""The controls and cards of the Explore tab."""
