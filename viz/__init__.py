"""The dashboard, the command line, and `show` for notebooks."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hyperscope.viz.views.notebook import NotebookView

__all__ = ["show"]


def show(subject: object = "G711", **settings: object) -> "NotebookView":
    """Show a grid, a grid's name or a network in a Jupyter notebook, and return the view.

    The view's `selection` lists what has been clicked: vertices of a grid, or names of nodes. `settings` are
    parameters of a link, such as `model="klein"` or `select="7:12,8:40"`.
    """
    from hyperscope.viz.views.notebook import shown  # the commands need not wait for Panel

    return shown(subject, settings)
