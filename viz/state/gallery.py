"""The grids that the gallery offers, and the making of one from a name or a file."""

import re

import numpy as np

from hyperscope.core import InputError, grid, read_network
from hyperscope.core.arrays import Ints
from hyperscope.core.errors import whole_number
from hyperscope.core.files.text import Upload
from hyperscope.core.grids.base import Grid
from hyperscope.core.grids.graph import GraphGrid
from hyperscope.core.limits import check_network_size

GALLERY = {
    "{6,4}": "Four hexagons meet",
    "t{3,7}": "The football, 6.6.7",
    "r{7,3}": "Rectified, 3.7.3.7",
    "rr{5,4}": "Cantellated, 4.4.4.5",
    "tr{7,3}": "Omnitruncated, 4.6.14",
    "sr{5,4}": "Snub, 3.3.4.3.5",
    "G711": "{3,7}, subdivided",
    "G710": "{3,7}: seven triangles meet",
    "G721": "With a twist",
    "G733": "A fine mesh",
    "{3,20}": "Strongly curved",
    "{4,5}": "Five squares meet",
    "GC(2,1){4,5}": "Squares, subdivided",
    "{5,4}": "Right-angled pentagons",
    "{7,3}": "Heptagons",
    "{7,4}": "Four heptagons meet",
    "V8.8.5": "Some have three parents",
    "V14.14.3": "Rings that are no cycles",
    "triangle(2,3,7)": "A group of reflections",
    "binary(2)": "The binary grid",
    "binary-variant(2)": "Its variant",
    "binary(3)": "Binary, in space",
    "binary-variant(3)": "Its variant, in space",
    "{4,3,5}": "Cubes in space",
}

_MAX_NODES = 5_000


def prepared_grid(name: str) -> Grid:
    """Return the grid of a name, with all that the page will ask of it worked out."""
    found = grid(name)
    _ = found.tree, found.growth, found.symmetry
    found.layout.prepare()
    return found


def subdivided_grid(p: int, *numbers: object) -> Grid:
    """Return the prepared grid GC(a,b){p,q}, where `numbers` are q, a and b as they were typed."""
    q, a, b = map(whole_number, numbers, "qab")
    return prepared_grid(f"GC({a},{b}){{{p},{q}}}")


def grid_from_files(files: list[Upload]) -> Grid:
    """Return a graph in any format of `read_network` as a grid, rooted at its node of highest degree."""
    network = read_network(*files)
    name = files[0].name
    try:
        if not len(network.edges):
            raise InputError("It has no edges. Give a graph, with two nodes to a line.")
        return graph_as_grid(
            network.names, network.edges, int(np.bincount(network.edges.ravel()).argmax()), name
        )
    except InputError as error:
        raise InputError(f"{name} was not opened. {error}") from None


def graph_as_grid(names: list[str], edges: Ints, root: int, title: str) -> GraphGrid:
    """Return a graph as a grid that is named after `title`, or refuse one that is too large for the page."""
    if len(names) > _MAX_NODES:
        raise InputError(
            f"The page takes up to {_MAX_NODES:,} nodes as a grid, not {len(names):,}. "
            "Use graph_grid from Python, or the Networks tab."
        )
    check_network_size(len(names), len(edges))
    return GraphGrid(names, edges, root, re.sub(r"\W+", "-", title)[:30].strip("-") or "graph")
