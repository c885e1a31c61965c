"""The inputs of the Networks tab, and what is worked out from them."""
