"""The command line."""

from hyperscope.viz.cli.group import main

__all__ = ["main"]
