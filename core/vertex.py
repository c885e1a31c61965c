"""Vertices, their text form, and batches of them."""

import re
from collections.abc import Iterable, Mapping, Sequence, Sized
from numbers import Integral
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from hyperscope.core.arrays import exact_array
from hyperscope.core.errors import InputError, abbreviate, quoted, whole_number
from hyperscope.core.limits import check_listable

Batch: TypeAlias = NDArray[Any]
"""An (n, 2) array of rings and indices: int64 while they fit, and Python integers beyond."""
VertexLike: TypeAlias = Sequence[int] | NDArray[Any] | str
BatchLike: TypeAlias = Iterable[VertexLike] | NDArray[Any]

_ADDRESS = re.compile(r"\s*(-?[0-9]+)\s*:\s*(-?[0-9]+)\s*")
_MAX_ADDRESS = 4_000  # characters; the largest index of any grid has 3,326 digits


class Vertex(NamedTuple):
    """A vertex of a grid, as a named pair of integers. Its text form is `ring:index`.

    Wherever a vertex is asked for, a plain pair or the text form will do.

    Attributes:
        ring: Its distance from the root.
        index: Its place in that ring, from 0, and clockwise where the grid is planar. It can be of any size.

    Example:
        >>> print(Vertex(ring=7, index=12))
        7:12
    """

    ring: int
    index: int  # type: ignore[assignment]  # hides tuple.index

    def __str__(self) -> str:
        return f"{self.ring}:{self.index}"


def short_address(vertex: Vertex) -> str:
    """Return the text form of a vertex, with a long index shortened."""
    return f"{abbreviate(vertex.ring)}:{abbreviate(vertex.index)}"


def as_vertex(value: object) -> Vertex:
    """Return a pair of integers, or an address such as `7:12`, as a vertex.

    Whether a grid has it is not checked.
    """
    if isinstance(value, str):
        if len(value) > _MAX_ADDRESS:
            raise InputError(f"The address {quoted(value)} is longer than that of any vertex.")
        if match := _ADDRESS.fullmatch(value):
            return Vertex(int(match[1]), int(match[2]))
        raise InputError(f"{quoted(value)} is not an address. Write ring:index, such as 7:12.")
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, Sequence) or isinstance(value, bytes) or len(value) != 2:
        raise InputError(f"{quoted(value)} is not a vertex. Give a pair (ring, index), such as (7, 12).")
    return Vertex(whole_number(value[0], "A ring"), whole_number(value[1], "An index"))


def as_batch(values: object) -> Batch:
    """Return a sequence of vertices, or an (n, 2) integer array, as a batch.

    Whether a grid has them is not checked.
    """
    if hasattr(values, "__array__"):
        values = np.asarray(values)
    if (
        isinstance(values, str | bytes | Mapping)
        or not isinstance(values, Iterable)
        or (isinstance(values, np.ndarray) and values.ndim == 0)
    ):
        raise InputError(f"{quoted(values)} is not a batch. Give a list of vertices or an (n, 2) array.")
    if isinstance(values, Sized):
        check_listable(len(values), "The batch", "Split it.")
    if isinstance(values, Sequence | np.ndarray) and len(values) and isinstance(values[0], Integral):
        raise InputError(f"{quoted(values)} is not a batch. Put even one vertex in a list: [(7, 12)].")
    if isinstance(values, np.ndarray) and values.shape[1:] == (2,) and values.dtype.kind == "i":
        return values.astype(np.int64, copy=False)
    return exact_array([as_vertex(value) for value in values]).reshape(-1, 2)


def vertices_of(batch: Batch) -> list[Vertex]:
    """Return the rows of a batch as vertices."""
    return [Vertex(ring, index) for ring, index in batch.tolist()]
