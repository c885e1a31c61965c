"""The Networks tab without SciPy and Numba, as the static site has it."""

import asyncio

import pytest

from hyperscope.core.files.text import Upload
from hyperscope.core.networks import likelihood
from hyperscope.viz.analysis.random_model import RandomModelState
from hyperscope.viz.workspace import Workspace
from support.networks import NAMES, THETA, R, edge_table, table

pytestmark = pytest.mark.usefixtures("few_libraries")

MAP, EDGES = Upload("map", table(NAMES, R, THETA).encode()), Upload("edges", edge_table().encode())
TREE = Upload("tree", "".join(f"n{node} n{node // 3}\n" for node in range(1, 40)).encode())


def opened(*files):
    """A workspace with some files open, and the list that receives the work which it starts."""
    started = []
    workspace = Workspace(start=started.append)
    asyncio.run(workspace.loader.receive(list(files)))
    return workspace, started


@pytest.mark.parametrize(
    ("files", "work", "words"),
    [
        ([EDGES], lambda loader: loader.search(), "run: hyperscope embed"),
        ([TREE], lambda loader: loader.search(), "run: hyperscope embed"),
        ([MAP, EDGES], lambda loader: loader.search(), "run: hyperscope improve"),
        ([MAP, EDGES], lambda loader: loader.predict(), "--hold-out"),
        ([MAP, EDGES], lambda loader: loader.receive([Upload("x.mat", b"MATLAB 5.0")]), "installed version"),
    ],
)
def test_the_visitor_is_told_and_loses_nothing(files, work, words):
    workspace, started = opened(*files)
    before = workspace.network_view.param.values()
    workspace.launch(lambda: work(workspace.loader))
    asyncio.run(started[-1]())
    assert words in workspace.explorer.notice
    assert workspace.network_view.param.values() == before
    assert not workspace.loader.jobs.what


def test_a_map_that_is_measured_by_a_sample_offers_no_measure_that_never_comes(monkeypatch):
    monkeypatch.setattr(likelihood, "_MAX_PAIRS", 100)
    metrics = opened(MAP, EDGES)[0].metrics
    asyncio.run(metrics.catch_up())
    assert metrics.fresh
    assert "log_likelihood" in metrics.evaluation.metrics["sampled"]
    assert metrics.measures()[metrics.color].values is not None
    metrics.network_view.compare(metrics.network_view.loaded)
    assert "moved" in metrics.measures()
    assert "gain" not in metrics.measures()


def test_the_random_model_is_tuned_and_drawn():
    workspace = Workspace(start=lambda _: None)
    model = RandomModelState(workspace.loader, workspace.start)
    asyncio.run(model.expect())
    asyncio.run(model.draw())
    assert model.expected.degree == pytest.approx(model.degree)
    assert model.observed.triangles > 0
