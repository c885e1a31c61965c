"""The controls and cards of the Count tab."""
