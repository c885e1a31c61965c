"""The controls, cards and charts of the Networks tab."""
