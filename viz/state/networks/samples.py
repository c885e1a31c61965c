"""Networks that open in one click."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hyperscope.core import Dhrg, grid, read_network
from hyperscope.viz.state.networks.study import Document

FIRST = "Random"


def _built_in(maker: str, note: str, title: str) -> Document:
    import networkx as nx  # it takes a while to load

    network = read_network(getattr(nx, maker)())
    return Document.of(title, replace(network, notes=[f"{note}, as NetworkX has it."]))


def _random(count: int, temperature: float, title: str) -> Document:
    model = Dhrg.tuned(grid("G711"), count, 6, temperature=temperature)
    note = f"A random hyperbolic graph of temperature {temperature:g}. It opened with its true coordinates."
    return Document.of(f"{title} sample", replace(model.sample(3), notes=[note]))


SAMPLES: dict[str, Callable[[str], Document]] = {
    FIRST: partial(_random, 500, 0.3),
    "Large random": partial(_random, 5_000, 0.5),
    "Karate club": partial(_built_in, "karate_club_graph", "Zachary’s karate club"),
    "Les Misérables": partial(_built_in, "les_miserables_graph", "Knuth’s graph of the characters who meet"),
}
"""Each makes its document from its title."""
