"""The layers of the picture of a grid."""
