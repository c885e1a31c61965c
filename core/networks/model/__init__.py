"""The discrete hyperbolic random graph: what to expect of it, and drawing one."""
