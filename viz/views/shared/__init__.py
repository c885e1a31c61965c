"""The components and controls that several tabs use."""
