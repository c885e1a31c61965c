"""The limits past which input is refused at once, and the checks that raise `InputError` for them."""

import math
from collections.abc import Iterable
from contextvars import ContextVar
from typing import NamedTuple

from hyperscope.core.errors import InputError, abbreviate, whole_number

MAX_RING = 2_000
MAX_DEGREE = 50
MAX_SUBDIVISION = 15
MAX_LISTED = 20_000_000
MAX_TEMPLATE = 5
MAX_CELLS = 100_000_000  # in the table of a template's counts, of which most stay empty
MAX_FILLED_CELLS = 25_000_000  # the same times the radius, for a filled ball
MAX_EDGES = 50_000_000  # of a generated graph
MAX_MODEL_RADIUS = 200
MAX_FILE_BYTES = 200_000_000
MAX_UNNAMED_NODES = 100_000  # that a file may count without naming them, however short it is


class ResourceLimits(NamedTuple):
    """The limits that a server lowers when many people share it."""

    file_bytes: int = MAX_FILE_BYTES
    workspace_bytes: int = MAX_FILE_BYTES
    """The size of a workspace file, which holds several files' worth of work, and more wordily."""
    counter_bytes: int = 2_000_000_000
    nodes: int = MAX_LISTED
    edges: int = MAX_EDGES
    seconds: float = math.inf
    """The processor time of one job."""
    advice: str = ""
    """A sentence that is added to each refusal."""


# One default can serve every context, since it is immutable.
resource_limits = ContextVar("resource_limits", default=ResourceLimits())  # noqa: B039
"""The limits that hold for the current visitor or job."""


def check_file_size(size: int, what: str, is_workspace: bool = False) -> None:
    """Refuse a file of `size` bytes that is over the limit. `what` names it in the message."""
    allowed = resource_limits.get()
    limit = allowed.workspace_bytes if is_workspace else allowed.file_bytes
    if size > limit:
        raise InputError(f"{what} is over the limit of {limit // 10**6} MB.{allowed.advice}")


def check_claimed_nodes(count: int, rows: int, title: str) -> None:
    """Refuse a count of nodes, from a file's header, that is out of all proportion to the file's rows."""
    if count > max(MAX_UNNAMED_NODES, 20 * rows):
        raise InputError(
            f"{title} claims {abbreviate(count)} nodes, but lists almost none of them. "
            "Correct that count, or give a plain list of edges."
        )
    check_network_size(count, 0)


def check_attribute_count(nodes: int, columns: int, title: str) -> None:
    """Refuse a table of facts about nodes that has more cells than the largest file could fill."""
    allowed = resource_limits.get()
    if nodes * columns > allowed.file_bytes // 2:
        raise InputError(
            f"{title} has {columns:,} columns for {nodes:,} nodes, which is too many to hold. "
            f"Leave out the columns that you do not need.{allowed.advice}"
        )


def check_network_size(nodes: int, edges: int) -> None:
    """Refuse a graph with more nodes or edges than the current limits allow."""
    allowed = resource_limits.get()
    for count, most, what in ((nodes, allowed.nodes, "nodes"), (edges, allowed.edges, "edges")):
        if count > most:
            raise InputError(
                f"The graph has {abbreviate(count)} {what}, over the limit of {most:,}. "
                f"Take a part of it.{allowed.advice}"
            )


def check_memory(size: int) -> None:
    """Refuse to let the tables of a template counter grow to `size` bytes, if that is over the limit."""
    allowed = resource_limits.get()
    if size > allowed.counter_bytes:
        raise InputError(
            f"The counter's tables would take over {allowed.counter_bytes / 1e9:g} GB, which is the limit. "
            f"Colour fewer vertices, or take a smaller radius or template.{allowed.advice}"
        )


def checked_ring(value: object, what: str = "A ring") -> int:
    """Return `value` as a ring number or a radius, or refuse it in the name of `what`."""
    ring = whole_number(value, what)
    if not 0 <= ring <= MAX_RING:
        raise InputError(f"{what} must be from 0 to the limit of {MAX_RING:,}, not {abbreviate(ring)}.")
    return ring


def check_listable(count: int, what: str, advice: str) -> None:
    """Refuse to hold more than `MAX_LISTED` vertices at once."""
    if count > MAX_LISTED:
        raise InputError(
            f"{what} has {abbreviate(count)} vertices, over the limit of {MAX_LISTED:,} listed at once. "
            f"{advice}"
        )


def check_inside(vertices: Iterable[tuple[int, int]], radius: int) -> None:
    """Refuse vertices that lie outside a counter's ball."""
    ring, index = max(vertices, default=(0, 0))
    if ring > radius:
        raise InputError(
            f"Vertex {ring}:{abbreviate(index)} is outside this counter's radius of {radius}. "
            f"Make a counter with radius {ring} or more."
        )
