"""What a visitor has chosen: inputs only, with no widgets."""
