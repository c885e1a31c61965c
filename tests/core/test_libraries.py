"""Without SciPy, Numba and the like, work either gives its usual answer or says what it needs."""

import io

import networkx as nx
import numpy as np
import pytest

from hyperscope.core import Dhrg, embed, grid, improve, read_network
from hyperscope.core.errors import NotInstalledError
from hyperscope.core.files.text import Upload
from hyperscope.core.networks.prediction import predict_held_out
from hyperscope.core.parallel import KERNEL_ROWS

pytestmark = pytest.mark.usefixtures("few_libraries")


def sparse_npz():
    np.savez(file := io.BytesIO(), format="csr", shape=[1, 1], data=[1], indices=[0], indptr=[0, 1])
    return file.getvalue()


@pytest.mark.parametrize(
    ("work", "command"),
    [
        (embed, "hyperscope embed FILE -o map.csv$"),
        (improve, "hyperscope improve FILE"),
        (lambda network: predict_held_out(network, None, 0), "--hold-out"),
    ],
)
def test_a_search_names_its_command(work, command):
    with pytest.raises(NotInstalledError, match=f"needs the installed version.*{command}"):
        work(read_network(nx.cycle_graph(9), np.random.default_rng(0).uniform(-0.5, 0.5, (9, 2))))


@pytest.mark.parametrize(
    "data",
    [b"MATLAB 5.0 MAT-file", b'\2\0\0\0\0\0\0\0{"', b"PAR1\x15", sparse_npz()],
    ids=["MATLAB", "safetensors", "Parquet", "sparse"],
)
def test_a_file_that_needs_a_library_says_so(data):
    with pytest.raises(
        NotInstalledError, match=r"^(Reading points as|points is) .* needs the installed version"
    ):
        read_network(Upload("points", data))


def test_a_large_random_graph_is_refused_unless_it_would_be_that_of_the_kernels():
    g = grid("G710")
    with pytest.raises(NotInstalledError, match="hyperscope generate"):
        Dhrg.tuned(g, KERNEL_ROWS, 2, temperature=0.5).sample(1)
    edges = Dhrg.tuned(g, KERNEL_ROWS, 2, exponent=4, temperature=0).sample(1).edges
    assert len(edges) == pytest.approx(KERNEL_ROWS, rel=0.1)


def test_large_batches_are_measured_and_placed():
    g = grid("G710")
    ball = g.ball(9)[:KERNEL_ROWS]
    assert len(ball) == KERNEL_ROWS
    assert g.distances(ball, ball * 0).tolist() == ball[:, 0].tolist()
    r, theta = g.polar(ball)
    assert g.locate(r[:1_600], theta[:1_600]).tolist() == ball[:1_600].tolist()
