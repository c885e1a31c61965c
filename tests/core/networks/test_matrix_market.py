"""The forms of Matrix Market, and damaged files."""

import io

import numpy as np
import pytest

from hyperscope.core import InputError, read_network
from hyperscope.core.files.text import Upload
from hyperscope.core.networks.reading.graph_formats import matrix_market

SQUARE = np.random.default_rng(0).integers(-9, 9, (5, 5))


@pytest.mark.installed
@pytest.mark.parametrize("matrix", [SQUARE, SQUARE[:, :3] / 7, SQUARE + SQUARE.T, (SQUARE - SQUARE.T) / 7])
def test_a_dense_matrix_that_scipy_wrote_comes_back(matrix):
    from scipy.io import mmwrite

    mmwrite(file := io.BytesIO(), matrix)
    (table,) = matrix_market("m", file.getvalue().decode())
    assert np.column_stack([column.numbers for column in table.columns]) == pytest.approx(matrix)


@pytest.mark.parametrize(("symmetry", "arcs"), [("general", [[1, 0], [2, 1]]), ("Symmetric", None)])
def test_a_sparse_matrix_is_a_graph_that_is_directed_unless_it_is_symmetric(symmetry, arcs):
    text = f"%%MatrixMarket matrix coordinate real {symmetry}\n% note\n\n4 4 2\n2 1 0.5\n 3\t2 -1e3\n"
    network = read_network(Upload("m", text.encode()))
    assert (network.names, network.edges.tolist()) == (list("1234"), [[0, 1], [1, 2]])
    assert (network.arcs if arcs is None else network.arcs.tolist()) == arcs


@pytest.mark.parametrize(
    ("rest", "words"),
    [
        ("coordinate pattern general\n3 3 1\n0 1", "outside its 3 rows"),
        ("coordinate pattern general\n3 3 1\n1 4", "outside its 3 rows"),
        ("coordinate pattern general\n3 3 1\n1 4294967298", "outside its 3 rows"),
        ("coordinate pattern general\n3 3 1\n1", "cannot be read"),
        ("coordinate pattern general\n3 3\n1 2", "neither a dense"),
        ("coordinate pattern general\n3 4 1\n1 2", "square"),
        ("coordinate pattern odd\n3 3 1\n1 2", "neither a dense"),
        ("array real general\n90000 90000\n1", "declares 8,100,000,000 entries"),
        ("array real symmetric\n2 3\n1\n2\n3", "square"),
        ("array real general\n", "no size"),
        ("array\n1 1\n1", "neither a dense"),
    ],
)
def test_a_damaged_file_is_refused(rest, words):
    with pytest.raises(InputError, match=words):
        read_network(Upload("m", f"%%MatrixMarket matrix {rest}\n".encode()))
