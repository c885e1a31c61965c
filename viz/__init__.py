"""The dashboard and the command line."""

__all__: list[str] = []
