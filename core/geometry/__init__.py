"""The hyperbolic plane itself: isometries, models, coordinates, and what a picture needs of a grid."""
