"""The dashboard, the command line, and `show` for notebooks."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hyperscope.viz.views.notebook import NotebookView

__all__ = ["show"]


def show(subject: object = "G711", **settings: object) -> "NotebookView":
    """Show a grid, a grid's name or a network in a Jupyter notebook, and return the view.

    Args:
        subject: A `Grid`, a name that `grid` takes, or a `Network`.
        **settings: Parameters of a link, such as `model="klein"` or `select="7:12,8:40"`. A list stands for
            its items with commas between them.

    Returns:
        The view. Its `selection` lists what has been clicked: vertices of a grid, or names of nodes.
        On a network, its `lassoed` lists the names of the nodes in the lasso, and can be set.

    Raises:
        InputError: If the subject is neither a grid nor a network, if a setting is unknown or cannot be used,
            or if this is not a notebook.

    Example:
        >>> view = show("G711", model="klein", select="7:12,8:40")  # doctest: +SKIP
        >>> [str(vertex) for vertex in view.selection]  # doctest: +SKIP
        ['7:12', '8:40']
    """
    from hyperscope.viz.views.notebook import shown  # the commands need not wait for Panel

    return shown(subject, settings)
