"""Oracles, strategies and drivers that the tests and benchmarks share."""
